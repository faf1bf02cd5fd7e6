import type { DefinitionRules } from "../../../translate/definitions/rules.js";
import { readDuckdbType } from "../type-names.js";

export const DUCKDB_DEFINITIONS: DefinitionRules = {
  readType: readDuckdbType,
  keepsSqlAsWritten: false,
  identity: "standard",
  restatedColumnResets: [],
  serialTypes: null,
  rowIdType: null,
};
