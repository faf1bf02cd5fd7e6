import type { Reading } from "../../../translate/reading.js";
import { mssql } from "../dialect/index.js";
import { MSSQL_GRAMMAR } from "./grammar.js";

export const MSSQL_READING: Reading = {
  grammar: MSSQL_GRAMMAR,
  dialect: mssql,
};
