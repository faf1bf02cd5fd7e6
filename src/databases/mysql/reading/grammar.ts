import type { Grammar } from "../../../syntax/parser/grammar.js";
import { MYSQL_LEXICAL_RULES } from "../lexical-rules.js";

export const MYSQL_GRAMMAR: Grammar = { title: "MySQL", lexicalRules: MYSQL_LEXICAL_RULES };
