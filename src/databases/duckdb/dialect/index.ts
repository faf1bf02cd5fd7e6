import { builtIn } from "../../../compiler/built-in.js";
import { extendDialect } from "../../../compiler/dialect.js";
import { GENERIC } from "../../../compiler/generic.js";
import { wordSet } from "../../../compiler/names.js";
import { DUCKDB_BEHAVIOR } from "./behavior.js";
import { dateRules } from "./dates.js";
import { ddlRules } from "./ddl.js";
import { expressionRules } from "./expressions.js";
import { functionRules } from "./functions.js";
import { jsonRules } from "./json.js";
import { numberRules } from "./numbers.js";
import { RESERVED_WORDS } from "./reserved.js";
import { statementRules } from "./statements.js";
import { textRules } from "./text.js";
import { VALUE_RULES } from "./values.js";

/** DuckDB 2.0 and later. */
export const duckdb = /* @__PURE__ */ builtIn(() =>
  extendDialect(
    GENERIC,
    { name: "duckdb", family: "duckdb", title: "DuckDB", paramStyle: "dollar", bindCasts: true },
    {
      ...VALUE_RULES,
      behavior: DUCKDB_BEHAVIOR,
      syntax: {
        textAmongNumbers: false,
        reservedWords: wordSet(RESERVED_WORDS),
        defaultValues: "DEFAULT VALUES",
        implicitReturning: true,
        bytesLiteral: (hex) => `from_hex('${hex}')`,
      },
    },
    expressionRules(),
    functionRules(),
    numberRules,
    dateRules(),
    textRules,
    jsonRules,
    statementRules(),
    ddlRules(),
  ),
);
