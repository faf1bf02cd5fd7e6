// What SQLite knows only from the text of each CREATE statement. https://www.sqlite.org/schematab.html
import type { Ask, TableDescription } from "../../../schema/description.js";
import type { Translator } from "../../../schema/translator.js";

type Row = [type: string, name: string, table: string, sql: string];

// A CREATE TABLE without these words says nothing that the pragmas do not.
const SAYS_MORE = /\b(check|constraint|collate|deferrable|as|autoincrement|without|strict|conflict)\b/i;

const same = (a: readonly string[], b: readonly string[]): boolean =>
  a.join("\0").toLowerCase() === b.join("\0").toLowerCase();

function unread(table: TableDescription, sql: string): void {
  table.extras.push({ what: `checks, collations and generated columns that could not be read from ${sql}`, sql: null });
}

function addWritten(table: TableDescription, written: TableDescription): void {
  for (const [position, column] of table.columns.entries()) {
    const { collation, generatedAs, numbering } = written.columns[position] ?? column;
    const isRowId = column.numbering !== null && !/without/i.test(written.suffix ?? "");
    table.columns[position] = { ...column, collation, generatedAs, numbering: isRowId ? (numbering ?? "plain") : null };
  }
  const keys = [...written.foreignKeys];
  for (const [position, key] of table.foreignKeys.entries()) {
    const at = keys.findIndex((each) => same(each.columns, key.columns) && same([each.targetTable], [key.targetTable]));
    const [found] = at === -1 ? [] : keys.splice(at, 1);
    if (found) table.foreignKeys[position] = { ...key, name: found.name, initially: found.initially };
  }
  for (const [position, unique] of table.uniques.entries())
    table.uniques[position] = {
      ...unique,
      name: written.uniques.find((each) => same(each.columns, unique.columns))?.name ?? null,
    };
  table.primaryKeyName = written.primaryKeyName;
  table.suffix = written.suffix;
  table.checks.push(...written.checks);
  table.extras.push(...written.extras);
  // A UNIQUE with collations of its own is described as an index.
  for (const index of written.indexes) {
    const at = table.uniques.findIndex(({ columns }) =>
      same(
        columns,
        index.keys.map(({ column }) => column ?? ""),
      ),
    );
    if (at !== -1) table.uniques.splice(at, 1);
    table.indexes.push(index);
  }
}

async function addIndex(
  table: TableDescription,
  name: string,
  sql: string,
  load: () => Promise<Translator>,
): Promise<void> {
  if (table.indexes.some((index) => index.name === name) && !/\b(collate|desc)\b/i.test(sql)) return;
  const index = (await load()).describeIndex(sql);
  const others = table.indexes.filter((each) => each.name !== name);
  const spelt = (column: string | null): string | null =>
    table.columns.find((each) => column !== null && same([each.name], [column]))?.name ?? null;
  if (!index || index.keys.some(({ column }) => column !== null && spelt(column) === null))
    table.extras.push({ what: `the index "${name}"`, sql });
  else
    others.push({
      ...index,
      name,
      keys: index.keys.map((key) => ({
        ...key,
        column: spelt(key.column),
        written: key.sql === null && key.collation === null ? null : key.written,
      })),
    });
  table.indexes.splice(0, Infinity, ...others.toSorted((a, b) => (a.name < b.name ? -1 : 1)));
}

async function addQuery(view: TableDescription, sql: string, load: () => Promise<Translator>): Promise<void> {
  const written = (await load()).describeTable(sql);
  const start = /\bAS\b\s*(?=\(*\s*(SELECT|WITH|VALUES)\b)/i.exec(sql);
  view.query = written?.query ?? (start && sql.slice(start.index + start[0].length));
  view.listsColumns = written?.listsColumns ?? /\)\s*$/.test(sql.slice(0, start?.index));
  if (view.query === null) view.extras.push({ what: `the query that could not be read from ${sql}`, sql: null });
}

export async function addDefinitions(
  ask: Ask,
  tables: readonly TableDescription[],
  load: () => Promise<Translator>,
): Promise<void> {
  const byName = new Map(tables.map((table) => [table.name.toLowerCase(), table]));
  const rows = await ask<Row>(
    "SELECT type, name, tbl_name, sql FROM sqlite_master WHERE sql NOT NULL ORDER BY name",
    [],
  );
  for (const [type, name, owner, sql] of rows) {
    const table = byName.get(owner.toLowerCase());
    if (!table) continue;
    if (type === "index") await addIndex(table, name, sql, load);
    else if (type === "view") await addQuery(table, sql, load);
    else if (type === "trigger") {
      if (table.fullText.length === 0 || !name.startsWith(`${table.name}_fts_`)) table.triggers.push({ name, sql });
    } else if (table.kind === "virtual table") table.extras.push({ what: `the module of ${sql}`, sql: null });
    else if (SAYS_MORE.test(sql)) {
      const written = (await load()).describeTable(sql);
      if (written?.columns.length === table.columns.length) addWritten(table, written);
      else unread(table, sql);
    }
  }
}
