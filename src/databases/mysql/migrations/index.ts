import { type MigrationRules, withSemicolon } from "../../../migrate/rules.js";
import { alteringInPlace } from "../../../migrate/script/in-place.js";
import { MYSQL_LEXICAL_RULES } from "../lexical-rules.js";
import { CAREFUL_MODE, CHECK_START, MYSQL_ALTERING } from "./altering.js";
import { MYSQL_COMPARING } from "./comparing.js";

// A lock's name counts for the whole server. https://dev.mysql.com/doc/refman/8.4/en/locking-functions.html
const LOCK = "LEFT(CONCAT('aludel_migrations.', DATABASE()), 64)";

export const MYSQL_MIGRATIONS: MigrationRules = {
  lexicalRules: MYSQL_LEXICAL_RULES,
  transaction: null,
  terminated: withSemicolon,
  write: alteringInPlace(MYSQL_ALTERING),
  comparing: MYSQL_COMPARING,
  running: {
    async saveSettings(ask) {
      const [[mode, checksKeys] = []] = await ask<[string, number]>(
        "SELECT @@SESSION.sql_mode, @@SESSION.foreign_key_checks",
        [],
      );
      return [`SET SESSION sql_mode = '${mode}', foreign_key_checks = ${checksKeys}`];
    },
    carefulSettings: [CAREFUL_MODE],
    isSetting: (sql) => /^SET\s/i.test(sql),
    needsNoTransaction: () => false,
    isCheck: (sql) => sql.startsWith(CHECK_START),
    orphansQuery: null,
    lock: { take: `SELECT GET_LOCK(${LOCK}, 0)`, release: `SELECT RELEASE_LOCK(${LOCK})` },
  },
};
