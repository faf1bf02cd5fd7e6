import type { Grammar } from "../../../syntax/parser/grammar.js";
import { MSSQL_LEXICAL_RULES } from "../lexical-rules.js";

export const MSSQL_GRAMMAR: Grammar = { title: "SQL Server", lexicalRules: MSSQL_LEXICAL_RULES };
