// What every kind of import needs of the database that it goes into.
import { ALL_DATABASES, type Database } from "../databases/all.js";
import {
  type Backend,
  type Connection,
  describeDatabase,
  type Engine,
  outlineDatabase,
  quoteAlways,
} from "../internal.js";
import type { TableDescription } from "../schema/index.js";
import { ImportError, quoted } from "./errors.js";
import type { Choices } from "./types.js";

/** Few enough parameters for the driver to keep the statement prepared. */
export function rowsPerInsert(width: number): number {
  return Math.max(1, Math.min(500, Math.floor(4000 / width)));
}

/** A database that Aludel can run SQL on. */
export type Target = Database & { readonly backend: Backend };

export const TARGETS = ALL_DATABASES.filter((database: Database) => database.backend !== null) as readonly Target[];

export function targetOf(engine: Engine): Target {
  return TARGETS.find(({ backend }) => backend === engine.backend)!;
}

/** Whether creating or dropping a table commits. */
export function commitsDdl(conn: Connection): boolean {
  return !conn.engine.backend.capabilities.transactionalDdl;
}

export function quotedName(conn: Connection, name: string): string {
  return quoteAlways(name, conn.engine.dialect.rules.syntax);
}

export function findTable(tables: readonly TableDescription[], name: string): TableDescription | undefined {
  return tables.find((table) => table.schema === null && table.name.toLowerCase() === name.toLowerCase());
}

/** Drops a table that is in the way, where the user has asked for that and nothing else is harmed. */
export async function makeRoom(conn: Connection, existing: TableDescription, { ifExists }: Choices): Promise<void> {
  const name = quoted(existing.name);
  if (ifExists !== "replace") throw new ImportError(`The database already has a ${existing.kind} named ${name}.`);
  if (commitsDdl(conn))
    throw new ImportError(`This database could not bring ${name} back after a failure. Drop it first.`);
  // In SQLite, dropping a table deletes its rows first, and that cascades.
  const dependant = (await outlineDatabase(conn)).find(
    (table) => table.name !== existing.name && table.foreignKeys.some((key) => key.targetTable === existing.name),
  );
  if (dependant) throw new ImportError(`${name} cannot be replaced, because ${quoted(dependant.name)} refers to it.`);
  const kind = existing.kind === "virtual table" ? "table" : existing.kind;
  await conn.channel.ask(`DROP ${kind.toUpperCase()} ${quotedName(conn, existing.name)}`, []);
}

/** For SQLite. The engine enforces foreign keys, and most programs that write its files and dumps do not. */
export async function checkKeys(conn: Connection, tables: readonly TableDescription[], advice: string): Promise<void> {
  for (const { name } of tables.filter(({ kind }) => kind === "table")) {
    const { rows } = await conn.channel.ask("SELECT parent FROM pragma_foreign_key_check(?) LIMIT 1", [name]);
    if (rows.length === 0) continue;
    throw new ImportError(`Rows of ${quoted(name)} refer to rows that ${quoted(String(rows[0]![0]))} lacks.${advice}`);
  }
}

/** The tables that the database has now, and did not have `before`. */
export async function tablesSince(conn: Connection, before: readonly TableDescription[]): Promise<TableDescription[]> {
  const known = new Set(before.map(({ name }) => name));
  return (await describeDatabase(conn)).filter(({ name }) => !known.has(name));
}

/** Undoes `work` if it fails, and only that. Where a rollback cannot undo the new tables, they are dropped. */
export async function allOrNothing(
  conn: Connection,
  adds: "rows" | "tables",
  work: () => Promise<void>,
): Promise<void> {
  if (adds === "rows" || !commitsDdl(conn)) return conn.atomically(work);
  const before = await outlineDatabase(conn);
  const ask = (sql: string): Promise<unknown> => conn.channel.ask(sql, []);
  try {
    await work();
  } catch (error) {
    await conn.rollback();
    const { aroundDrops } = conn.engine.backend.importing;
    if (aroundDrops) await ask(aroundDrops.before);
    for (const { name, kind } of await tablesSince(conn, before)) {
      await ask(`DROP ${kind === "view" ? "VIEW" : "TABLE"} ${quotedName(conn, name)}`);
    }
    if (aroundDrops) await ask(aroundDrops.after);
    throw error;
  }
}
