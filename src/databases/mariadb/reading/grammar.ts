import type { Grammar } from "../../../syntax/parser/grammar.js";
import { MARIADB_LEXICAL_RULES } from "../lexical-rules.js";

export const MARIADB_GRAMMAR: Grammar = { title: "MariaDB", lexicalRules: MARIADB_LEXICAL_RULES };
