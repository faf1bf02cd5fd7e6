import type { BrokenConstraint, ErrorRules } from "../../engine/backend.js";
import type { ConstraintKind } from "../../engine/errors.js";

/** By the driver's code, the kind of a constraint, and where the message has its name. */
export type ConstraintErrors = Partial<Record<string, readonly [kind: ConstraintKind, name?: RegExp]>>;

const FOREIGN_KEY = /, CONSTRAINT [`"](.*?)[`"] FOREIGN KEY/s;

export const CONSTRAINT_ERRORS: ConstraintErrors = {
  // The repeated value comes first, and may hold anything. The key's name follows its table's.
  ER_DUP_ENTRY: ["unique", /^.* for key '[^.]*\.(.*)'$/s],
  ER_DUP_KEY: ["unique"],
  ER_DUP_UNIQUE: ["unique"],
  ER_DUP_UNKNOWN_IN_INDEX: ["unique", / for key '(.*)'$/s],
  ER_FOREIGN_DUPLICATE_KEY_WITH_CHILD_INFO: ["unique", /^.*, key '(.*)'$/s],
  ER_FOREIGN_DUPLICATE_KEY_WITHOUT_CHILD_INFO: ["unique"],
  ER_NO_REFERENCED_ROW: ["foreign-key"],
  ER_NO_REFERENCED_ROW_2: ["foreign-key", FOREIGN_KEY],
  ER_ROW_IS_REFERENCED: ["foreign-key"],
  ER_ROW_IS_REFERENCED_2: ["foreign-key", FOREIGN_KEY],
  ER_BAD_NULL_ERROR: ["not-null"],
  ER_NO_DEFAULT_FOR_FIELD: ["not-null"],
  ER_NO_DEFAULT_FOR_VIEW_FIELD: ["not-null"],
  ER_INVALID_USE_OF_NULL: ["not-null"],
  ER_CHECK_CONSTRAINT_VIOLATED: ["check", /^Check constraint '(.*)' is violated/s],
};

/** The rules of a server that speaks MySQL's protocol. */
export function errorRules(code: ErrorRules["code"], constraints: ConstraintErrors): ErrorRules {
  return {
    code,
    brokenConstraint(error): BrokenConstraint | null {
      const [kind, name] = constraints[code(error) ?? ""] ?? [];
      if (kind) return { kind, constraint: name?.exec(error.message)?.[1]!.replaceAll("``", "`") ?? null };
      // SQLSTATE class 23 is "integrity constraint violation", yet it is also used for an ambiguous name.
      const isOther = error.sqlState?.startsWith("23") && error.code !== "ER_NON_UNIQ_ERROR";
      return isOther ? { kind: null, constraint: null } : null;
    },
    // The second is a row that changed after the transaction's snapshot.
    isConflict: (given) => given === "ER_LOCK_DEADLOCK" || given === "ER_CHECKREAD",
  };
}

export const MYSQL_ERRORS: ErrorRules = /* @__PURE__ */ errorRules(({ code }) => code, CONSTRAINT_ERRORS);
