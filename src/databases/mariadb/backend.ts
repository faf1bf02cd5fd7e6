import type { Backend } from "../../engine/backend.js";
import { mysqlBackend } from "../mysql/backend.js";
import { mariadb } from "./dialect/index.js";
import { MARIADB_ERRORS } from "./errors.js";

/** MySQL's, and what differs. */
export const mariadbBackend: Backend = {
  ...mysqlBackend,
  dialect: mariadb,
  catalog: { ...mysqlBackend.catalog, translator: async () => (await import("./reading/translator.js")).translator },
  capabilities: { ...mysqlBackend.capabilities, insertReturning: true },
  errors: MARIADB_ERRORS,
};
