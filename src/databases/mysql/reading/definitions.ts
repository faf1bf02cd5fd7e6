import type { DefinitionRules } from "../../../translate/definitions/rules.js";
import { readMysqlType } from "../type-names.js";

export const MYSQL_DEFINITIONS: DefinitionRules = {
  readType: readMysqlType,
  keepsSqlAsWritten: false,
  identity: "plain",
  restatedColumnResets: ["nullable", "default"],
  serialTypes: /^SERIAL$/,
  rowIdType: null,
};
