import { STANDARD_DUMPS } from "../../../translate/dumps/rules.js";
import type { Reading } from "../../../translate/reading.js";
import { sqlite } from "../dialect/index.js";
import { SQLITE_DATES } from "./dates.js";
import { SQLITE_DEFINITIONS } from "./definitions.js";
import { SQLITE_GRAMMAR } from "./grammar.js";
import { SQLITE_EXPRESSIONS } from "./operators.js";
import { SQLITE_STATEMENTS } from "./statements.js";

export const SQLITE_READING: Reading = {
  grammar: SQLITE_GRAMMAR,
  dialect: sqlite,
  expressions: SQLITE_EXPRESSIONS,
  dates: SQLITE_DATES,
  statements: SQLITE_STATEMENTS,
  dumps: STANDARD_DUMPS,
  definitions: SQLITE_DEFINITIONS,
};
