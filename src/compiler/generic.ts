import { NO_BEHAVIOR } from "./caveats/caveat.js";
import type { Dialect } from "./dialect.js";
import { jsonText, standardString, timestampText } from "./encoding.js";
import { wordSet } from "./names.js";
import { ALTER } from "./render/definitions/alter.js";
import { CLAUSES } from "./render/clauses.js";
import { DATES } from "./render/dates.js";
import { DDL } from "./render/definitions/ddl.js";
import { EXPRESSIONS, FUNCTIONS } from "./render/expressions.js";
import { renderInsert } from "./render/writes/insert.js";
import { OPERATORS } from "./render/operators.js";
import { renderCompound, renderSelect } from "./render/queries.js";
import { SOURCES } from "./render/sources.js";
import { sized, typeName } from "./render/type-names.js";
import { renderDelete, renderUpdate } from "./render/writes/update-delete.js";

export const COMMON_RESERVED_WORDS = `all analyse analyze and any array as asc asymmetric authorization between binary both case cast check
  collate column constraint create cross current_date current_role current_time current_timestamp current_user default deferrable desc
  distinct do else end except false for foreign freeze from full grant group having ilike in initially inner intersect into is isnull join
  leading left like limit localtime localtimestamp natural new not notnull null off offset old on only or order outer overlaps placing
  primary references right select session_user set similar some symmetric table then to trailing true union unique user using verbose when where`;

/** The dialect for reading, and the base of the others. It refuses little and notes nothing. */
export const GENERIC: Dialect = {
  name: "default",
  title: "Generic SQL",
  family: "default",
  paramStyle: "named",
  bindCasts: false,
  supportsStatementCache: true,
  id: 0,
  rules: {
    features: {},
    syntax: {
      quotes: ['"', '"'],
      plainName: /^[a-z_][a-z\d_$]*$/,
      reservedWords: wordSet(COMMON_RESERVED_WORDS),
      maxNameLength: Infinity,
      tableAlias: " AS ",
      innerJoin: "JOIN",
      emptyFrom: "",
      true: "true",
      false: "false",
      nativeBoolean: true,
      textAmongNumbers: true,
      recursiveWith: "WITH RECURSIVE",
      withBeforeInsert: true,
      defaultValues: "() VALUES ()",
      implicitReturning: false,
      likeWildcards: /[%_/]/g,
      maxListLength: Infinity,
      maxParameters: Infinity,
      placeholderName: (name) => name,
      stringLiteral: standardString,
      bytesLiteral: (hex) => `X'${hex}'`,
    },
    behavior: NO_BEHAVIOR,
    expressions: EXPRESSIONS,
    operators: OPERATORS,
    functions: FUNCTIONS,
    sources: SOURCES,
    clauses: CLAUSES,
    dates: DATES,
    statements: {
      select: renderSelect,
      compound: renderCompound,
      insert: (node, c) => renderInsert(node, c),
      update: (node, c) => renderUpdate(node, c),
      delete: (node, c) => renderDelete(node, c),
    },
    ddl: DDL,
    alter: ALTER,
    schema: {
      forwardReferences: false,
      enumTypes: false,
      materializedViews: false,
      deferrableUniques: false,
      includesInIndexes: false,
      collations: { NOCASE: "NOCASE", BINARY: "BINARY", areKeywords: true },
      sharedNames: { index: "tables" },
      beforeCreate: () => [],
      afterCreate: () => [],
      beforeDrop: () => [],
    },
    types: {
      integer: "INTEGER",
      smallInteger: "SMALLINT",
      bigInteger: "BIGINT",
      double: "DOUBLE",
      numeric: sized("NUMERIC"),
      string: sized("VARCHAR"),
      enum: sized("VARCHAR"),
      text: "TEXT",
      uuid: "CHAR(32)",
      boolean: "BOOLEAN",
      date: "DATE",
      time: "TIME",
      dateTime: "DATETIME",
      json: "JSON",
      jsonb: "JSONB",
      binary: "BLOB",
      tsvector: "TSVECTOR",
      hstore: "HSTORE",
      array: (type, c) => `${typeName(type.inner!, c)}[]`,
    },
    castTypes: {},
    bindCasts: {},
    encoders: {
      dateTime: timestampText,
      json: jsonText,
      jsonb: jsonText,
      jsonPath: jsonText,
      array: (items: unknown[]) =>
        JSON.stringify(items, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item)),
      hstore: jsonText,
      numeric: String,
    },
    placeholders: {},
    literals: {},
  },
};
