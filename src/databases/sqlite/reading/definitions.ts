import type { DefinitionRules } from "../../../translate/definitions/rules.js";
import { readSqliteType } from "../type-names.js";

export const SQLITE_DEFINITIONS: DefinitionRules = {
  readType: readSqliteType,
  keepsSqlAsWritten: true,
  identity: "identity",
  restatedColumnResets: [],
  serialTypes: null,
  rowIdType: /^INTEGER$/i,
};
