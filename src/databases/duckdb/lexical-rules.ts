import { type LexicalRules, STANDARD } from "../../syntax/lexical-rules.js";

export const DUCKDB_LEXICAL_RULES: LexicalRules = {
  ...STANDARD,
  stringPrefixes: ["N", "X", "B", "E"],
  dollarQuotes: true,
  nestedComments: true,
  placeholders: "$?",
};
