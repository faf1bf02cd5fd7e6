import type { Reading } from "../../../translate/reading.js";
import { postgresql } from "../dialect/index.js";
import { POSTGRESQL_DATES } from "./dates.js";
import { POSTGRESQL_DEFINITIONS } from "./definitions.js";
import { POSTGRESQL_DUMPS } from "./dumps.js";
import { POSTGRESQL_GRAMMAR } from "./grammar.js";
import { POSTGRESQL_EXPRESSIONS } from "./operators.js";
import { POSTGRESQL_STATEMENTS } from "./statements.js";

export const POSTGRESQL_READING: Reading = {
  grammar: POSTGRESQL_GRAMMAR,
  dialect: postgresql,
  expressions: POSTGRESQL_EXPRESSIONS,
  dates: POSTGRESQL_DATES,
  statements: POSTGRESQL_STATEMENTS,
  dumps: POSTGRESQL_DUMPS,
  definitions: POSTGRESQL_DEFINITIONS,
};
