import { type Ask, plainColumn } from "../../../schema/description.js";
import { unquoted } from "../../../syntax/lexer.js";
import { readDuckdbType } from "../type-names.js";
import { firstList, IN_SCHEMA, outerTokens, type Tables, withoutParentheses } from "./queries.js";
import { sequenceLiteral } from "./sequences.js";

type Row = [table: string, name: string, type: string, nullable: boolean, fill: string | null, isGenerated: boolean];

/** Only a table's CREATE statement tells its columns' collations. They are in the order of its columns. */
function collationsIn(sql: string): (string | null)[] {
  return firstList(sql).map((definition) => {
    const tokens = outerTokens(definition).slice(1);
    const at = tokens.findIndex(({ text }) => text === "COLLATE");
    if (at === -1) return null;
    let name = unquoted(tokens[at + 1]!);
    for (let dot = at + 2; tokens[dot]?.text === "."; dot += 2) name += `.${unquoted(tokens[dot + 1]!)}`;
    return name;
  });
}

/** The catalog wraps a generated column's expression in a cast to its type. */
function generation(sql: string): string {
  const [cast] = sql.startsWith("CAST(") && outerTokens(sql).length === 3 ? firstList(sql) : [];
  const end = cast && outerTokens(cast).findLast(({ text }) => text === "AS");
  return withoutParentheses(end ? cast.slice(0, end.start).trim() : sql);
}

/** `definitions` has each table's CREATE statement. */
export async function readColumns(
  ask: Ask,
  schema: string | null,
  tables: Tables,
  definitions: ReadonlyMap<string, string>,
): Promise<void> {
  const rows = await ask<Row>(
    `SELECT table_name, column_name, data_type, is_nullable, column_default, is_generated
     FROM duckdb_columns() WHERE ${IN_SCHEMA} ORDER BY column_index`,
    [schema],
  );
  const collated = [...definitions].filter(([, sql]) => sql.includes(" COLLATE "));
  const collations = new Map(collated.map(([table, sql]) => [table, collationsIn(sql)]));
  for (const [tableName, name, type, nullable, fill, isGenerated] of rows) {
    const table = tables.get(tableName);
    const isNumbered = sequenceLiteral(fill) !== null;
    const hasDefault = fill !== null && fill !== "NULL" && !isGenerated && !isNumbered;
    table?.columns.push({
      ...plainColumn(name, readDuckdbType(type), type),
      nullable,
      serverDefault: hasDefault ? fill : null,
      numbering: isNumbered ? "plain" : null,
      generatedAs: isGenerated ? { sql: generation(fill!), stored: false } : null,
      collation: collations.get(tableName)?.[table.columns.length] ?? null,
    });
  }
}
