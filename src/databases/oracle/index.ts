import type { Database } from "../database.js";
import { oracle } from "./dialect/index.js";
import { ORACLE_LEXICAL_RULES } from "./lexical-rules.js";

export const ORACLE: Database<"oracle"> = {
  name: "oracle",
  title: "Oracle",
  otherNames: [],
  shownAtFirst: true,
  checkedByDefault: true,
  formatterLanguage: "plsql",
  dialect: oracle,
  lexicalRules: ORACLE_LEXICAL_RULES,
  scripts: {
    header: null,
    own: /\bN?VARCHAR2\b/im,
    lacks: /`|\b(?:TABLE|INTO|EXISTS|UPDATE)\s*\[|^\s*(?:USE|PRAGMA)\b/im,
  },
  backend: null,
  schemes: [],
  runsInBrowser: false,
};
