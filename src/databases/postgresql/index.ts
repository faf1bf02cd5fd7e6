import type { Database } from "../database.js";
import { postgresqlBackend } from "./backend.js";
import { postgresql } from "./dialect/index.js";
import { POSTGRESQL_LEXICAL_RULES } from "./lexical-rules.js";
import { POSTGRESQL_SCHEMES } from "./schemes.js";

export const POSTGRESQL: Database<"postgresql", true> = {
  name: "postgresql",
  title: "PostgreSQL",
  otherNames: ["postgres"],
  shownAtFirst: true,
  formatterLanguage: "postgresql",
  dialect: postgresql,
  lexicalRules: POSTGRESQL_LEXICAL_RULES,
  backend: postgresqlBackend,
  schemes: POSTGRESQL_SCHEMES,
  runsInBrowser: true,
};
