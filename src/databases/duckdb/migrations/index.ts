import { type MigrationRules, withSemicolon } from "../../../migrate/rules.js";
import { DUCKDB_LEXICAL_RULES } from "../lexical-rules.js";
import { DUCKDB_COMPARING } from "./comparing.js";
import { writeMigration } from "./script.js";

export const DUCKDB_MIGRATIONS: MigrationRules = {
  lexicalRules: DUCKDB_LEXICAL_RULES,
  transaction: { begin: "BEGIN", commit: "COMMIT" },
  terminated: withSemicolon,
  write: writeMigration,
  comparing: DUCKDB_COMPARING,
  running: {
    saveSettings: async () => [],
    carefulSettings: [],
    isSetting: (sql) => /^SET\s/i.test(sql),
    needsNoTransaction: () => false,
    isCheck: () => false,
    orphansQuery: null,
    // DuckDB lets only one process open a file.
    lock: null,
  },
};
