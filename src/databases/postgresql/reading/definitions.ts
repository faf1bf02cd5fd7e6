import type { DefinitionRules } from "../../../translate/definitions/rules.js";
import { readPostgresType } from "../type-names.js";

export const POSTGRESQL_DEFINITIONS: DefinitionRules = {
  readType: readPostgresType,
  keepsSqlAsWritten: false,
  identity: "standard",
  restatedColumnResets: [],
  serialTypes: /^(SMALL|BIG)?SERIAL[248]?$/,
  rowIdType: null,
};
