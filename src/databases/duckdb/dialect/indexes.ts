// https://duckdb.org/docs/stable/sql/statements/create_index
import type { Compiler } from "../../../compiler/compiler.js";
import { inTable } from "../../../compiler/render/definitions/column-definitions.js";
import { createIndexHead, indexCondition, indexKeys, indexName } from "../../../compiler/render/definitions/ddl.js";
import { LEFT_OUT, ownSpelling } from "../../../compiler/render/variants.js";
import { rewritten } from "../../../rewrites/notes.js";
import type { ColumnDefinition, IndexDefinition, SchemaExpression, TableNode } from "../../../sql/nodes/index.js";

const ignoresCase = ({ collation }: ColumnDefinition, c: Compiler): boolean =>
  collation?.otherwise === "NOCASE" && ownSpelling(collation, c) === undefined;

/** Its indexes have no order, and only find rows. */
const unordered = (key: SchemaExpression): SchemaExpression =>
  key.kind === "ordering" ? { ...key.operand, variants: key.variants } : key;

/** Its own index finds what a B-tree or a hash would. Another method may come from an extension. */
function methodClause({ using }: IndexDefinition, c: Compiler): string {
  if (!using) return "";
  return /^(btree|hash)$/i.test(using)
    ? rewritten(c, `${using} index`, "it makes its usual kind", "")
    : ` USING ${using}`;
}

export function createIndex(index: IndexDefinition, conditional: boolean, c: Compiler): string {
  const head = `${createIndexHead(index, conditional)}${indexName(index, c)} ON ${c.sourceName(index.table)}`;
  const plain = { ...index, expressions: index.expressions.map(unordered) };
  if (index.expressions.some((key) => unordered(key).kind === "collate")) {
    const message = `DuckDB does not get the index "${index.name}", because it has no index with a collation.`;
    return c.note("unsupported", LEFT_OUT, message, `${head} ${indexKeys(plain, c)}`);
  }
  const method = methodClause(index, c);
  if (!index.where) return `${head}${method} ${indexKeys(plain, c)}`;
  if (!index.unique)
    return rewritten(c, "partial index", "the index holds every row", `${head}${method} ${indexKeys(plain, c)}`);
  const condition = indexCondition(index, c).slice(" WHERE ".length);
  const keys = plain.expressions.map((key) => indexKeys({ ...plain, expressions: [key], include: [] }, c).slice(1, -1));
  const guarded = inTable(index.table, c, () =>
    keys.map((key) => `(CASE WHEN ${condition} THEN ${key} END)`).join(", "),
  );
  return rewritten(c, "partial index", "the keys of the other rows are NULL", `${head} (${guarded})`);
}

/** A key takes no notice of its column's collation, so an index on lower() keeps such keys apart. */
export function caselessKeys(table: TableNode, c: Compiler): string[] {
  const indexed = table.indexes
    .filter(({ unique, where, expressions }) => unique && !where && expressions.every(({ kind }) => kind === "column"))
    .map(({ expressions }) => expressions.flatMap((key) => (key.kind === "column" && key.definition) || []));
  const uniques = table.constraints.flatMap((each) => (each.kind === "unique" ? [each.columns] : []));
  return [table.primaryKey, ...uniques, ...indexed]
    .filter((key) => key.some((column) => ignoresCase(column, c)))
    .flatMap((key) => {
      const name = `${table.name}_${key.map((column) => column.name).join("_")}_nocase_key`;
      // A reflected table declares it.
      if (table.indexes.some((index) => index.name === name)) return [];
      const keys = key.map((column) =>
        ignoresCase(column, c) ? `(lower(${c.quote(column.name)}))` : c.quote(column.name),
      );
      return `CREATE UNIQUE INDEX IF NOT EXISTS ${c.quote(name)} ON ${c.sourceName(table)} (${keys.join(", ")})`;
    });
}
