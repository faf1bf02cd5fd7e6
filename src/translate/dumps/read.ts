// One pass over a script, which finds what it makes and where its rows are.
import { plainColumn, type TableDescription } from "../../schema/description.js";
import { typeReading } from "../../schema/declared-type.js";
import { UNKNOWN } from "../../sql/types/sql-type.js";
import { type CopyIn, type ScriptEntry, ScriptReader } from "../../syntax/parser/script-reader.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { constantText } from "../definitions/defaults.js";
import { addIndex, addType, settleKey } from "../definitions/describe.js";
import { typeGeneratedColumns } from "../definitions/index.js";
import type { Reading } from "../reading.js";
import { Translation } from "../translation.js";
import { alter, bareName, type DumpTable, nextKeyIn } from "./alter.js";
import { type Dump, DumpError, type LeftOut, type RowBlock, type WriteStep } from "./dump.js";
import { ABOUT_DATABASE, ABOUT_USERS, firstWords, reasonToLeaveOut } from "./others.js";
import { grammarWith } from "./rows.js";
import type { Settings } from "./rules.js";
import { DumpTables, type TableName } from "./tables.js";

const SAMPLE_SIZE = 20;
const CHOOSES = /^(?:USE|\\c|\\connect)\s+(?:-reuse-previous=on\s+)?["`[]?(.*?)["`\]]?;?$/i;
const ATTACHES = /^ATTACH\s+PARTITION\s+/i;
/** These only switch checks off and on around the rows, or tune the storage. */
const HARMLESS =
  /^(?:(?:ENABLE|DISABLE)\s+TRIGGER|REPLICA\b|SET\s*\(|ALTER\s+(?:COLUMN\s+)?\S+\s+SET\s+(?:STATISTICS|STORAGE))/i;
const RUNS_PAST_GO = /^(?:SET|USE)\s[^']*?\nGO[ \t]*\r?\n/i;
const ON_OTHER_TABLE = "changes a table that the script does not create";

interface Destination {
  readonly name: TableName;
  readonly table: DumpTable | undefined;
}

function isPlainInsert({ source, or, onConflict, opaqueClauses, with: tables }: Syntax.Insert): boolean {
  const hasClauses = or !== null || onConflict.length > 0 || opaqueClauses.length > 0 || tables !== null;
  return source?.kind === "values" && source.rows.length === 0 && source.limit === null && !hasClauses;
}

class DumpReader {
  statementCount = 0;
  private readonly source: Translation;
  private readonly tables: DumpTables;
  private settings: Settings;
  private steps: (RowBlock | WriteStep)[] = [];
  private readonly destinations = new Map<RowBlock, Destination>();
  /** The text before VALUES of the INSERT that was read last. */
  private lastHead = "";
  private readonly dropped: TableName[] = [];
  private readonly lastKeys = new Map<string, bigint>();
  private readonly leftOut: LeftOut[] = [];
  private readonly sample: Syntax.Span[] = [];

  constructor(
    private readonly text: string,
    private readonly reading: Reading,
    private readonly script: ScriptReader,
  ) {
    this.source = new Translation(text, reading);
    this.tables = new DumpTables(this.source);
    const { backslashEscapes } = reading.grammar.lexicalRules;
    const { zeroTakesNumber } = reading.dumps;
    this.settings = { backslashEscapes, zeroTakesNumber, literalOrder: reading.dates.literalOrder, schema: null };
  }

  add({ syntax, isConditional }: ScriptEntry): void {
    if (this.statementCount++ < SAMPLE_SIZE) this.sample.push({ start: syntax.start, end: syntax.end });
    if (syntax.kind !== "insert") this.lastHead = "";
    switch (syntax.kind) {
      case "createTable":
        return this.tables.addTable(syntax, syntax.ifNotExists || isConditional);
      case "createView":
        return this.tables.addView(syntax);
      case "createEnum":
      case "createDomain":
        return addType(syntax, this.source);
      case "createIndex": {
        const table = this.tables.find(this.tables.nameOf(syntax.table));
        return table ? addIndex(table.description, syntax, this.source) : this.leaveOut(ON_OTHER_TABLE, syntax);
      }
      case "alterTable":
        return this.alterTable(syntax);
      case "drop":
        return this.drop(syntax);
      case "select":
      case "setOperation":
      case "values":
        return this.query(syntax);
      case "transaction":
        if (syntax.action === "ROLLBACK" && !isConditional)
          throw new DumpError("rolls the script's work back. Remove it, or the work that it undoes", syntax);
        return;
      case "opaque":
        return this.other(syntax);
      case "unreadable":
        return this.leaveOut("could not be read", syntax);
      default:
        if (isConditional) throw new DumpError("changes rows inside an IF, whose condition cannot be tested", syntax);
        return this.write(syntax);
    }
  }

  finish(): Dump {
    const { tables, text, reading, steps, leftOut, statementCount, sample, lastKeys } = this;
    const dropped = this.dropped.map(({ name }) => name);
    tables.flatten();
    for (const [block, { name, table }] of this.destinations) block.names = tables.namesOf(name, table);
    for (const step of steps) if (step.kind === "write") step.sql = tables.withFlatNames(step.sql);
    const kept = tables.all.filter(({ partitionOf }) => !partitionOf);
    const firstKeys = new Map<string, bigint>();
    for (const table of kept) {
      const { description, firstKey, sequence } = table;
      const lastKey = lastKeys.get(sequence ?? "") ?? table.lastKey;
      if (firstKey !== null) firstKeys.set(description.name, firstKey);
      if (lastKey !== null) lastKeys.set(description.name, lastKey);
      this.complete(description);
      const partitions = tables.all.filter(({ partitionOf }) => partitionOf === table).length;
      if (partitions > 0) {
        const rest = "Their own keys, checks and indexes are left out.";
        tables.warnings.push(`"${description.name}" is one table, with the rows of all its partitions. ${rest}`);
      }
    }
    return {
      text,
      reading,
      dropped,
      steps,
      firstKeys,
      lastKeys,
      leftOut,
      statementCount,
      sample,
      tables: kept.map(({ description }) => description),
      optional: new Set(kept.filter(({ isOptional }) => isOptional).map(({ description }) => description.name)),
      warnings: tables.warnings,
    };
  }

  private complete(table: TableDescription): void {
    if (table.query === null) {
      settleKey(table, this.source);
      return typeGeneratedColumns(table, this.source);
    }
    const listed = this.tables.columnsOfViews.get(table.query)!;
    table.columns.push(...listed.map((name) => plainColumn(name, typeReading(UNKNOWN, true), "")));
    table.query = this.tables.withFlatNames(table.query);
  }

  private leaveOut(reason: string, span: Syntax.Span): void {
    const what = firstWords(this.source.textOf(span), this.reading.grammar.lexicalRules);
    this.leftOut.push({ reason, what, start: span.start });
  }

  private write(syntax: Syntax.Write | Syntax.Truncate | CopyIn): void {
    const { start } = syntax;
    if (syntax.kind === "copy") return this.rows(syntax, syntax.table, syntax.rows);
    if (syntax.kind === "insert" && isPlainInsert(syntax)) {
      const offset = syntax.source!.start;
      const head = this.text.slice(start, offset);
      if (head === this.lastHead) ((this.steps.at(-1) as RowBlock).source as number[]).push(offset);
      else this.rows(syntax, syntax.target.table, [offset]);
      this.lastHead = head;
      return;
    }
    this.lastHead = "";
    if (syntax.kind === "insert") this.tables.nameOf(syntax.target.table);
    if (syntax.kind !== "truncate") this.steps.push({ kind: "write", start, sql: this.source.textOf(syntax) });
    for (const name of syntax.kind === "truncate" ? syntax.tables : []) {
      const table = this.tables.find(this.tables.nameOf(name));
      if (table?.hasRows !== false)
        this.steps.push({ kind: "write", start, sql: `DELETE FROM ${this.source.textOf(name)}` });
    }
  }

  private rows(syntax: Syntax.Insert | CopyIn, written: Syntax.QualifiedName, source: RowBlock["source"]): void {
    const name = this.tables.nameOf(written);
    const table = this.tables.find(name);
    const isUnlisted = syntax.columns.length === 0;
    const columns = isUnlisted
      ? (table?.description.columns.map((column) => column.name) ?? null)
      : syntax.columns.map((column) => this.source.spell(column));
    const { settings } = this;
    const block: RowBlock = { kind: "rows", start: syntax.start, names: [], columns, isUnlisted, settings, source };
    if (table) table.hasRows = true;
    this.steps.push(block);
    this.destinations.set(block, { name, table });
  }

  private alterTable(syntax: Syntax.AlterTable): void {
    const name = this.tables.nameOf(syntax.table);
    const table = this.tables.find(name);
    for (const action of syntax.actions) {
      const text = this.source.textOf(action);
      if (action.kind === "setOption" && action.option.name === "OWNER TO") this.leaveOut(ABOUT_USERS, syntax);
      else if (action.kind === "opaque" && table && ATTACHES.test(text)) {
        const partition = this.tables.findWritten(text.replace(ATTACHES, ""));
        if (partition) partition.partitionOf = table;
      } else if (action.kind === "opaque") {
        if (!HARMLESS.test(text)) this.leaveOut("has no counterpart here", syntax);
      } else if (table) alter(table, action, this.source);
      else if (action.kind === "setOption") {
        const next = nextKeyIn(action.option);
        if (next !== null) this.lastKeys.set(name.name, next - 1n);
        // With --clean, pg_dump takes its tables apart before it drops them.
      } else if (!/^DROP\b|\bDROP\s+(?:DEFAULT|IDENTITY)\b/i.test(text) || action.kind === "dropColumn")
        this.leaveOut(ON_OTHER_TABLE, syntax);
    }
  }

  private drop(syntax: Syntax.Drop): void {
    if (syntax.object === "INDEX") {
      const names = new Set(syntax.names.map(({ name }) => this.source.spell(name)));
      const owner = syntax.table && this.tables.find(this.tables.nameOf(syntax.table));
      for (const { indexes } of (syntax.table ? (owner ? [owner] : []) : this.tables.all).map(
        (each) => each.description,
      ))
        indexes.splice(0, Infinity, ...indexes.filter(({ name }) => !names.has(name)));
    }
    if (!/TABLE|VIEW/.test(syntax.object)) return;
    for (const name of syntax.names.map((each) => this.tables.nameOf(each))) {
      const table = this.tables.find(name);
      if (!table) this.dropped.push(name);
      this.tables.drop(name);
      if (table?.hasRows)
        this.steps = this.steps.filter((step) => step.kind === "write" || this.destinations.get(step)!.table !== table);
      for (const [block, destination] of table ? this.destinations : [])
        if (destination.table === table) this.destinations.delete(block);
    }
  }

  /** A query is not run, but pg_dump sets its sequences with one. */
  private query(syntax: Syntax.Query): void {
    if (syntax.kind !== "select") return;
    if (syntax.into) throw new DumpError("makes a table from a query, which no dump does", syntax);
    for (const { expression } of syntax.items) {
      if (expression.kind !== "call" || expression.name !== "setval") continue;
      const [sequence, value, isCalled] = expression.args.map(constantText);
      if (sequence && /^\d+$/.test(value ?? ""))
        this.lastKeys.set(bareName(sequence), BigInt(value!) - (isCalled === "0" ? 1n : 0n));
    }
  }

  private other(syntax: Syntax.OpaqueStatement): void {
    // Without semicolons, the rest of a script that is read in the wrong dialect would be left out with its first line.
    if (RUNS_PAST_GO.test(syntax.text))
      throw new DumpError("runs on past a line with GO. Choose SQL Server as the script's dialect", syntax);
    const reason = reasonToLeaveOut(syntax);
    if (reason !== null) this.leaveOut(reason, syntax);
    const database = reason === ABOUT_DATABASE ? CHOOSES.exec(syntax.text)?.[1] : undefined;
    if (database !== undefined) this.tables.chooseDatabase(database);
    if (syntax.command !== "SET") return;
    const before = this.settings;
    this.settings = { ...before, ...this.reading.dumps.settingsAfter(syntax.text) };
    this.tables.schema = this.settings.schema;
    if (before.backslashEscapes !== this.settings.backslashEscapes)
      this.script.useGrammar(grammarWith(this.reading, this.settings));
  }
}

/** Reads a script's definitions. `pace` is called with the fraction that is done. */
export async function readDump(text: string, reading: Reading, pace: (done: number) => Promise<void>): Promise<Dump> {
  const script = new ScriptReader(text, reading.grammar);
  const reader = new DumpReader(text, reading, script);
  for (let entries = script.next(); entries; entries = script.next()) {
    for (const entry of entries) reader.add(entry);
    if (entries[0]) await pace(entries[0].syntax.start / text.length);
  }
  return reader.finish();
}
