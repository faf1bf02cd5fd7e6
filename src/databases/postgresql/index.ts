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
  checkedByDefault: true,
  formatterLanguage: "postgresql",
  dialect: postgresql,
  lexicalRules: POSTGRESQL_LEXICAL_RULES,
  scripts: {
    header: /^-- PostgreSQL database dump/m,
    own: /\bFROM\s+stdin\b|^\\(?:c|connect|restrict)\s|::\s*\w|\w\s+(?:(?:big|small)?serial\s+(?:PRIMARY|NOT)|bytea|timestamptz)\b|\bpg_catalog\.|\bSET\s+(?:client_encoding|search_path)\b|\bAS\s+(?:IDENTITY|ENUM)\b|\bALTER\s+TABLE\s+ONLY\b/im,
    lacks: /`|\b(?:TABLE|INTO|EXISTS|UPDATE)\s*\[|^\s*(?:USE|PRAGMA)\b/im,
  },
  backend: postgresqlBackend,
  schemes: POSTGRESQL_SCHEMES,
  runsInBrowser: true,
};
