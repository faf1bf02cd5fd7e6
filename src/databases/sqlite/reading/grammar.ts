import { defineGrammar } from "../../../syntax/parser/grammar.js";
import { SQLITE_LEXICAL_RULES } from "../lexical-rules.js";

export const SQLITE_GRAMMAR = defineGrammar({
  title: "SQLite",
  lexicalRules: SQLITE_LEXICAL_RULES,
  features: [
    "limit",
    "limitComma",
    "stringAliases",
    "innerJoinWithoutOn",
    "outerJoinWithoutOn",
    "commaJoins",
    "hexNumbers",
    "isAnything",
    "onConflict",
    "insertOr",
    "replace",
    "returning",
    "stringNames",
    "freeTypeNames",
  ],
  precedence: [
    "OR",
    "AND",
    "prefix:NOT",
    "= == <> != IS IN BETWEEN LIKE GLOB REGEXP MATCH ISNULL NOTNULL",
    "< <= > >=",
    "& | << >>",
    "+ -",
    "* / %",
    "|| -> ->>",
    "COLLATE",
    "prefix:- prefix:+ prefix:~",
  ],
  meanings: {},
  reserved: `ADD ALTER AUTOINCREMENT BETWEEN COLLATE COMMIT CONSTRAINT DEFERRABLE DELETE DROP ESCAPE EXCEPT EXISTS FOREIGN
    INDEX INSERT INTERSECT ISNULL JOIN LIMIT NOTNULL PRIMARY REFERENCES RETURNING SET TO UPDATE USING VALUES`,
  clauseWords: "INDEXED",
  bareFunctions: "",
  pseudoColumns: "",
  unitFunctions: "",
  typicalDeclarations: "AUTOINCREMENT",
  typicalFunctions:
    "strftime julianday unixepoch datetime printf typeof json_group_array json_group_object last_insert_rowid",
});
