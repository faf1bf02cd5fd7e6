import type { DriverError, ErrorRules } from "../../engine/backend.js";
import { CONSTRAINT_ERRORS, errorRules } from "../mysql/errors.js";

/** From this number on the two servers mean different errors, and mysql2 knows MySQL's names only. */
const FIRST_OWN_NUMBER = 1900;

const NAMES: Partial<Record<number, string>> = {
  1927: "ER_CONNECTION_KILLED",
  1969: "ER_STATEMENT_TIMEOUT",
  4025: "ER_CONSTRAINT_FAILED",
};

function codeOf({ code, errno = 0 }: DriverError): string | null {
  return errno < FIRST_OWN_NUMBER ? code : (NAMES[errno] ?? String(errno));
}

export const MARIADB_ERRORS: ErrorRules = /* @__PURE__ */ errorRules(codeOf, {
  ...CONSTRAINT_ERRORS,
  ER_DUP_ENTRY: ["unique", /^.* for key '(.*)'$/s],
  ER_CONSTRAINT_FAILED: ["check", /^CONSTRAINT `(.*)` failed for /s],
});
