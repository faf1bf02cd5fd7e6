import { builtIn } from "../../../compiler/built-in.js";
import { extendDialect } from "../../../compiler/dialect.js";
import { GENERIC } from "../../../compiler/generic.js";
import { wordSet } from "../../../compiler/names.js";
import { infix } from "../../../compiler/render/operators.js";
import { sized } from "../../../compiler/render/type-names.js";
import { fullTime, uuidWithoutDashes } from "../../../rewrites/expressions/encoders.js";
import { lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import { orderingWithoutNulls } from "../../../rewrites/queries/nulls-order.js";
import { isReal } from "../../../sql/types/sql-type.js";
import { hintAndDistinct } from "./aggregates.js";
import { MYSQL_ALTER } from "./alter.js";
import { MYSQL_BEHAVIOR } from "./behavior.js";
import { comparisons } from "./comparisons.js";
import { dateRules } from "./dates.js";
import { check, columnDefinition, ddlRules, foreignKey, serverDefault, varchar } from "./ddl.js";
import { exactParameterRules } from "./exact-parameters.js";
import { customOperators, expressionRules } from "./expressions.js";
import { MYSQL_FEATURES } from "./features.js";
import { functionRules } from "./functions.js";
import { jsonRules } from "./json.js";
import { nestedRowRules } from "./nested-rows.js";
import { numberRules } from "./numbers.js";
import { renderAnyJoin } from "./queries/full-join.js";
import { lock } from "./queries/locks.js";
import { limit, renderCompoundQuery, renderSelectQuery, setMember } from "./queries/select.js";
import { alias, cte, cteBody, subquery, table, tableFunction } from "./queries/sources.js";
import { FUNCTION_WORDS, MYSQL_RESERVED_WORDS, PLAIN_NAME, SHARED_RESERVED_WORDS } from "./reserved.js";
import { createSearchIndexes, matchAsValue, renderMatch } from "./search.js";
import { textRules } from "./text/index.js";
import { ENCODERS } from "./values.js";
import { deleteStatement, insertStatement, updateStatement, returning } from "./writes/statements.js";
import { onDuplicateKey } from "./writes/upsert.js";

// https://dev.mysql.com/doc/refman/8.4/en/string-literals.html
const ESCAPES: Readonly<Record<string, string>> = { "'": "''", "\\": "\\\\", "\0": "\\0" };

/** MySQL 8.4. */
export const mysql = /* @__PURE__ */ builtIn(() => {
  const functionWords = wordSet(FUNCTION_WORDS);
  return extendDialect(
    GENERIC,
    { name: "mysql", family: "mysql", title: "MySQL", paramStyle: "qmark" },
    {
      features: MYSQL_FEATURES,
      behavior: MYSQL_BEHAVIOR,
      alter: MYSQL_ALTER,
      syntax: {
        textAmongNumbers: false,
        quotes: ["`", "`"],
        plainName: PLAIN_NAME,
        reservedWords: wordSet(SHARED_RESERVED_WORDS, MYSQL_RESERVED_WORDS),
        maxNameLength: 64,
        maxParameters: 65_535,
        innerJoin: "INNER JOIN",
        nativeBoolean: false,
        withBeforeInsert: false,
        stringLiteral: (text) => `'${text.replace(/['\\\0]/g, (character) => ESCAPES[character]!)}'`,
      },
      expressions: expressionRules(),
      operators: {
        ...customOperators(),
        ...comparisons(),
        regexp: infix("REGEXP"),
        notRegexp: infix("NOT REGEXP"),
        match: renderMatch,
      },
      functions: {
        ...functionRules(),
        ...lackingFunctions({ to_char: "dateFormat()", nvl: "coalesce()" }),
      },
      sources: { table, alias, cte, subquery, tableFunction, join: renderAnyJoin },
      clauses: {
        conditionAsValue: matchAsValue,
        concatenate: (parts) => `concat(${parts.join(", ")})`,
        // https://dev.mysql.com/doc/refman/8.4/en/null-values.html
        ordering: orderingWithoutNulls,
        distinct: hintAndDistinct,
        limit,
        lock,
        // https://dev.mysql.com/doc/refman/8.4/en/index-hints.html
        hint: (source, hint) => `${source} ${hint}`,
        tableBeforeList(node, c) {
          const name = c.sourceName(node);
          return functionWords.has(name) ? `\`${name}\`` : name;
        },
        setMember,
        cteBody,
        conflict: onDuplicateKey,
        returning,
        columnDefinition,
        serverDefault,
        check,
        foreignKey,
      },
      statements: {
        select: renderSelectQuery,
        compound: renderCompoundQuery,
        insert: insertStatement,
        update: updateStatement,
        delete: deleteStatement,
      },
      ddl: ddlRules(),
      schema: {
        afterCreate: createSearchIndexes,
        collations: { NOCASE: "utf8mb4_0900_as_ci", BINARY: "utf8mb4_0900_bin", areKeywords: true },
        sharedNames: { foreignKey: "keys", check: "checks" },
      },
      types: {
        string: varchar,
        double: (type) => (isReal(type) ? "FLOAT" : "DOUBLE"),
        boolean: "BOOL",
        jsonb: "JSON",
        tsvector: undefined,
        hstore: undefined,
        array: undefined,
      },
      // https://dev.mysql.com/doc/refman/8.4/en/cast-functions.html
      castTypes: {
        integer: "SIGNED INTEGER",
        smallInteger: "SIGNED INTEGER",
        bigInteger: "SIGNED INTEGER",
        numeric: sized("DECIMAL"),
        string: sized("CHAR"),
        enum: sized("CHAR"),
        text: "CHAR",
        binary: "BINARY",
      },
      encoders: { ...ENCODERS, uuid: uuidWithoutDashes, time: fullTime },
    },
    numberRules,
    exactParameterRules,
    dateRules(),
    nestedRowRules(),
    textRules,
    jsonRules,
  );
});
