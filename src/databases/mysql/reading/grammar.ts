import { defineGrammar, type GrammarRules } from "../../../syntax/parser/grammar.js";
import { MYSQL_LEXICAL_RULES } from "../lexical-rules.js";

/** What MariaDB has too. */
export const SHARED_RULES: GrammarRules = {
  title: "MySQL",
  lexicalRules: MYSQL_LEXICAL_RULES,
  features: [
    "limit",
    "limitComma",
    "indexHints",
    "withRollup",
    "selectModifiers",
    "dual",
    "stringAliases",
    "intersectFirst",
    "innerJoinWithoutOn",
    "intervals",
    "intervalExpressions",
    "dateLiterals",
    "adjacentStrings",
    "introducers",
    "convertTypeLast",
    "separator",
    "onDuplicateKey",
    "ignore",
    "replace",
    "insertSet",
    "joinedWrites",
    "inlineIndexes",
    "prefixIndexes",
    "delimiter",
  ],
  precedence: [
    ":=",
    "OR ||",
    "XOR",
    "AND &&",
    "prefix:NOT",
    "= <=> <> != < <= > >= IS",
    "IN BETWEEN LIKE REGEXP RLIKE SOUNDS MEMBER",
    "|",
    "&",
    "<< >>",
    "+ -",
    "* / % DIV MOD",
    "^",
    "prefix:- prefix:+ prefix:~ prefix:! prefix:BINARY",
    "COLLATE",
    "-> ->>",
  ],
  meanings: {
    "||": "OR",
    "&&": "AND",
    "prefix:!": "NOT",
    MOD: "%",
    "^": "BITXOR",
    RLIKE: "REGEXP",
    SOUNDS: "SOUNDS LIKE",
    MEMBER: "MEMBER OF",
  },
  reserved: `ADD ALTER ASC BETWEEN BY COLLATE COLUMN CONSTRAINT CROSS DELETE DESC DIV DROP EXISTS FOR FORCE FOREIGN IGNORE INDEX
    INNER INSERT JOIN LEFT LIKE LIMIT LOCK NATURAL OUTER PARTITION PRIMARY REFERENCES RIGHT SET STRAIGHT_JOIN TO UPDATE USE USING
    VALUES WITH`,
  clauseWords: "",
  bareFunctions: "LOCALTIME LOCALTIMESTAMP CURRENT_USER UTC_DATE UTC_TIME UTC_TIMESTAMP",
  pseudoColumns: "",
  unitFunctions: "TIMESTAMPADD TIMESTAMPDIFF GET_FORMAT",
  typicalDeclarations: "AUTO_INCREMENT ENGINE SERIAL",
  typicalFunctions: `now curdate curtime date_format date_add date_sub datediff str_to_date timestampdiff unix_timestamp
    from_unixtime substring_index find_in_set dayofweek dayname monthname last_insert_id json_unquote year month day isnull`,
};

export const MYSQL_GRAMMAR = defineGrammar({
  ...SHARED_RULES,
  features: [...SHARED_RULES.features, "lateral"],
});
