import type { StatementRules } from "../../../translate/statements/rules.js";

export const POSTGRESQL_STATEMENTS: StatementRules = {
  nameCase: "lower",
  defaultSchema: "public",
  systemTables: /^(pg_|information_schema\.)/,
  aliasesIn: [],
  aliasesFirstIn: [],
  itemNames: "function",
  quotedStrings: false,
  rowIdNames: [],
  nullOrder: "high",
  commaIsJoin: false,
  mergedColumnsFirst: true,
  implicitRecursion: false,
  valuesColumn: (position) => `column${position + 1}`,
  functionColumn: null,
  ungroupedColumns: "dependent",
  assignsInOrder: false,
  targetInFrom: false,
  shortRows: "first columns",
  ignoresForeignKeys: false,
  numberedKeyValues: [],
};
