import { type MigrationRules, withSemicolon } from "../../../migrate/rules.js";
import { alteringInPlace } from "../../../migrate/script/in-place.js";
import { POSTGRESQL_LEXICAL_RULES } from "../lexical-rules.js";
import { POSTGRESQL_ALTERING } from "./altering.js";
import { POSTGRESQL_COMPARING } from "./comparing.js";

// https://www.postgresql.org/docs/15/functions-admin.html#FUNCTIONS-ADVISORY-LOCKS
const LOCK = "hashtext('aludel_migrations')";

export const POSTGRESQL_MIGRATIONS: MigrationRules = {
  lexicalRules: POSTGRESQL_LEXICAL_RULES,
  transaction: { begin: "BEGIN", commit: "COMMIT" },
  terminated: withSemicolon,
  write: alteringInPlace(POSTGRESQL_ALTERING),
  comparing: POSTGRESQL_COMPARING,
  running: {
    saveSettings: async () => [],
    carefulSettings: [],
    isSetting: (sql) => /^SET\s/i.test(sql),
    needsNoTransaction: () => false,
    isCheck: () => false,
    orphansQuery: null,
    lock: { take: `SELECT pg_try_advisory_lock(${LOCK})::int`, release: `SELECT pg_advisory_unlock(${LOCK})` },
  },
};
