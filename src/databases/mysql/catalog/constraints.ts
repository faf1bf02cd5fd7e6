import {
  groupRows,
  type IndexKeyDescription,
  keyAction,
  plainIndex,
  plainKey,
  type TableDescription,
} from "../../../schema/description.js";
import { expressionSql, type Listing, quoted, SCHEMA } from "./queries.js";

export async function readChecks(listing: Listing): Promise<void> {
  const { ask, schema, tables, isMariaDb } = listing;
  const rows = await ask<[string, string, string, string]>(
    isMariaDb
      ? `SELECT table_name, constraint_name, check_clause, 'YES' FROM information_schema.check_constraints
         WHERE constraint_schema = ${SCHEMA}`
      : `SELECT t.table_name, t.constraint_name, CAST(k.check_clause AS CHAR), t.enforced
         FROM information_schema.table_constraints t
         JOIN information_schema.check_constraints k USING (constraint_schema, constraint_name)
         WHERE t.constraint_schema = ${SCHEMA} AND t.constraint_type = 'CHECK'`,
    [schema],
  );
  rows.sort((a, b) => a[1].localeCompare(b[1], "en", { numeric: true }));
  for (const [tableName, name, clause, enforced] of rows) {
    const table = tables.get(tableName);
    const sql = expressionSql(clause, listing);
    if (enforced === "YES") table?.checks.push({ name, sql });
    else {
      const statement = `ALTER TABLE ${quoted(tableName)} ADD CONSTRAINT ${quoted(name)} CHECK (${sql}) NOT ENFORCED`;
      table?.extras.push({ what: `the check "${name}", which is not enforced`, sql: statement });
    }
  }
}

export async function readForeignKeys({ ask, schema, tables }: Listing): Promise<void> {
  type Row = [string, string, string, string | null, string, string, string, string];
  const rows = await ask<Row>(
    `SELECT k.table_name, k.constraint_name, k.column_name, nullif(k.referenced_table_schema, database()),
       k.referenced_table_name, k.referenced_column_name, r.delete_rule, r.update_rule
     FROM information_schema.key_column_usage k
     JOIN information_schema.referential_constraints r
       ON r.table_name = k.table_name AND r.constraint_name = k.constraint_name
     WHERE k.table_schema = ${SCHEMA} AND r.constraint_schema = ${SCHEMA}
       AND k.referenced_table_name IS NOT NULL
     ORDER BY k.constraint_name, k.ordinal_position`,
    [schema, schema],
  );
  for (const group of groupRows(rows, 2)) {
    const [table, name, , targetSchema, targetTable, , onDelete, onUpdate] = group[0];
    // InnoDB has one meaning for RESTRICT and NO ACTION, and reports either where nothing was said.
    tables.get(table)?.foreignKeys.push({
      name,
      columns: group.map((row) => row[2]),
      targetSchema,
      targetTable,
      targetColumns: group.map((row) => row[5]),
      onDelete: onDelete === "RESTRICT" ? null : keyAction(onDelete),
      onUpdate: onUpdate === "RESTRICT" ? null : keyAction(onUpdate),
      initially: null,
    });
  }
}

type IndexRow = [string, string, number, string, string | null, number | null, string | null, string | null];

function keyOf([, , , , column, length, order, expression]: IndexRow, listing: Listing): IndexKeyDescription {
  const sql = column === null ? expressionSql(expression!, listing) : null;
  const descending = order === "D";
  const key = column === null ? `(${sql})` : quoted(column) + (length === null ? "" : `(${length})`);
  return {
    ...plainKey(column),
    sql,
    descending,
    length: length === null ? null : Number(length),
    written: descending ? `${key} DESC` : key,
  };
}

/** The server indexes a foreign key by itself, under the key's name or its first column's. */
function servesForeignKey(
  { foreignKeys }: TableDescription,
  name: string,
  columns: readonly string[],
  isNameless: boolean,
): boolean {
  return foreignKeys.some((key) => (isNameless || key.name === name) && key.columns.join("\0") === columns.join("\0"));
}

export async function readIndexes(listing: Listing): Promise<void> {
  const { ask, schema, tables, isMariaDb } = listing;
  const rows = await ask<IndexRow>(
    `SELECT table_name, index_name, non_unique, index_type, column_name, sub_part, collation,
       ${isMariaDb ? "NULL" : "CAST(expression AS CHAR)"}
     FROM information_schema.statistics WHERE table_schema = ${SCHEMA} ORDER BY index_name, seq_in_index`,
    [schema],
  );
  for (const group of groupRows(rows, 2)) {
    const [tableName, name, nonUnique, type] = group[0];
    const table = tables.get(tableName);
    if (!table) continue;
    const keys = group.map((row) => keyOf(row, listing));
    const columns = keys.flatMap(({ column }) => column ?? []);
    const isPlain = keys.every(({ column, length, descending }) => column !== null && length === null && !descending);
    // The server names the index of a nameless constraint after its first column.
    const isNameless = name === columns[0] || name.replace(/_\d+$/, "") === columns[0];
    if (name === "PRIMARY") table.primaryKey.push(...columns);
    else if (type === "FULLTEXT" && columns.length === 1) table.fullText.push(...columns);
    else if (type === "FULLTEXT" || type === "SPATIAL") {
      const sql = `CREATE ${type} INDEX ${quoted(name)} ON ${quoted(tableName)} (${columns.map(quoted).join(", ")})`;
      table.extras.push({ what: `the index "${name}"`, sql });
    } else if (isPlain && isNameless && nonUnique === 0) {
      table.uniques.push({ name, columns, initially: null });
      if (name === columns[0]) table.automaticNames.push(name);
    } else if (!isPlain || nonUnique === 0 || !servesForeignKey(table, name, columns, isNameless))
      table.indexes.push(plainIndex(name, keys, nonUnique === 0));
  }
}
