import type { Grammar } from "../../../syntax/parser/grammar.js";
import { SQLITE_LEXICAL_RULES } from "../lexical-rules.js";

export const SQLITE_GRAMMAR: Grammar = { title: "SQLite", lexicalRules: SQLITE_LEXICAL_RULES };
