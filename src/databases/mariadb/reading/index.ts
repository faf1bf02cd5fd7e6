import type { Reading } from "../../../translate/reading.js";
import { MYSQL_DEFINITIONS } from "../../mysql/reading/definitions.js";
import { MYSQL_DUMPS } from "../../mysql/reading/dumps.js";
import { MYSQL_EXPRESSIONS } from "../../mysql/reading/operators.js";
import { MYSQL_STATEMENTS } from "../../mysql/reading/statements.js";
import { mariadb } from "../dialect/index.js";
import { MARIADB_DATES } from "./dates.js";
import { MARIADB_GRAMMAR } from "./grammar.js";

export const MARIADB_READING: Reading = {
  grammar: MARIADB_GRAMMAR,
  dialect: mariadb,
  expressions: MYSQL_EXPRESSIONS,
  dates: MARIADB_DATES,
  statements: MYSQL_STATEMENTS,
  dumps: MYSQL_DUMPS,
  definitions: MYSQL_DEFINITIONS,
};
