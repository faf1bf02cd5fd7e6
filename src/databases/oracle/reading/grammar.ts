import { defineGrammar } from "../../../syntax/parser/grammar.js";
import { ORACLE_LEXICAL_RULES } from "../lexical-rules.js";

export const ORACLE_GRAMMAR = defineGrammar({
  title: "Oracle",
  lexicalRules: ORACLE_LEXICAL_RULES,
  features: [
    "fetch",
    "minus",
    "connectBy",
    "apply",
    "lateral",
    "sample",
    "dual",
    "outerJoinMarker",
    "intervals",
    "dateLiterals",
    "returning",
    "slash",
  ],
  precedence: [
    "OR",
    "AND",
    "prefix:NOT",
    "= <> != ^= < <= > >= IS IN BETWEEN LIKE MEMBER",
    "+ - ||",
    "* /",
    "AT",
    "prefix:- prefix:+ prefix:PRIOR prefix:CONNECT_BY_ROOT",
    "COLLATE",
  ],
  meanings: { "^=": "<>", MEMBER: "MEMBER OF" },
  reserved: `ADD ALTER ASC BETWEEN BY COLUMN CONNECT DELETE DESC DROP EXISTS FOR GRANT INDEX INSERT INTERSECT LIKE MINUS SET TO
    UPDATE VALUES WITH`,
  clauseWords: "PIVOT UNPIVOT MATCH_RECOGNIZE BULK",
  bareFunctions: "SYSDATE SYSTIMESTAMP LOCALTIMESTAMP USER UID SESSIONTIMEZONE DBTIMEZONE",
  pseudoColumns: "ROWNUM ROWID LEVEL CONNECT_BY_ISLEAF CONNECT_BY_ISCYCLE ORA_ROWSCN",
  unitFunctions: "",
  typicalDeclarations: "VARCHAR2 NVARCHAR2",
  typicalFunctions:
    "nvl nvl2 to_char to_date to_timestamp add_months months_between listagg numtodsinterval sys_guid initcap",
});
