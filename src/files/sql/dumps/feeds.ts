// Which table and columns each block of a dump's rows goes to.
import {
  type Cell,
  CellReader,
  type Dump,
  DumpError,
  type Encoding,
  findNamed,
  type RowBlock,
  rowsOf,
} from "../../../internal-translate.js";
import type { TableDescription } from "../../../schema/index.js";
import { counted, quoted } from "../../errors.js";
import type { ScriptText } from "../script-text.js";

export type Column = TableDescription["columns"][number];

export interface Feed {
  readonly table: TableDescription;
  /** In the order of a row's cells. */
  readonly columns: readonly Column[];
  readonly readers: readonly CellReader[];
  readonly isPartition: boolean;
  /** Each row, with where it starts. */
  readonly rows: () => Generator<[readonly Cell[], number]>;
}

const STRAY_BYTE = /\p{Surrogate}/u;

export function encodingOf({ bytes }: ScriptText): Encoding {
  const encoder = new TextEncoder();
  return {
    bytesOf: (text) => (bytes?.matter(text) ? bytes.of(text) : encoder.encode(text)),
    textOf(text) {
      if (!bytes || !STRAY_BYTE.test(text)) return text;
      return bytes.charset === "binary" ? null : bytes.asText(text, 0);
    },
  };
}

/** A file of rows alone may name the partitions of a table that an earlier import made into one. */
function wholeOf({ names, columns }: RowBlock, tables: readonly TableDescription[]): TableDescription | undefined {
  const fits = (table: TableDescription): boolean =>
    names.some((name) => name.startsWith(`${table.name}_`) && /\d|_default$/.test(name.slice(table.name.length))) &&
    (columns === null || columns.join() === table.columns.map(({ name }) => name).join());
  return tables.filter(fits).toSorted((a, b) => b.name.length - a.name.length)[0];
}

export function feedOf(dump: Dump, block: RowBlock, tables: readonly TableDescription[], encoding: Encoding): Feed {
  const { dumps } = dump.reading;
  const named = block.names.map((name) => findNamed(tables, name)).find(Boolean);
  const table = named ?? (dumps.dumpsPartitions ? wholeOf(block, tables) : undefined);
  if (!table)
    throw new DumpError(`failed: no such table: ${block.names.at(-1)}. Import the file that creates it first`, block);
  let columns = (block.columns ?? table.columns.map(({ name }) => name)).map((name) => {
    const column = findNamed(table.columns, name);
    if (!column) throw new DumpError(`names the column ${quoted(name)}, which ${quoted(table.name)} lacks`, block);
    return column;
  });
  const [first] = rowsOf(dump, block);
  if (block.isUnlisted && first && first[0].length < columns.length) {
    const given = columns.filter(
      ({ numbering, generatedAs }) => !generatedAs && !(numbering && dumps.omitsComputedColumns),
    );
    if (given.length === first[0].length) columns = given;
    else if (named && dumps.allowsShortRows) columns = columns.slice(0, first[0].length);
  }
  return {
    table,
    columns,
    readers: columns.map((column) => new CellReader(column, dump.reading, block.settings, encoding)),
    isPartition: !named,
    *rows() {
      for (const row of rowsOf(dump, block)) {
        const [{ length }, start] = row;
        if (length !== columns.length)
          throw new DumpError(`has ${counted(length, "value")} for ${counted(columns.length, "column")}`, { start });
        yield row;
      }
    },
  };
}
