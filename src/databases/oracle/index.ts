import type { Database } from "../database.js";
import { oracle } from "./dialect/index.js";
import { ORACLE_LEXICAL_RULES } from "./lexical-rules.js";

export const ORACLE: Database<"oracle"> = {
  name: "oracle",
  title: "Oracle",
  otherNames: [],
  shownAtFirst: true,
  formatterLanguage: "plsql",
  dialect: oracle,
  lexicalRules: ORACLE_LEXICAL_RULES,
  backend: null,
  schemes: [],
  runsInBrowser: false,
};
