import type { DefinitionRules } from "../../../translate/definitions/rules.js";
import { readOracleType } from "../type-names.js";

export const ORACLE_DEFINITIONS: DefinitionRules = {
  readType: readOracleType,
  keepsSqlAsWritten: false,
  identity: "standard",
  restatedColumnResets: [],
  serialTypes: null,
  rowIdType: null,
};
