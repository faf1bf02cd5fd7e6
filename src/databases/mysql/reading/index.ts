import type { Reading } from "../../../translate/reading.js";
import { mysql } from "../dialect/index.js";
import { MYSQL_DATES } from "./dates.js";
import { MYSQL_DEFINITIONS } from "./definitions.js";
import { MYSQL_DUMPS } from "./dumps.js";
import { MYSQL_GRAMMAR } from "./grammar.js";
import { MYSQL_EXPRESSIONS } from "./operators.js";
import { MYSQL_STATEMENTS } from "./statements.js";

export const MYSQL_READING: Reading = {
  grammar: MYSQL_GRAMMAR,
  dialect: mysql,
  expressions: MYSQL_EXPRESSIONS,
  dates: MYSQL_DATES,
  statements: MYSQL_STATEMENTS,
  dumps: MYSQL_DUMPS,
  definitions: MYSQL_DEFINITIONS,
};
