import type { StatementRules } from "../../../translate/statements/rules.js";

export const MSSQL_STATEMENTS: StatementRules = {
  nameCase: "ignored",
  defaultSchema: "dbo",
  systemTables: /^((sys|information_schema)\.|sys(objects|columns)$|spt_)/,
  aliasesIn: [],
  aliasesFirstIn: [],
  itemNames: "text",
  quotedStrings: false,
  rowIdNames: [],
  nullOrder: "low",
  commaIsJoin: false,
  mergedColumnsFirst: true,
  implicitRecursion: true,
  valuesColumn: (position) => `column${position + 1}`,
  functionColumn: "value",
  ungroupedColumns: "dependent",
  assignsInOrder: false,
  targetInFrom: true,
  shortRows: "without the numbered key",
  ignoresForeignKeys: false,
  numberedKeyValues: [],
};
