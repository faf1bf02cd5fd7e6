// The table in which a database records its migrations. docs/formats.md describes it.
import { type Connection, MetaData, t } from "../../index.js";
import { RECORD_TABLE } from "../../migrate/model.js";
import { type MigrationFile, numberOf } from "./files.js";

const FORMAT = 1;

const metadata = new MetaData();
const records = metadata.table(RECORD_TABLE, {
  name: t.string(255).primaryKey(),
  checksum: t.string(64).notNull(),
  statementsDone: t.integer().named("statements_done"),
  appliedAt: t.dateTime().notNull().named("applied_at"),
  format: t.integer().notNull(),
});

export interface MigrationRecord {
  readonly name: string;
  /** Of the file, or of the statements that are done. */
  readonly checksum: string;
  /** Null once all are. */
  readonly statementsDone: number | null;
  readonly appliedAt: Date;
}

export interface History {
  readonly records: readonly MigrationRecord[];
  /** The files that are still to run. The first may be partly done. */
  readonly pending: readonly MigrationFile[];
  /** What is wrong, by the migration's name. */
  readonly problems: ReadonlyMap<string, { readonly state: string; readonly message: string }>;
}

export function createRecordTable(conn: Connection): Promise<void> {
  return metadata.createAll(conn);
}

export async function readRecords(conn: Connection): Promise<MigrationRecord[]> {
  const { catalog, ask } = conn.schemaAccess();
  if (!(await catalog.relations(ask, null)).some(({ name }) => name === RECORD_TABLE)) return [];
  const formats = await ask<[number]>(`SELECT max(format) FROM ${RECORD_TABLE}`, []);
  if (formats[0]![0] > FORMAT)
    throw new Error(`${RECORD_TABLE} has format ${formats[0]![0]}, which needs a newer Aludel.`);
  const rows = (await conn.execute(records.select())).all();
  return rows.toSorted((a, b) => numberOf(a.name) - numberOf(b.name));
}

export async function writeRecord(
  conn: Connection,
  name: string,
  checksum: string,
  statementsDone: number | null,
): Promise<void> {
  const values = { checksum, statementsDone, appliedAt: new Date(), format: FORMAT };
  const { rowCount } = await conn.execute(records.update().values(values).where(records.c.name.eq(name)));
  if (rowCount === 0) await conn.execute(records.insert().values({ name, ...values }));
}

export async function readHistory(conn: Connection, files: readonly MigrationFile[]): Promise<History> {
  const found = await readRecords(conn);
  const problems = new Map<string, { state: string; message: string }>();
  for (const { name, checksum, statementsDone } of found) {
    const file = files.find((each) => each.name === name);
    if (!file)
      problems.set(name, { state: "missing", message: `${name} has run, but its file is missing. Put it back.` });
    else if (statementsDone === null && file.checksum !== checksum) {
      const message = `${name} was edited after it ran. Put it back as it was, and make the change in a new migration.`;
      problems.set(name, { state: "edited", message });
    }
  }
  const isDone = (file: MigrationFile): boolean =>
    found.some(({ name, statementsDone }) => name === file.name && statementsDone === null);
  const pending = files.filter((file) => !isDone(file));
  const last = found.at(-1);
  for (const { name } of pending.filter(({ number }) => last && number < numberOf(last.name))) {
    const message = `${name} has not run, but the later ${last!.name} has. Give it the next free number.`;
    problems.set(name, { state: "out of order", message });
  }
  return { records: found, pending, problems };
}

export function refuseProblems({ problems }: History): void {
  if (problems.size > 0) throw new Error([...problems.values()].map(({ message }) => message).join("\n"));
}
