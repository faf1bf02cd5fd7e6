// Imports a script that was written for another database. This module brings in the parser and the translator.
import type { Database, DatabaseName } from "../../../databases/all.js";
import { type Connection, declareTables, describeDatabase, type Engine, MetaData } from "../../../internal.js";
import {
  type Dump,
  DumpError,
  READINGS,
  readDump,
  settleTables,
  settleViews,
  SqlSyntaxError,
  translatorOf,
} from "../../../internal-translate.js";
import { databaseType, type TableDescription } from "../../../schema/index.js";
import { positionsIn } from "../../../syntax/index.js";
import { allOrNothing, findTable, tablesSince } from "../../destination.js";
import { ImportError } from "../../errors.js";
import type { Pace } from "../../pace.js";
import type { Choices, Imported } from "../../types.js";
import { Creation, firstLine, withExactTypes, withoutRules } from "../creation.js";
import { LeftOut } from "../left-out.js";
import type { ScriptText } from "../script-text.js";
import { type Column, encodingOf } from "./feeds.js";
import { fitColumns } from "./fit.js";
import { Loader } from "./load.js";
import { makeRoomFor } from "./room.js";

type Source = Database<DatabaseName>;

/** Gives the errors of reading and loading their line. */
async function explained<T>(text: string, { title }: Source, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof SqlSyntaxError)
      throw new ImportError(`Line ${cause.line} cannot be read as a script for ${title}: ${cause.reason}.`, { cause });
    if (cause instanceof Error && cause.name === "IntegrityError")
      throw new ImportError(`The script's rows break one of its keys: ${firstLine(cause)}`, { cause });
    if (!(cause instanceof DumpError)) throw cause;
    const { line } = positionsIn(text)(cause.offset);
    const space = cause.message.startsWith(",") ? "" : " ";
    throw new ImportError(`The statement on line ${line}${space}${cause.message}.`, { cause: cause.cause });
  }
}

async function read(text: string, { name }: Source, pace: Pace): Promise<[Dump, warnings: string[]]> {
  const dump = await readDump(text, READINGS[name], pace);
  if (dump.statementCount === 0) throw new ImportError("The script holds no statements.");
  const leftOut = new LeftOut();
  const positionAt = positionsIn(text);
  for (const { reason, what, start } of dump.leftOut) leftOut.add(reason, what, positionAt(start).line);
  return [dump, [...leftOut.warnings, ...dump.warnings]];
}

export interface DumpPreview {
  readonly statementCount: number;
  readonly sample: readonly string[];
  readonly warnings: readonly string[];
}

export function previewDump({ text }: ScriptText, source: Source, pace: Pace): Promise<DumpPreview> {
  return explained(text, source, async () => {
    const [{ statementCount, sample, dropped, steps }, warnings] = await read(text, source, pace);
    if (dropped.length > 0 || steps.some(({ kind }) => kind === "write"))
      warnings.unshift("The script drops tables or changes rows, so it can change or remove what is in the database.");
    return { statementCount, sample: sample.map(({ start, end }) => text.slice(start, end)), warnings };
  });
}

const hasOwnText = ({ name }: Column["type"]): boolean => /^(?:jsonb?|array|hstore|tsvector|custom)$/.test(name);

/** One of the target's own tables. Its columns are read by the types that they have. */
function asPresent(table: TableDescription): TableDescription {
  const columns = table.columns.map((column): Column => {
    const isJson = column.type.name.startsWith("json");
    if (isJson || !hasOwnText(column.type)) return { ...column, portableType: null };
    return column.type.name === "custom" ? column : { ...column, portableType: databaseType(column.declaredType) };
  });
  return { ...table, columns };
}

/** With the types that its values have here. Where `isFilled`, JSON and the like are sent as the text that they are. */
function plainForm(table: TableDescription, isFilled: boolean): TableDescription {
  const columns = table.columns.map((column) => {
    const stored = column.portableType ?? column.type;
    const isText = hasOwnText(stored) || (column.type.name === "custom" && stored.name === "text");
    return { ...column, type: isFilled && isText ? databaseType("") : stored, portableType: null, isUsualType: true };
  });
  return { ...withoutRules({ ...table, columns }), primaryKey: table.primaryKey, extras: [], triggers: [] };
}

