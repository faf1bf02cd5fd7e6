import type { Reading } from "../../../translate/reading.js";
import { mysql } from "../dialect/index.js";
import { MYSQL_GRAMMAR } from "./grammar.js";

export const MYSQL_READING: Reading = {
  grammar: MYSQL_GRAMMAR,
  dialect: mysql,
};
