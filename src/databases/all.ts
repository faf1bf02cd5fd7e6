// The only list of databases. Engines, the command line, the page and the tests take theirs from it.
import type { Database } from "./database.js";
import { DUCKDB } from "./duckdb/index.js";
import { MARIADB } from "./mariadb/index.js";
import { MSSQL } from "./mssql/index.js";
import { MYSQL } from "./mysql/index.js";
import { ORACLE } from "./oracle/index.js";
import { POSTGRESQL } from "./postgresql/index.js";
import { SQLITE } from "./sqlite/index.js";

export type { Database };

/** In the order in which they are shown. */
export const ALL_DATABASES = [SQLITE, POSTGRESQL, MYSQL, MARIADB, MSSQL, ORACLE, DUCKDB] as const;

export type DatabaseName = (typeof ALL_DATABASES)[number]["name"];

/** The database that has this name, or this other name. */
export function findDatabase(name: string): Database<DatabaseName> | undefined {
  return ALL_DATABASES.find((database) => database.name === name || database.otherNames.includes(name));
}
