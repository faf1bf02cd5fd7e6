// An import works on the worker's copy of the database, so that ending the worker undoes an import.
import {
  addToSchema,
  DataFile,
  findTable,
  quotedName,
  type Control,
  type Preview,
  type Progress,
} from "../../../files/index.js";
import { createEngine, type Engine } from "../../../index.js";
import { describeDatabase, outlineDatabase, schemaTranslator } from "../../../internal.js";
import { EMPTY_SCHEMA } from "../../common/sample-schema.js";
import {
  importJob,
  type ImportRequest,
  type Previewed,
  type Source,
  type Stored,
} from "../../protocol/transfer-jobs.js";
import { handleJob, type JobContext } from "./handler.js";

type Context = JobContext<Progress>;

/** Where a SQLite file's header says whether it is in WAL mode. */
const FILE_VERSIONS_AT = 18;

let opened: { readonly id: string; readonly file: DataFile } | undefined;

export const importHandler = handleJob(importJob, async (request, context) => {
  const control: Control = {
    onProgress(progress) {
      context.restartClock();
      context.progress(progress);
    },
  };
  const file = await open(request.source);
  const preview = await file.preview(request.choices, control);
  if (request.step === "preview") {
    const clashes = await context.withDatabase(request.schema, ({ engine }) => clashesOf(preview, engine));
    return { kind: "preview" as const, preview, clashes };
  }
  if (!request.intoNewWorkspace) return storeInWorkspace(file, preview, request, context, control);
  if (preview.format === "sqlite") return adopt(request.source, preview);
  const engine = createEngine("sqlite://");
  return store(file, preview, { ...request, schema: "" }, control, engine, () => engine.export());
});

async function open({ id, name, content }: Source): Promise<DataFile> {
  if (opened?.id !== id) {
    opened = { id, file: new DataFile(name, typeof content === "string" ? content : await bytesOf(content)) };
  }
  return opened.file;
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  const buffer = await blob.arrayBuffer().catch((cause: unknown) => {
    throw new Error("The file could not be read. It may be a folder, or have changed since it was chosen.", { cause });
  });
  return new Uint8Array(buffer);
}

function clashesOf({ tables }: Preview, engine: Engine): Promise<Previewed["clashes"]> {
  return engine.connect(async (conn) => {
    const present = await outlineDatabase(conn);
    const clashes: Previewed["clashes"] = [];
    for (const { name, kind } of tables.flatMap((table) => findTable(present, table.name) ?? [])) {
      const anyRow = `SELECT 1 FROM ${quotedName(conn, name)} LIMIT 1`;
      clashes.push({ name, isEmpty: kind === "table" && (await conn.channel.ask(anyRow, [])).rows.length === 0 });
    }
    return clashes;
  });
}

async function storeInWorkspace(
  file: DataFile,
  preview: Preview,
  request: ImportRequest,
  context: Context,
  control: Control,
): Promise<Stored> {
  const attempt = (declarations: string): Promise<Stored> =>
    context.withDatabase(declarations, ({ engine, snapshot }) =>
      store(file, preview, request, control, engine, snapshot),
    );
  // A table that is only declared follows schema.ts, and a stored one no longer does. So none is stored without need.
  if (request.choices.ifExists === "append") return attempt(request.schema);
  return attempt("").catch((error: Error) => {
    if (preview.format === "sql" && error.message.includes("no such table")) return attempt(request.schema);
    throw error;
  });
}

async function store(
  file: DataFile,
  preview: Preview,
  { choices, schema }: ImportRequest,
  control: Control,
  engine: Engine,
  snapshot: () => Promise<Uint8Array>,
): Promise<Stored> {
  const { tables, rowCount, warnings } = await file.importInto(engine, choices, control);
  return {
    kind: "stored",
    database: await snapshot(),
    schema: addToSchema(schema, tables, await schemaTranslator(engine, tables)) || EMPTY_SCHEMA,
    tables: (tables.length > 0 ? tables : preview.tables).map(({ name }) => name),
    rowCount,
    warnings: [...warnings],
  };
}

/** Takes a SQLite file as it is, with all that a copy of its tables would leave behind. */
async function adopt({ content }: Source, { tables, warnings }: Preview): Promise<Stored> {
  const database = await bytesOf(content as Blob);
  // Out of WAL mode, so that all that is written later is in this one file.
  database.fill(1, FILE_VERSIONS_AT, FILE_VERSIONS_AT + 2);
  const engine = createEngine("sqlite://", { data: database.slice() });
  const described = await describeDatabase(engine);
  return {
    kind: "stored",
    database,
    schema: addToSchema("", described, await schemaTranslator(engine, described)) || EMPTY_SCHEMA,
    tables: tables.map(({ name }) => name),
    rowCount: tables.reduce((sum, { rowCount }) => sum + rowCount, 0),
    warnings: [...warnings],
  };
}
