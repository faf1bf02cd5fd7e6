import type { Database } from "../database.js";
import { sqliteBackend } from "./backend.js";
import { sqlite } from "./dialect/index.js";
import { SQLITE_LEXICAL_RULES } from "./lexical-rules.js";
import { SQLITE_SCHEMES } from "./schemes.js";

export const SQLITE: Database<"sqlite", true> = {
  name: "sqlite",
  title: "SQLite",
  otherNames: [],
  shownAtFirst: true,
  checkedByDefault: true,
  formatterLanguage: "sqlite",
  dialect: sqlite,
  lexicalRules: SQLITE_LEXICAL_RULES,
  scripts: {
    header: null,
    own: /^\s*PRAGMA\b|\b(?:AUTOINCREMENT|WITHOUT\s+ROWID|sqlite_sequence|datetime\('')|\.rowid\b|^BEGIN TRANSACTION;\nCREATE TABLE/im,
    lacks:
      /\bADD\s+(?:CONSTRAINT|PRIMARY|FOREIGN)\b|^\s*(?:USE|TRUNCATE|CREATE\s+DATABASE|START\s+TRANSACTION)\b|\bN''|^GO\s*$|\)\s*ENGINE\b/im,
  },
  backend: sqliteBackend,
  schemes: SQLITE_SCHEMES,
  runsInBrowser: true,
};
