import { type MigrationRules, withSemicolon } from "../../../migrate/rules.js";
import { SQLITE_LEXICAL_RULES } from "../lexical-rules.js";
import { SQLITE_COMPARING } from "./comparing.js";
import { KEYS_OFF, writeMigration } from "./script.js";

export const SQLITE_MIGRATIONS: MigrationRules = {
  lexicalRules: SQLITE_LEXICAL_RULES,
  transaction: { begin: "BEGIN IMMEDIATE", commit: "COMMIT" },
  terminated: withSemicolon,
  write: writeMigration,
  comparing: SQLITE_COMPARING,
  running: {
    async saveSettings(ask) {
      const restoring: string[] = [];
      for (const name of ["foreign_keys", "legacy_alter_table"]) {
        const [row] = await ask<[number]>(`SELECT * FROM pragma_${name}`, []);
        restoring.push(`PRAGMA ${name} = ${row![0]}`);
      }
      return restoring;
    },
    carefulSettings: [KEYS_OFF],
    isSetting: (sql) => /^PRAGMA\s/i.test(sql),
    needsNoTransaction: (sql) => /^PRAGMA\s+foreign_keys\s*[=(]/i.test(sql),
    isCheck: () => false,
    orphansQuery: "SELECT count(*) FROM pragma_foreign_key_check",
    lock: null,
  },
};
