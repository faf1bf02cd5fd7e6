import type { MigrationRules } from "../../../migrate/rules.js";
import { POSTGRESQL_MIGRATIONS } from "../../postgresql/migrations/index.js";
import { DUCKDB_LEXICAL_RULES } from "../lexical-rules.js";

export const DUCKDB_MIGRATIONS: MigrationRules = { ...POSTGRESQL_MIGRATIONS, lexicalRules: DUCKDB_LEXICAL_RULES };
