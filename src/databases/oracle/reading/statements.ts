import type { StatementRules } from "../../../translate/statements/rules.js";

export const ORACLE_STATEMENTS: StatementRules = {
  nameCase: "upper",
  defaultSchema: null,
  systemTables: /^(sys\.|v\$|dba_|(all|user)_(tables|tab_columns|views|indexes|constraints|objects|users)$)/,
  aliasesIn: ["orderBy"],
  aliasesFirstIn: ["orderBy"],
  itemNames: "text",
  quotedStrings: false,
  rowIdNames: [],
  nullOrder: "high",
  commaIsJoin: false,
  mergedColumnsFirst: true,
  implicitRecursion: true,
  valuesColumn: (position) => `column${position + 1}`,
  functionColumn: "column_value",
  ungroupedColumns: "dependent",
  assignsInOrder: false,
  targetInFrom: false,
  shortRows: "without generated columns",
  ignoresForeignKeys: false,
  numberedKeyValues: [],
};
