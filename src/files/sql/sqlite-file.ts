// Looks into a SQLite file, and copies what it holds into another database.
import { type Connection, createEngine, outlineDatabase } from "../../internal.js";
import { type TableDescription, typeName } from "../../schema/index.js";
import { allOrNothing, findTable, makeRoom, quotedName, tablesSince } from "../destination.js";
import { ImportError, messageOf, quoted } from "../errors.js";
import { cellText } from "../export/cell-text.js";
import { SAMPLE_ROWS } from "../limits.js";
import type { Pace } from "../pace.js";
import type { Choices, Imported, TablePreview } from "../types.js";
import { copyDatabase } from "./copy-database.js";
import { copyNatively, lastKeysOf } from "./sqlite-copy.js";

const WRITE_VERSION_AT = 18;

/** What to tell whoever opens these bytes as a database. */
export function sqliteWarnings(bytes: Uint8Array): string[] {
  if (bytes[WRITE_VERSION_AT] !== 2) return [];
  return [
    "The database is in WAL mode. If a -wal file lies beside it, the newest changes are in that file and are missing here. " +
      "Close the programs that use it, or run PRAGMA wal_checkpoint(TRUNCATE), and open it again.",
  ];
}

async function withFile<T>(
  data: Uint8Array,
  use: (file: Connection, tables: TableDescription[]) => Promise<T>,
): Promise<T> {
  const engine = createEngine("sqlite://", { data });
  const unreadable = (error: unknown): never => {
    throw new ImportError(`The SQLite file is damaged or cut short: ${messageOf(error).split("\n")[0]}`, {
      cause: error,
    });
  };
  try {
    const file = await engine.connect().catch(unreadable);
    return await use(file, await outlineDatabase(file).catch(unreadable));
  } finally {
    await engine.dispose();
  }
}

/** Views are not run: one may take for ever. */
async function previewTable(file: Connection, { name, kind, columns }: TableDescription): Promise<TablePreview> {
  const ask = async (sql: string): Promise<unknown[][]> =>
    kind === "view" ? [] : (await file.channel.ask(sql, [])).rows;
  const names = columns.map((column) => quotedName(file, column.name)).join(", ");
  const rows = await ask(`SELECT ${names} FROM ${quotedName(file, name)} LIMIT ${SAMPLE_ROWS}`);
  const [count] = await ask(`SELECT count(*) FROM ${quotedName(file, name)}`);
  return {
    name,
    isView: kind === "view",
    columns: columns.map((column, index) => {
      const type = typeName(column.type);
      return { index, heading: column.name, name: column.name, type, skip: false };
    }),
    sample: rows.map((row) => row.map((cell) => (cell === null ? null : cellText(cell).slice(0, 1000)))),
    rowCount: Number(count?.[0] ?? 0),
  };
}

/** Such as an FTS5 index, whose module sql.js lacks. */
async function unreadableWarnings(file: Connection, tables: readonly TableDescription[]): Promise<string[]> {
  const { rows } = await file.channel.ask("SELECT name FROM pragma_table_list WHERE type IN ('virtual', 'view')", []);
  const known = new Set(tables.flatMap(({ name, fullText }) => (fullText.length > 0 ? [name, `${name}_fts`] : name)));
  const unreadable = rows.map(([name]) => String(name)).filter((name) => !known.has(name));
  return unreadable.map((name) => `${quoted(name)} needs a module or a table that is missing here, and is left out.`);
}

export function previewSqlite(bytes: Uint8Array): Promise<{ tables: TablePreview[]; warnings: string[] }> {
  return withFile(bytes, async (file, described) => {
    const tables: TablePreview[] = [];
    for (const table of described) tables.push(await previewTable(file, table));
    return { tables, warnings: [...sqliteWarnings(bytes), ...(await unreadableWarnings(file, described))] };
  });
}

export function copySqlite(conn: Connection, bytes: Uint8Array, choices: Choices, pace: Pace): Promise<Imported> {
  return withFile(bytes, async (file, tables) => {
    const { importing } = conn.engine.backend;
    const isNative = importing.runsSqliteDefinitions;
    const warnings = [...sqliteWarnings(bytes), ...(await unreadableWarnings(file, tables))];
    let total = 1;
    for (const table of tables) total += (await previewTable(file, table)).rowCount;
    let rowCount = 0;
    const onRows = (count: number): Promise<void> => pace(Math.min((rowCount += count), total - 1) / total);
    let before: TableDescription[] = [];
    await allOrNothing(conn, "tables", async () => {
      // Looked up before any is dropped, as a view is not described once its table is gone.
      const present = await outlineDatabase(conn);
      for (const name of dependantsFirst(tables)) {
        const existing = findTable(present, name);
        if (existing) await makeRoom(conn, existing, choices);
      }
      before = await outlineDatabase(conn);
      await importing.keepingKeys(conn, async () => {
        if (isNative) await copyNatively(file, conn, tables, onRows);
        else warnings.push(...(await copyDatabase(file, conn, { onRows })));
      });
      const lastKeys = await lastKeysOf(file);
      for (const { name, kind } of tables)
        if (kind === "table") await importing.continueKeys(conn, name, lastKeys.get(name));
      await pace(1);
    });
    return { tables: await tablesSince(conn, before), rowCount, warnings };
  });
}

function dependantsFirst(tables: readonly TableDescription[]): string[] {
  const seen = new Set<string>();
  const visit = (name: string): string[] => {
    if (seen.has(name)) return [];
    seen.add(name);
    const dependants = tables.filter(({ foreignKeys }) => foreignKeys.some((key) => key.targetTable === name));
    return [...dependants.flatMap((table) => visit(table.name)), name];
  };
  return tables.flatMap(({ name }) => visit(name));
}
