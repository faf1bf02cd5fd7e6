import type { MigrationRules } from "../../migrate/rules.js";
import { alteringInPlace } from "../../migrate/script/in-place.js";
import { droppingUnnamed, MYSQL_ALTERING } from "../mysql/migrations/altering.js";
import { MYSQL_COMPARING, normalFormBy } from "../mysql/migrations/comparing.js";
import { MYSQL_MIGRATIONS } from "../mysql/migrations/index.js";
import { MARIADB_LEXICAL_RULES } from "./lexical-rules.js";

/** MySQL's, and what differs. */
export const MARIADB_MIGRATIONS: MigrationRules = {
  ...MYSQL_MIGRATIONS,
  lexicalRules: MARIADB_LEXICAL_RULES,
  write: alteringInPlace({ ...MYSQL_ALTERING, dropUnnamed: droppingUnnamed((_, number) => `CONSTRAINT_${number}`) }),
  comparing: { ...MYSQL_COMPARING, normalForm: normalFormBy("EXPLAIN EXTENDED") },
};
