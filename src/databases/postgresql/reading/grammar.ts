import type { Grammar } from "../../../syntax/parser/grammar.js";
import { POSTGRESQL_LEXICAL_RULES } from "../lexical-rules.js";

export const POSTGRESQL_GRAMMAR: Grammar = { title: "PostgreSQL", lexicalRules: POSTGRESQL_LEXICAL_RULES };
