import type { Database } from "../database.js";
import { duckdbBackend } from "./backend.js";
import { duckdb } from "./dialect/index.js";
import { DUCKDB_LEXICAL_RULES } from "./lexical-rules.js";
import { DUCKDB_SCHEMES } from "./schemes.js";

export const DUCKDB: Database<"duckdb", false> = {
  name: "duckdb",
  title: "DuckDB",
  otherNames: [],
  shownAtFirst: false,
  checkedByDefault: false,
  formatterLanguage: "duckdb",
  dialect: duckdb,
  lexicalRules: DUCKDB_LEXICAL_RULES,
  scripts: {
    header: null,
    own: /\b(?:U?HUGEINT|UBIGINT|UINTEGER|STRUCT\s*\(|read_(?:csv|parquet)\w*\s*\()/i,
    lacks: /`|\b(?:TABLE|INTO|EXISTS|UPDATE)\s*\[/i,
  },
  backend: duckdbBackend,
  schemes: DUCKDB_SCHEMES,
  runsInBrowser: false,
};
