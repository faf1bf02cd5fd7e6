import type { Database } from "../database.js";
import { mssql } from "./dialect/index.js";
import { MSSQL_LEXICAL_RULES } from "./lexical-rules.js";

export const MSSQL: Database<"mssql"> = {
  name: "mssql",
  title: "SQL Server",
  otherNames: ["sqlserver"],
  shownAtFirst: true,
  checkedByDefault: true,
  formatterLanguage: "transactsql",
  dialect: mssql,
  lexicalRules: MSSQL_LEXICAL_RULES,
  scripts: {
    header: null,
    own: /^\s*GO\s*$|\[?\bdbo\]?\.|\b(?:IDENTITY_INSERT|(?:NON)?CLUSTERED|SET\s+NOCOUNT)\b|(?<!\bAS\s+)\bIDENTITY\s*\(/im,
    lacks: /`|^\s*PRAGMA\b/im,
  },
  backend: null,
  schemes: [],
  runsInBrowser: false,
};
