import { STANDARD_DUMPS } from "../../../translate/dumps/rules.js";
import type { Reading } from "../../../translate/reading.js";
import { oracle } from "../dialect/index.js";
import { ORACLE_DATES } from "./dates.js";
import { ORACLE_DEFINITIONS } from "./definitions.js";
import { ORACLE_GRAMMAR } from "./grammar.js";
import { ORACLE_EXPRESSIONS } from "./operators.js";
import { ORACLE_STATEMENTS } from "./statements.js";

export const ORACLE_READING: Reading = {
  grammar: ORACLE_GRAMMAR,
  dialect: oracle,
  expressions: ORACLE_EXPRESSIONS,
  dates: ORACLE_DATES,
  statements: ORACLE_STATEMENTS,
  dumps: STANDARD_DUMPS,
  definitions: ORACLE_DEFINITIONS,
};
