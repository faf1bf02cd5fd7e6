import { builtIn } from "../../../compiler/built-in.js";
import { extendDialect } from "../../../compiler/dialect.js";
import { standardString } from "../../../compiler/encoding.js";
import { GENERIC } from "../../../compiler/generic.js";
import { wordSet } from "../../../compiler/names.js";
import { booleanAsNumber, fullTime } from "../../../rewrites/expressions/encoders.js";
import type { SqlType } from "../../../sql/types/sql-type.js";
import { isoText } from "../../../sql/types/time/instant.js";
import { MSSQL_ALTER } from "./alter.js";
import { joinAsApply, lateralSubquery, renderTableFunction } from "./apply.js";
import { MSSQL_BEHAVIOR } from "./behavior.js";
import { dateRules } from "./dates.js";
import { ddlRules } from "./ddl.js";
import { expressionRules } from "./expressions.js";
import { functionRules } from "./functions.js";
import { nestedRowRules } from "./nested-rows.js";
import { numberRules } from "./numbers.js";
import { queryClauses, renderSetOperation, renderTopSelect } from "./queries.js";
import { RESERVED_WORDS } from "./reserved.js";
import { textRules } from "./text/index.js";
import { writeClauses, writeStatements } from "./writes.js";

function stringLiteral(text: string): string {
  // Without N, what the database's code page lacks becomes "?".
  // https://learn.microsoft.com/sql/t-sql/data-types/constants-transact-sql
  const quoted = (part: string): string => (/[^\0-\x7f]/.test(part) ? "N" : "") + standardString(part);
  // A backslash before a line break would remove both.
  // https://learn.microsoft.com/sql/t-sql/language-elements/sql-server-utilities-statements-backslash
  const parts = text.split(/(?<=\\)(?=[\r\n])/);
  return parts.length === 1 ? quoted(text) : `(${parts.map(quoted).join(" + ")})`;
}

// Only the form with a T is read the same under every SET DATEFORMAT.
// https://learn.microsoft.com/sql/t-sql/data-types/datetime-transact-sql
function isoTimestamp(instant: Date | string, { timezone }: SqlType): string {
  if (typeof instant === "string") return instant;
  // DATETIME2 has seven digits.
  return isoText(instant)
    .replace(/(\.\d{7})\d+/, "$1")
    .replace(/(\.000)?Z$/, timezone ? "Z" : "");
}

/** SQL Server 2022. */
export const mssql = /* @__PURE__ */ builtIn(() => {
  const expressions = expressionRules();
  const ddl = ddlRules();
  return extendDialect(
    GENERIC,
    { name: "mssql", family: "mssql", title: "SQL Server", paramStyle: "at" },
    {
      ...expressions,
      ...ddl,
      behavior: MSSQL_BEHAVIOR,
      alter: MSSQL_ALTER,
      syntax: {
        textAmongNumbers: false,
        quotes: ["[", "]"],
        reservedWords: wordSet(RESERVED_WORDS),
        // https://learn.microsoft.com/sql/sql-server/maximum-capacity-specifications-for-sql-server
        maxNameLength: 128,
        maxParameters: 2100,
        true: "1",
        false: "0",
        nativeBoolean: false,
        recursiveWith: "WITH",
        defaultValues: "DEFAULT VALUES",
        implicitReturning: true,
        likeWildcards: /[%_/[]/g,
        stringLiteral,
        bytesLiteral: (hex) => `0x${hex}`,
      },
      functions: functionRules(),
      sources: { join: joinAsApply, subquery: lateralSubquery, tableFunction: renderTableFunction },
      clauses: { ...expressions.clauses, ...ddl.clauses, ...queryClauses(), ...writeClauses() },
      statements: { select: renderTopSelect, compound: renderSetOperation, ...writeStatements() },
      encoders: { boolean: booleanAsNumber, dateTime: isoTimestamp, time: fullTime },
    },
    numberRules,
    dateRules(),
    nestedRowRules(),
    textRules,
  );
});
