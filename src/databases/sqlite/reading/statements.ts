// https://www.sqlite.org/lang_select.html
// https://www.sqlite.org/quirks.html
import type { StatementRules } from "../../../translate/statements/rules.js";

export const SQLITE_STATEMENTS: StatementRules = {
  nameCase: "ignored",
  defaultSchema: "main",
  systemTables: /^(sqlite|pragma)_/,
  aliasesIn: ["where", "groupBy", "having", "orderBy"],
  aliasesFirstIn: [],
  itemNames: "text",
  quotedStrings: true,
  rowIdNames: ["rowid", "oid", "_rowid_"],
  nullOrder: "low",
  commaIsJoin: true,
  mergedColumnsFirst: false,
  implicitRecursion: true,
  typesByValue: true,
  takesFirstRow: true,
  valuesColumn: (position) => `column${position + 1}`,
  functionColumn: "value",
  seriesAreLists: false,
  ownAggregates: new Set(),
  ungroupedColumns: "extreme",
  assignsInOrder: false,
  targetInFrom: false,
  shortRows: "without generated columns",
  replaceDeletes: true,
  ignoresForeignKeys: false,
  numberedKeyValues: [null],
};
