import { exportDdl, exportRows, findTable } from "../../../files/index.js";
import { createEngine, MetaData } from "../../../index.js";
import { outlineDatabase } from "../../../internal.js";
import { sortedOrder } from "../../common/sort.js";
import { BUILT_IN_DATABASE } from "../../protocol/databases.js";
import { LIMITS } from "../../protocol/limits.js";
import type { Cell, Sort } from "../../protocol/messages.js";
import {
  ddlJob,
  keepJob,
  MAX_EXPORT_LENGTH,
  MAX_SORTED_ROWS,
  rowsJob,
  snapshotJob,
} from "../../protocol/transfer-jobs.js";
import type { ExportedRows, RowsRequest } from "../../protocol/transfer-jobs.js";
import { HOSTS } from "../hosts/all.js";
import { mergeMetaData } from "../hosts/declared.js";
import { toCell } from "../report/outcomes.js";
import { DIALECT_OF } from "../report/render.js";
import type { Committed } from "../run/commits.js";
import { errorOf, handleJob } from "./handler.js";

type Row = readonly unknown[];
type Rows = Iterable<Row> | AsyncIterable<Row>;

const OTHER_PATH = "The code took another path this time, and did not run that statement.";

export const snapshotHandler = handleJob(snapshotJob, async (request, { run }) => {
  let database: Uint8Array = new Uint8Array();
  const failure = await run(request, { onSnapshot: (bytes) => (database = bytes) });
  if (failure) throw errorOf(failure);
  return database;
});

export const keepHandler = handleJob(keepJob, async (request, { run }) => {
  let committed!: Committed;
  let names: string[] = [];
  const failure = await run(request, {
    onCommitted(value, declared) {
      committed = value;
      names = [...mergeMetaData(declared).tables.keys()];
    },
  });
  if (failure) throw errorOf(failure);
  return { ...committed, dropped: committed.database ? await absentFrom(committed.database, names) : [] };
});

export const rowsHandler = handleJob(rowsJob, async (request, { run }) => {
  const { index, keys } = request;
  let exported: ExportedRows | undefined;
  let taken: Iterable<Row> | undefined;
  const failure = await run(request.run, {
    wanted: {
      index,
      async stream(conn, statement) {
        exported = await writeRows(tuplesOf(conn.stream(statement) as AsyncIterable<object>, keys), request);
      },
      take: (result) => (taken = result.keys.join() === keys.join() ? result.tuples() : undefined),
    },
  });
  if (taken) exported = await writeRows(taken, request);
  if (exported) return exported;
  throw failure ? errorOf(failure) : new Error(OTHER_PATH);
});

export const ddlHandler = handleJob(ddlJob, ({ schema, dialect }, { withDatabase }) =>
  withDatabase(schema, async ({ engine, declared, failure }) => {
    if (failure) throw errorOf(failure);
    // What schema.ts declares says more than what SQLite remembers, so it serves wherever the two agree.
    const { diffSchema } = await import("../../../migrate.js");
    for (const { table } of await diffSchema(engine, mergeMetaData(declared))) {
      for (const { tables } of declared) tables.delete(table);
    }
    const [first = new MetaData(), ...others] = declared;
    await first.reflect(engine);
    for (const name of others.flatMap(({ tables }) => [...tables.keys()])) first.tables.delete(name);
    return exportDdl([first, ...others], DIALECT_OF[dialect]);
  }),
);

async function absentFrom(database: Uint8Array, tables: readonly string[]): Promise<string[]> {
  const engine = createEngine(HOSTS[BUILT_IN_DATABASE].url, { data: database.slice() });
  const present = await outlineDatabase(engine).finally(() => engine.dispose());
  return tables.filter((name) => !findTable(present, name));
}

async function* tuplesOf(rows: AsyncIterable<object>, keys: readonly string[]): AsyncIterable<Row> {
  for await (const row of rows) {
    if (!keys.every((key) => key in row)) throw new Error(OTHER_PATH);
    yield keys.map((key) => Reflect.get(row, key));
  }
}

async function writeRows(rows: Rows, { keys, sort, format }: RowsRequest): Promise<ExportedRows> {
  const first: Cell[][] = [];
  let capped = false;
  async function* noted(): AsyncIterable<Row> {
    for await (const row of rows) {
      if (first.length < LIMITS.rows) first.push(row.map(toCell));
      else capped = true;
      yield row;
    }
  }
  const pieces = await collect(exportRows(format, sort ? await sorted(noted(), sort) : noted(), keys));
  return { pieces, first, capped };
}

async function sorted(rows: Rows, { column, direction }: Sort): Promise<Row[]> {
  const all: Row[] = [];
  for await (const row of rows) {
    if (all.push(row) <= MAX_SORTED_ROWS) continue;
    const limit = MAX_SORTED_ROWS.toLocaleString("en");
    throw new Error(`No more than ${limit} can be sorted as the grid is. Sort them in the query instead.`);
  }
  const cells = all.map((row) => [toCell(row[column])]);
  return sortedOrder(cells, { column: 0, direction }).map((position) => all[position]!);
}

async function collect(pieces: AsyncIterable<string>): Promise<string[]> {
  const all: string[] = [];
  let length = 0;
  for await (const piece of pieces) {
    length += piece.length;
    if (length > MAX_EXPORT_LENGTH) throw new Error(`They come to more than ${MAX_EXPORT_LENGTH / 1e6} MB.`);
    all.push(piece);
  }
  return all;
}
