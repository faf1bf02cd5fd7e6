import type { Reading } from "../../../translate/reading.js";
import { POSTGRESQL_READING } from "../../postgresql/reading/index.js";
import { duckdb } from "../dialect/index.js";
import { DUCKDB_GRAMMAR } from "./grammar.js";

export const DUCKDB_READING: Reading = { ...POSTGRESQL_READING, grammar: DUCKDB_GRAMMAR, dialect: duckdb };
