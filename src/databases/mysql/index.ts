import type { Database } from "../database.js";
import { mysqlBackend } from "./backend.js";
import { mysql } from "./dialect/index.js";
import { MYSQL_LEXICAL_RULES } from "./lexical-rules.js";
import { MYSQL_SCHEMES } from "./schemes.js";

export const MYSQL: Database<"mysql"> = {
  name: "mysql",
  title: "MySQL",
  otherNames: [],
  shownAtFirst: true,
  formatterLanguage: "mysql",
  dialect: mysql,
  lexicalRules: MYSQL_LEXICAL_RULES,
  backend: mysqlBackend,
  schemes: MYSQL_SCHEMES,
  runsInBrowser: false,
};
