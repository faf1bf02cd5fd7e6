// Stores a dump's rows in batches, and runs its other writes through the translator, in the script's order.
import {
  compile,
  type Connection,
  insert,
  type MetaData,
  type Statement,
  type Surroundings,
} from "../../../internal.js";
import {
  Computed,
  type Dump,
  DumpError,
  type Encoding,
  Misfit,
  type RowBlock,
  translateValue,
  translateWrite,
  ZERO_DATE,
} from "../../../internal-translate.js";
import { type TableDescription, typeName } from "../../../schema/index.js";
import { quotedName, rowsPerInsert, targetOf } from "../../destination.js";
import { ImportError, quoted } from "../../errors.js";
import type { Pace } from "../../pace.js";
import { firstLine } from "../creation.js";
import { planScript } from "../script-plan.js";
import { type Column, feedOf } from "./feeds.js";

type Row = Record<string, unknown>;

const MOST_CHARACTERS_PER_BATCH = 1 << 21;

export interface Destination {
  readonly conn: Connection;
  readonly surroundings: Surroundings;
  /** With all their columns, and the types by which the dump's values are read. */
  readonly tables: readonly TableDescription[];
  /** The same tables as statements name them. */
  readonly metadata: MetaData;
  /** The same tables with just the columns that take values, and with JSON as text. */
  readonly fillable: MetaData;
}

const isNumbered = ({ numbering, type }: Column): boolean => numbering !== null && /integer/i.test(type.name);

export class Loader {
  rowCount = 0;
  /** The names of the tables that were given rows. */
  readonly filled = new Set<string>();
  readonly warnings = new Set<string>();
  /** The greatest value of each numbered column. Rows are numbered here, since not every database follows given keys. */
  private readonly greatest = new Map<Column, number | bigint>();

  constructor(
    private readonly dump: Dump,
    private readonly to: Destination,
    private readonly encoding: Encoding,
    private readonly pace: Pace,
  ) {}

  async run(): Promise<void> {
    const { conn, metadata } = this.to;
    for (const step of this.dump.steps) {
      await this.pace(step.start / this.dump.text.length);
      if (step.kind === "rows") {
        await this.store(step);
        continue;
      }
      for (const name of this.greatest.size > 0 ? this.filled : [])
        await conn.engine.backend.importing.continueKeys(conn, name, undefined);
      this.greatest.clear();
      for (const statement of translateWrite(step, this.dump.reading, metadata)) {
        const count = await this.send(step.start, this.checked(statement, step.start));
        if (statement.node.kind === "insert") this.rowCount += count;
      }
    }
  }

  private async store(block: RowBlock): Promise<void> {
    const { dump, greatest } = this;
    const { table, columns, readers, rows, isPartition } = feedOf(dump, block, this.to.tables, this.encoding);
    if (isPartition) this.warnings.add(`The rows of ${quoted(block.names.at(-1)!)} went into ${quoted(table.name)}.`);
    const target = this.to.fillable.tables.get(table.name)!;
    const places = [...columns.keys()].filter((place) => Object.hasOwn(target.c, columns[place]!.name));
    const numbered = table.columns.filter(isNumbered);
    for (const column of numbered)
      if (!greatest.has(column)) greatest.set(column, await this.greatestOf(table, column));
    this.filled.add(table.name);

    const size = rowsPerInsert(table.columns.length);
    let [batch, batchStart]: [Row[], number] = [[], 0];
    const flush = async (): Promise<void> => {
      if (batch.length > 0) await this.send(batchStart, insert(target), batch);
      this.rowCount += batch.length;
      batch = [];
    };
    for (const [cells, start] of rows()) {
      const row: Row = {};
      let isComputed = false;
      for (const place of places) {
        const column = columns[place]!;
        let value = readers[place]!.read(cells[place]!);
        if (value instanceof Misfit) {
          const type = `${typeName(column.portableType ?? column.type)} column ${quoted(column.name)}`;
          throw new DumpError(`has ${quoted(value.text)} for the ${type}, which cannot hold it`, { start });
        }
        if (value instanceof Computed) {
          value = translateValue(value, column, table, dump, this.to.metadata);
          isComputed = true;
        }
        if (value !== undefined) row[column.name] = value === ZERO_DATE ? null : value;
      }
      for (const column of numbered) {
        const [key, last] = [row[column.name], greatest.get(column)!];
        if (key == null || (key === 0 && block.settings.zeroTakesNumber))
          greatest.set(column, (row[column.name] = BigInt(last) + 1n));
        else if (typeof key !== "object" && (key as number) > last) greatest.set(column, key as number);
      }
      if (isComputed || batch.length === size || start - batchStart > MOST_CHARACTERS_PER_BATCH) {
        await flush();
        await this.pace(start / dump.text.length);
      }
      if (isComputed) this.rowCount += await this.send(start, this.checked(insert(target).values(row), start));
      else if (batch.push(row) === 1) batchStart = start;
    }
    await flush();
  }

  private async greatestOf(table: TableDescription, column: Column): Promise<bigint> {
    const { conn } = this.to;
    const query = `SELECT max(${quotedName(conn, column.name)}) FROM ${quotedName(conn, table.name)}`;
    const [[stored]] = (await conn.channel.ask(query, [])).rows as [[number | bigint | string | null]];
    return stored === null ? (this.dump.firstKeys.get(table.name) ?? 1n) - 1n : BigInt(stored);
  }

  /** What came through the translator is judged as a script of the target's own would be. */
  private checked(statement: Statement, start: number): Statement {
    const { conn, surroundings } = this.to;
    const { sql } = compile(statement, conn.engine.dialect);
    try {
      planScript({ text: sql, bytes: null }, targetOf(conn.engine), surroundings);
    } catch (error) {
      if (!(error instanceof ImportError)) throw error;
      throw new DumpError(error.message.replace(/^The statement on line \d+ |\.$/g, ""), { start });
    }
    return statement;
  }

  private async send(start: number, statement: Statement, rows?: Row[]): Promise<number> {
    const { conn } = this.to;
    try {
      return (await (rows ? conn.execute(statement, rows) : conn.execute(statement))).rowCount;
    } catch (cause) {
      const which = rows && rows.length > 1 ? ", or one of the rows after it," : "";
      const error = new DumpError(`${which} failed: ${firstLine(cause).replace(/\.$/, "")}`.trimStart(), { start });
      throw Object.assign(error, { cause });
    }
  }
}
