import type { Compiler } from "../../../compiler/compiler.js";
import { columnType, renderColumnDefinition } from "../../../compiler/render/definitions/column-definitions.js";
import { typeName } from "../../../compiler/render/type-names.js";
import { ownSpelling } from "../../../compiler/render/variants.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { rewritten } from "../../../rewrites/notes.js";
import type { ColumnDefinition, TableNode } from "../../../sql/nodes/index.js";
import { type SqlType, storedType } from "../../../sql/types/sql-type.js";
import { createSearchIndexes } from "./search.js";

// https://www.postgresql.org/docs/15/datatype-numeric.html#DATATYPE-SERIAL
const SERIALS: Readonly<Record<string, string>> = {
  smallInteger: "SMALLSERIAL",
  integer: "SERIAL",
  bigInteger: "BIGSERIAL",
};

const holdsHstore = ({ name, inner }: SqlType): boolean => name === "hstore" || (inner !== null && holdsHstore(inner));

function columnDefinition(column: ColumnDefinition, c: Compiler): string {
  const isSerial = column === column.table.autoIncrement && !column.identity;
  const type = columnType(column, c, (each) => (isSerial && SERIALS[storedType(each).name]) || typeName(each, c));
  return renderColumnDefinition(column, c, type);
}

/** No collation that every server has ignores case, so an index on lower() keeps such keys apart. */
function caselessKeys(table: TableNode, c: Compiler): string[] {
  const ignoresCase = ({ collation }: ColumnDefinition): boolean =>
    collation?.otherwise === "NOCASE" && ownSpelling(collation, c) === undefined;
  const indexed = table.indexes
    .filter(({ unique, where, expressions }) => unique && !where && expressions.every(({ kind }) => kind === "column"))
    .map(({ expressions }) => expressions.flatMap((key) => (key.kind === "column" && key.definition) || []));
  const uniques = table.constraints.flatMap((each) => (each.kind === "unique" ? [each.columns] : []));
  return [table.primaryKey, ...uniques, ...indexed]
    .filter((key) => key.some(ignoresCase))
    .map((key) => key.map((column) => (ignoresCase(column) ? `lower(${c.quote(column.name)})` : c.quote(column.name))))
    .map((keys) => `CREATE UNIQUE INDEX ON ${c.sourceName(table)} (${keys.join(", ")})`);
}

export function ddlRules(): RuleDifferences {
  return {
    clauses: {
      columnDefinition,
      // https://www.postgresql.org/docs/15/ddl-generated-columns.html
      generated: (sql, { stored }, c) =>
        ` GENERATED ALWAYS AS (${sql}) ${stored === false ? rewritten(c, "virtual column before version 18", "it is stored", "STORED") : "STORED"}`,
    },
    schema: {
      enumTypes: true,
      materializedViews: true,
      deferrableUniques: true,
      includesInIndexes: true,
      collations: { NOCASE: null, BINARY: "C", areKeywords: false },
      sharedNames: { index: "tables", unique: "tables", primaryKey: "tables" },
      // https://www.postgresql.org/docs/15/hstore.html
      beforeCreate: ({ columns }) =>
        columns.some(({ type }) => holdsHstore(type)) ? ["CREATE EXTENSION IF NOT EXISTS hstore"] : [],
      afterCreate: (table, c) => [...createSearchIndexes(table, c), ...caselessKeys(table, c)],
    },
  };
}
