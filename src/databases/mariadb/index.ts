import type { Database } from "../database.js";
import { MYSQL } from "../mysql/index.js";
import { mariadbBackend } from "./backend.js";
import { mariadb } from "./dialect/index.js";
import { MARIADB_LEXICAL_RULES } from "./lexical-rules.js";
import { MARIADB_SCHEMES } from "./schemes.js";

export const MARIADB: Database<"mariadb"> = {
  name: "mariadb",
  title: "MariaDB",
  otherNames: [],
  shownAtFirst: false,
  checkedByDefault: true,
  formatterLanguage: "mariadb",
  dialect: mariadb,
  lexicalRules: MARIADB_LEXICAL_RULES,
  scripts: { ...MYSQL.scripts, header: /^-- (?:MariaDB dump|.*-MariaDB)/m },
  backend: mariadbBackend,
  schemes: MARIADB_SCHEMES,
  runsInBrowser: false,
};
