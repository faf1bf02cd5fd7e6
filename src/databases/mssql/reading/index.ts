import type { Reading } from "../../../translate/reading.js";
import { mssql } from "../dialect/index.js";
import { MSSQL_DATES } from "./dates.js";
import { MSSQL_DEFINITIONS } from "./definitions.js";
import { MSSQL_DUMPS } from "./dumps.js";
import { MSSQL_GRAMMAR } from "./grammar.js";
import { MSSQL_EXPRESSIONS } from "./operators.js";
import { MSSQL_STATEMENTS } from "./statements.js";

export const MSSQL_READING: Reading = {
  grammar: MSSQL_GRAMMAR,
  dialect: mssql,
  expressions: MSSQL_EXPRESSIONS,
  dates: MSSQL_DATES,
  statements: MSSQL_STATEMENTS,
  dumps: MSSQL_DUMPS,
  definitions: MSSQL_DEFINITIONS,
};
