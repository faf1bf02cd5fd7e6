import { builtIn } from "../../../compiler/built-in.js";
import { extendDialect } from "../../../compiler/dialect.js";
import { GENERIC } from "../../../compiler/generic.js";
import { wordSet } from "../../../compiler/names.js";
import { infix } from "../../../compiler/render/operators.js";
import { POSTGRES_OPERATORS, readingCteBody } from "../../../rewrites/expressions/postgres-only.js";
import { lackingOperators } from "../../../rewrites/functions/vocabulary.js";
import { differs } from "../../../rewrites/notes.js";
import { ignoredHint } from "../../../rewrites/queries/checks.js";
import { joinWithoutLateral } from "../../../rewrites/queries/lateral-join.js";
import { checkedRecursion, hasAggregate, hasWindow, isGrouped } from "../../../rewrites/queries/recursion.js";
import { batchByKeys } from "../../../rewrites/writes/batch-by-keys.js";
import { deleteWithExists } from "../../../rewrites/writes/delete-exists.js";
import { SQLITE_ALTER } from "./alter.js";
import { SQLITE_BEHAVIOR } from "./behavior.js";
import { dateRules } from "./dates.js";
import { columnDefinition, createIndex, foreignKey, primaryKey, serverDefault } from "./ddl.js";
import { decimalRules } from "./decimals.js";
import { sqliteExpressions } from "./expressions.js";
import { sqliteFunctions } from "./functions.js";
import { jsonRules } from "./json.js";
import { junctionInGroups } from "./limits.js";
import { nestedRowRules } from "./nested-rows.js";
import { numberRules } from "./numbers.js";
import { limit, renderCompoundQuery, renderSelectQuery, setMember } from "./queries.js";
import { RESERVED_WORDS } from "./reserved.js";
import { createSearchIndex, dropSearchIndex, renderMatch } from "./search.js";
import { subquery, tableFunction, values } from "./sources.js";
import { textRules } from "./text/index.js";
import { ENCODERS } from "./values.js";
import { insert, missingValue, returning } from "./writes.js";

function stringLiteral(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes("\0") ? `(${quoted.replaceAll("\0", "' || char(0) || '")})` : quoted;
}

/** The SQLite of sql.js. */
export const sqlite = /* @__PURE__ */ builtIn(() =>
  extendDialect(
    GENERIC,
    { name: "sqlite", family: "sqlite", title: "SQLite", paramStyle: "qmark" },
    {
      behavior: SQLITE_BEHAVIOR,
      alter: SQLITE_ALTER,
      syntax: {
        reservedWords: wordSet(RESERVED_WORDS),
        true: "1",
        false: "0",
        nativeBoolean: false,
        defaultValues: "DEFAULT VALUES",
        // https://www.sqlite.org/limits.html#max_variable_number
        maxParameters: 32_766,
        stringLiteral,
      },
      expressions: sqliteExpressions(),
      // https://www.sqlite.org/lang_expr.html
      operators: {
        ...lackingOperators(POSTGRES_OPERATORS),
        isDistinctFrom: infix("IS NOT"),
        isNotDistinctFrom: infix("IS"),
        regexp: infix("REGEXP"),
        notRegexp: infix("NOT REGEXP"),
        match: renderMatch,
      },
      functions: sqliteFunctions(),
      sources: { subquery, values, tableFunction, join: joinWithoutLateral },
      clauses: {
        emptyList(width) {
          const ones = Array.from({ length: width }, () => "1").join(", ");
          return `SELECT ${ones} FROM (SELECT ${ones}) WHERE 1!=1`;
        },
        junction: junctionInGroups,
        tupleListPrefix: "VALUES ",
        limit,
        // Only some builds have the clauses. https://www.sqlite.org/lang_delete.html#optional_limit_and_order_by_clauses
        batch: batchByKeys({ rowId: ["_rowid_"], rechecks: false }),
        // https://www.sqlite.org/isolation.html
        lock: (_, c) =>
          differs(c, "FOR UPDATE", "locks no rows, so FOR UPDATE is left out. Write first to lock the file.", ""),
        hint: ignoredHint,
        setMember,
        // https://www.sqlite.org/lang_with.html#recursive_common_table_expressions
        cteBody(node, c) {
          const forbidden = { aggregate: hasAggregate, "window function": hasWindow, "GROUP BY": isGrouped };
          return checkedRecursion(node, forbidden, readingCteBody(node, c), c);
        },
        missingValue,
        returning,
        columnDefinition,
        serverDefault,
        primaryKey,
        foreignKey,
      },
      statements: { select: renderSelectQuery, compound: renderCompoundQuery, insert, delete: deleteWithExists },
      ddl: { createIndex },
      schema: { forwardReferences: true, afterCreate: createSearchIndex, beforeDrop: dropSearchIndex },
      types: { jsonb: "JSON", tsvector: undefined, hstore: undefined, array: undefined },
      encoders: ENCODERS,
    },
    numberRules,
    decimalRules,
    dateRules(),
    nestedRowRules(),
    textRules,
    jsonRules,
  ),
);