function lastKeyOf({ lastKeys }: Dump, { name, columns }: TableDescription): bigint | undefined {
  const numbered = columns.find(({ numbering }) => numbering);
  const last = numbered && (lastKeys.get(name) ?? lastKeys.get(`${name}_${numbered.name}_seq`));
  return last || undefined;
}

async function store(
  conn: Connection,
  dump: Dump,
  script: ScriptText,
  choices: Choices,
  pace: Pace,
): Promise<Imported> {
  const { backend } = conn.engine;
  const { importing } = backend;
  const translator = translatorOf(dump.reading);
  async function declare(tables: readonly TableDescription[]): Promise<MetaData> {
    const metadata = new MetaData();
    await declareTables(tables, metadata, { catalog: { ...backend.catalog, translator: async () => translator } });
    return metadata;
  }

  const found = (await describeDatabase(conn)).filter(({ schema }) => schema === null);
  const isKept = (name: string): boolean => dump.optional.has(name) && !dump.dropped.includes(name);
  const wanted = dump.tables.filter(({ name }) => !(isKept(name) && findTable(found, name)));
  const creates = wanted.map(({ name }) => name);
  const present = (await makeRoomFor(conn, found, { creates, drops: dump.dropped }, choices)).map(asPresent);
  const plainPresent = present.map((table) => plainForm(table, false));

  const created = wanted.filter(({ query }) => query === null);
  const warnings = settleTables(created, plainPresent);
  const encoding = encodingOf(script);
  warnings.push(...(await fitColumns(dump, { created, present }, conn, encoding, (done) => pace(done * 0.2))));
  const known = [...plainPresent, ...created.map((table) => plainForm(table, false))];
  const views = settleViews(
    wanted.filter(({ query }) => query !== null),
    known,
    dump.reading,
  );
  const described = created.map((table) => withExactTypes(table, conn));
  const creation = new Creation(conn, declare, [...described, ...views.views], plainPresent);

  const fillable = present.map((table) => ({ ...table, columns: table.columns.filter((each) => !each.generatedAs) }));
  for await (const table of creation.createTables()) fillable.push(table);
  const destination = {
    conn,
    surroundings: await importing.surroundings(conn),
    tables: [...created, ...present],
    metadata: await declare(known),
    fillable: await declare(fillable.map((table) => ({ ...plainForm(table, true), primaryKey: [] }))),
  };
  const loader = new Loader(dump, destination, encoding, (done) => pace(0.2 + done * 0.75));
  const touchesOthers = dump.steps.some((step) => step.kind === "write" || !creates.includes(step.names[0]!));
  await importing.keepingKeys(conn, () =>
    importing.deferringKeys(conn, touchesOthers ? present : [], () => loader.run()),
  );
  await creation.finish();
  for (const table of [...created, ...present]) {
    const lastKey = lastKeyOf(dump, table);
    if (lastKey !== undefined || loader.filled.has(table.name)) await importing.continueKeys(conn, table.name, lastKey);
  }
  warnings.push(...views.warnings, ...creation.warnings, ...loader.warnings);
  return { tables: await tablesSince(conn, present), rowCount: loader.rowCount, warnings };
}

export function importDump(
  engine: Engine,
  script: ScriptText,
  source: Source,
  choices: Choices,
  pace: Pace,
): Promise<Imported> {
  return explained(script.text, source, async () => {
    const [dump, warnings] = await read(script.text, source, (done) => pace(done * 0.1));
    let imported!: Imported;
    await engine.backend.importing.load(engine, (conn) =>
      allOrNothing(conn, "tables", async () => {
        imported = await store(conn, dump, script, choices, (done) => pace(0.1 + done * 0.9));
        await pace(1);
      }),
    );
    return { ...imported, warnings: [...warnings, ...imported.warnings] };
  });
}
