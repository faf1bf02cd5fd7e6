import type { StatementRules } from "../../../translate/statements/rules.js";

export const MYSQL_STATEMENTS: StatementRules = {
  nameCase: "ignored",
  defaultSchema: null,
  systemTables: /^(information_schema|performance_schema|mysql|sys)\./,
  aliasesIn: ["groupBy", "having", "orderBy"],
  aliasesFirstIn: ["having"],
  itemNames: "text",
  quotedStrings: false,
  rowIdNames: ["_rowid"],
  nullOrder: "low",
  commaIsJoin: false,
  mergedColumnsFirst: true,
  implicitRecursion: false,
  valuesColumn: (position) => `column_${position}`,
  functionColumn: null,
  ungroupedColumns: "any",
  assignsInOrder: true,
  targetInFrom: false,
  shortRows: "without generated columns",
  ignoresForeignKeys: true,
  numberedKeyValues: [null, 0],
};
