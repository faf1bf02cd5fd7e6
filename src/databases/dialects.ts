export { defineDialect, type DialectDifferences } from "./define-dialect.js";
export { duckdb } from "./duckdb/dialect/index.js";
export { mariadb } from "./mariadb/dialect/index.js";
export { mssql } from "./mssql/dialect/index.js";
export { mysql } from "./mysql/dialect/index.js";
export { oracle } from "./oracle/dialect/index.js";
export { postgresql } from "./postgresql/dialect/index.js";
export { sqlite } from "./sqlite/dialect/index.js";
