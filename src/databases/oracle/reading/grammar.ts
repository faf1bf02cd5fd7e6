import type { Grammar } from "../../../syntax/parser/grammar.js";
import { ORACLE_LEXICAL_RULES } from "../lexical-rules.js";

export const ORACLE_GRAMMAR: Grammar = { title: "Oracle", lexicalRules: ORACLE_LEXICAL_RULES };
