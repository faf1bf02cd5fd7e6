import type { Grammar } from "../../../syntax/parser/grammar.js";
import { POSTGRESQL_GRAMMAR } from "../../postgresql/reading/grammar.js";

export const DUCKDB_GRAMMAR: Grammar = {
  ...POSTGRESQL_GRAMMAR,
  title: "DuckDB",
  features: new Set([
    ...POSTGRESQL_GRAMMAR.features,
    "qualify",
    "byAll",
    "fromFirst",
    "starModifiers",
    "trailingCommas",
    "listLiterals",
  ]),
};
