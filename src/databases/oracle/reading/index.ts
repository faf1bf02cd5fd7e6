import type { Reading } from "../../../translate/reading.js";
import { oracle } from "../dialect/index.js";
import { ORACLE_GRAMMAR } from "./grammar.js";

export const ORACLE_READING: Reading = {
  grammar: ORACLE_GRAMMAR,
  dialect: oracle,
};
