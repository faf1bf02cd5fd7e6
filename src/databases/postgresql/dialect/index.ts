import { builtIn } from "../../../compiler/built-in.js";
import { extendDialect } from "../../../compiler/dialect.js";
import { GENERIC } from "../../../compiler/generic.js";
import { wordSet } from "../../../compiler/names.js";
import { CLAUSES } from "../../../compiler/render/clauses.js";
import { sortKeys } from "../../../compiler/render/sort-keys.js";
import { renderDelete } from "../../../compiler/render/writes/update-delete.js";
import { ignoredHint } from "../../../rewrites/queries/checks.js";
import { checkedRecursion, hasAggregate } from "../../../rewrites/queries/recursion.js";
import { batchByKeys } from "../../../rewrites/writes/batch-by-keys.js";
import { POSTGRESQL_ALTER } from "./alter.js";
import { lockedOnce } from "./batch.js";
import { POSTGRESQL_BEHAVIOR } from "./behavior.js";
import { dateRules } from "./dates.js";
import { ddlRules } from "./ddl.js";
import { enumRules } from "./enums.js";
import { postgresExpressions, postgresOperators } from "./expressions.js";
import { postgresFunctions } from "./functions.js";
import { jsonRules } from "./json.js";
import { nestedRowRules } from "./nested-rows.js";
import { numberRules } from "./numbers.js";
import { join, limit, lock, renderCompoundQuery, renderSelectQuery } from "./queries.js";
import { RESERVED_WORDS } from "./reserved.js";
import { textRules } from "./text/index.js";
import { VALUE_RULES } from "./values.js";

/** PostgreSQL 15 and later. */
export const postgresql = /* @__PURE__ */ builtIn(() =>
  extendDialect(
    GENERIC,
    { name: "postgresql", family: "postgresql", title: "PostgreSQL", paramStyle: "dollar", bindCasts: true },
    {
      ...VALUE_RULES,
      behavior: POSTGRESQL_BEHAVIOR,
      alter: POSTGRESQL_ALTER,
      syntax: {
        textAmongNumbers: false,
        reservedWords: wordSet(RESERVED_WORDS),
        // https://www.postgresql.org/docs/15/limits.html
        maxNameLength: 63,
        maxParameters: 65_535,
        defaultValues: "DEFAULT VALUES",
        implicitReturning: true,
        bytesLiteral: (hex) => `'\\x${hex}'::BYTEA`,
      },
      expressions: postgresExpressions(),
      operators: postgresOperators(),
      functions: postgresFunctions(),
      sources: { join },
      clauses: {
        distinct: ({ distinct }, c) =>
          !distinct ? "" : distinct.length === 0 ? "DISTINCT " : `DISTINCT ON (${sortKeys(distinct, "groupBy", c)}) `,
        cteBody: (node, c) => checkedRecursion(node, { aggregate: hasAggregate }, CLAUSES.cteBody(node, c), c),
        limit,
        lock,
        batch: batchByKeys({ rowId: ["tableoid", "ctid"], rechecks: false, picked: lockedOnce }),
        hint: (source, hint, c) => (hint.toUpperCase() === "ONLY" ? `ONLY ${source}` : ignoredHint(source, hint, c)),
      },
      statements: {
        select: renderSelectQuery,
        compound: renderCompoundQuery,
        delete: (node, c) => renderDelete(node, c, { clause: (_, others) => `USING ${others}` }),
      },
    },
    numberRules,
    dateRules(),
    nestedRowRules(),
    textRules,
    jsonRules,
    ddlRules(),
    enumRules,
  ),
);
