import { STANDARD_DUMPS } from "../../../translate/dumps/rules.js";
import type { Reading } from "../../../translate/reading.js";
import { duckdb } from "../dialect/index.js";
import { DUCKDB_DATES } from "./dates.js";
import { DUCKDB_DEFINITIONS } from "./definitions.js";
import { DUCKDB_GRAMMAR } from "./grammar.js";
import { DUCKDB_EXPRESSIONS } from "./operators.js";
import { DUCKDB_STATEMENTS } from "./statements.js";

export const DUCKDB_READING: Reading = {
  grammar: DUCKDB_GRAMMAR,
  dialect: duckdb,
  expressions: DUCKDB_EXPRESSIONS,
  dates: DUCKDB_DATES,
  statements: DUCKDB_STATEMENTS,
  dumps: STANDARD_DUMPS,
  definitions: DUCKDB_DEFINITIONS,
};
