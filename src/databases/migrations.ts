// Each database's rules for migrations. They are apart from all.ts, so that only aludel/migrate loads them.
import type { Dialect } from "../compiler/dialect.js";
import type { MigrationRules } from "../migrate/rules.js";
import { ArgumentError } from "../sql/errors.js";
import type { DatabaseName } from "./all.js";
import { DUCKDB_MIGRATIONS } from "./duckdb/migrations/index.js";
import { MARIADB_MIGRATIONS } from "./mariadb/migrations.js";
import { MSSQL_MIGRATIONS } from "./mssql/migrations.js";
import { MYSQL_MIGRATIONS } from "./mysql/migrations/index.js";
import { ORACLE_MIGRATIONS } from "./oracle/migrations.js";
import { POSTGRESQL_MIGRATIONS } from "./postgresql/migrations/index.js";
import { SQLITE_MIGRATIONS } from "./sqlite/migrations/index.js";

const MIGRATIONS: Readonly<Record<DatabaseName, MigrationRules>> = {
  sqlite: SQLITE_MIGRATIONS,
  postgresql: POSTGRESQL_MIGRATIONS,
  mysql: MYSQL_MIGRATIONS,
  mariadb: MARIADB_MIGRATIONS,
  mssql: MSSQL_MIGRATIONS,
  oracle: ORACLE_MIGRATIONS,
  duckdb: DUCKDB_MIGRATIONS,
};

export function migrationRulesOf({ family, title }: Dialect): MigrationRules {
  if (family !== "default") return MIGRATIONS[family];
  throw new ArgumentError(`${title} has no migrations. Use a database's dialect, or one that is derived from it.`);
}
