// https://dev.mysql.com/doc/refman/8.4/en/sql-mode.html
import { type DumpRules, STANDARD_DUMPS } from "../../../translate/dumps/rules.js";

export const MYSQL_DUMPS: DumpRules = {
  ...STANDARD_DUMPS,
  qualifiesByDatabase: true,
  zeroTakesNumber: true,
  settingsAfter(sql) {
    // A mode that comes from a variable is one that the dump put aside, around a trigger or at its end.
    const mode = /(?<![@\w])sql_mode\s*:?=\s*['"]([^'"]*)/i.exec(sql)?.[1];
    if (mode === undefined) return /\bsql_mode\s*:?=\s*@/i.test(sql) ? { backslashEscapes: true } : {};
    const backslashEscapes = !/NO_BACKSLASH_ESCAPES/i.test(mode);
    return /NO_AUTO_VALUE_ON_ZERO/i.test(mode) ? { backslashEscapes, zeroTakesNumber: false } : { backslashEscapes };
  },
};
