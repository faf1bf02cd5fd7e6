import type { DefinitionRules } from "../../../translate/definitions/rules.js";
import { readMssqlType } from "../type-names.js";

export const MSSQL_DEFINITIONS: DefinitionRules = {
  readType: readMssqlType,
  keepsSqlAsWritten: false,
  identity: "plain",
  restatedColumnResets: ["nullable"],
  serialTypes: null,
  rowIdType: null,
};
