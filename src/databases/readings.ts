// How each database's SQL is read. It is kept out of all.ts so that only a program that translates loads the parser.
import type { Reading } from "../translate/reading.js";
import type { DatabaseName } from "./all.js";
import { DUCKDB_READING } from "./duckdb/reading/index.js";
import { MARIADB_READING } from "./mariadb/reading/index.js";
import { MSSQL_READING } from "./mssql/reading/index.js";
import { MYSQL_READING } from "./mysql/reading/index.js";
import { ORACLE_READING } from "./oracle/reading/index.js";
import { POSTGRESQL_READING } from "./postgresql/reading/index.js";
import { SQLITE_READING } from "./sqlite/reading/index.js";

export const READINGS: Readonly<Record<DatabaseName, Reading>> = {
  sqlite: SQLITE_READING,
  postgresql: POSTGRESQL_READING,
  mysql: MYSQL_READING,
  mariadb: MARIADB_READING,
  mssql: MSSQL_READING,
  oracle: ORACLE_READING,
  duckdb: DUCKDB_READING,
};
