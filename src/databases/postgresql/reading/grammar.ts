import { defineGrammar } from "../../../syntax/parser/grammar.js";
import { POSTGRESQL_LEXICAL_RULES } from "../lexical-rules.js";

export const POSTGRESQL_GRAMMAR = defineGrammar({
  title: "PostgreSQL",
  lexicalRules: POSTGRESQL_LEXICAL_RULES,
  features: [
    "limit",
    "fetch",
    "distinctOn",
    "lateral",
    "emptySelect",
    "only",
    "reservedAliases",
    "intersectFirst",
    "doubleColon",
    "arrays",
    "intervals",
    "dateLiterals",
    "typedLiterals",
    "continuedStrings",
    "hexNumbers",
    "onConflict",
    "returning",
  ],
  precedence: [
    "OR",
    "AND",
    "prefix:NOT",
    "IS ISNULL NOTNULL",
    "= <> != < <= > >=",
    "IN BETWEEN LIKE ILIKE SIMILAR OVERLAPS",
    `|| & | # << >> ~ ~* !~ !~* ~~ ~~* !~~ !~~* -> ->> #> #>> #- @> <@ && ? ?| ?& @? @@ ^@ <-> <#> <=> <<= >>= &< &> -|- OPERATOR
      prefix:~ prefix:@ prefix:|/ prefix:||/`,
    "+ -",
    "* / %",
    "^",
    "AT",
    "COLLATE",
    "prefix:- prefix:+",
  ],
  meanings: {
    "^": "POWER",
    "#": "BITXOR",
    "~": "REGEXP",
    "~*": "IREGEXP",
    "!~": "NOT REGEXP",
    "!~*": "NOT IREGEXP",
    "~~": "LIKE",
    "~~*": "ILIKE",
    "!~~": "NOT LIKE",
    "!~~*": "NOT ILIKE",
    // It is pgvector's distance, and not MySQL's comparison.
    "<=>": "OPERATOR(<=>)",
  },
  reserved: `ASC BOTH COLLATE COLUMN CONSTRAINT CROSS DESC DO END EXCEPT FETCH FOR FOREIGN FULL GRANT ILIKE INNER INTERSECT JOIN
    LATERAL LEADING LEFT LIKE LIMIT NATURAL OFFSET ONLY OUTER PRIMARY REFERENCES RETURNING RIGHT TABLESAMPLE TO TRAILING
    USING WINDOW WITH`,
  clauseWords: "",
  bareFunctions: "LOCALTIME LOCALTIMESTAMP CURRENT_USER CURRENT_ROLE CURRENT_SCHEMA CURRENT_CATALOG SESSION_USER USER",
  pseudoColumns: "",
  unitFunctions: "",
  typicalDeclarations: "SERIAL BIGSERIAL SMALLSERIAL TIMESTAMPTZ BYTEA",
  typicalFunctions: `now date_trunc date_part to_char to_date to_timestamp age array_agg split_part unnest json_agg jsonb_agg
    json_build_object jsonb_build_object make_date strpos bool_and bool_or initcap`,
});
