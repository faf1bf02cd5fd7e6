import { builtIn } from "../../../compiler/built-in.js";
import { extendDialect } from "../../../compiler/dialect.js";
import { GENERIC } from "../../../compiler/generic.js";
import { wordSet } from "../../../compiler/names.js";
import { booleanAsNumber, fullTime, uuidWithoutDashes } from "../../../rewrites/expressions/encoders.js";
import { batchByKeys } from "../../../rewrites/writes/batch-by-keys.js";
import type { SqlType } from "../../../sql/types/sql-type.js";
import { ORACLE_ALTER } from "./alter.js";
import { ORACLE_BEHAVIOR } from "./behavior.js";
import { dateRules } from "./dates.js";
import { ddlRules } from "./ddl.js";
import { expressionRules } from "./expressions.js";
import { functionRules } from "./functions.js";
import { EMPTY_STRING } from "./limits.js";
import { nestedRowRules } from "./nested-rows.js";
import { numberRules } from "./numbers.js";
import { queryClauses, renderOracleSelect, renderSetOperation } from "./queries.js";
import { RESERVED_WORDS } from "./reserved.js";
import { sourceRules } from "./sources.js";
import { textRules } from "./text/index.js";
import { lobRules } from "./text/lob-values.js";
import { returningInto, writeStatements } from "./writes.js";

// A plain string would be read by the session's NLS_DATE_FORMAT.
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Literals.html
function timestampLiteral(literal: string, { timezone }: SqlType): string {
  return `TIMESTAMP ${timezone ? literal.replace(/'$/, " +00:00'") : literal}`;
}

/** Oracle 19c. */
export const oracle = /* @__PURE__ */ builtIn(() => {
  const reservedWords = wordSet(RESERVED_WORDS);
  const expressions = expressionRules();
  const ddl = ddlRules();
  return extendDialect(
    GENERIC,
    { name: "oracle", family: "oracle", title: "Oracle", paramStyle: "named", valueCheck: EMPTY_STRING },
    {
      ...expressions,
      ...ddl,
      behavior: ORACLE_BEHAVIOR,
      alter: ORACLE_ALTER,
      syntax: {
        textAmongNumbers: false,
        // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Database-Object-Names-and-Qualifiers.html
        plainName: /^[a-z][a-z\d_$]*$/,
        reservedWords,
        maxNameLength: 128,
        // A bind variable is named by the same rules. https://docs.oracle.com/en/error-help/db/oci-01745
        placeholderName: (name) => (name[0] === "_" || reservedWords.has(name.toLowerCase()) ? `"${name}"` : name),
        // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/IN-Condition.html
        maxListLength: 1000,
        // The protocol counts bind variables in two bytes.
        maxParameters: 65_535,
        tableAlias: " ",
        emptyFrom: "FROM DUAL",
        true: "1",
        false: "0",
        nativeBoolean: false,
        recursiveWith: "WITH",
        withBeforeInsert: false,
        implicitReturning: true,
      },
      functions: functionRules(),
      sources: sourceRules(),
      clauses: {
        ...expressions.clauses,
        ...ddl.clauses,
        ...queryClauses(),
        returning: returningInto,
        batch: batchByKeys({ rowId: ["ROWID"], rechecks: true }),
      },
      statements: { select: renderOracleSelect, compound: renderSetOperation, ...writeStatements() },
      encoders: { boolean: booleanAsNumber, uuid: uuidWithoutDashes, time: fullTime },
      literals: { date: (literal) => `DATE ${literal}`, dateTime: timestampLiteral },
    },
    numberRules,
    dateRules(),
    nestedRowRules(),
    textRules,
    lobRules,
  );
});
