// Copies a SQLite database into another kind: its tables, their rows, and then the keys, indexes and views.
import { type Connection, declareTables, describeDatabase, insert, MetaData, select, t } from "../../internal.js";
import { cast } from "../../index.js";
import type { TableDescription } from "../../schema/index.js";
import { rowsPerInsert } from "../destination.js";
import { quoted } from "../errors.js";
import { Creation, withExactTypes, withoutRules } from "./creation.js";

export interface CopyOptions {
  readonly onRows?: (count: number) => Promise<void>;
  /** Goes on without the keys and checks that the rows break, and warns of each. Otherwise those fail the copy. */
  readonly isLenient?: boolean;
}

type AnyTable = MetaData["sortedTables"][number];

/** Each column is read and written as the type that holds its values. */
function withPortableTypes(table: TableDescription): TableDescription {
  const columns = table.columns.map((column) => {
    // What a view computes has no declared type, and another view must not take it for text.
    const isComputed = table.query !== null && column.declaredType === "";
    return { ...column, type: isComputed ? column.type : (column.portableType ?? column.type) };
  });
  return { ...table, columns: columns.map((column) => ({ ...column, portableType: null, isUsualType: true })) };
}

class Copy {
  constructor(
    private readonly from: Connection,
    private readonly to: Connection,
    private readonly creation: Creation,
    private readonly options: CopyOptions,
  ) {}

  /** Fills the table, or else a plainer form of it. */
  async fill(stored: TableDescription, table: TableDescription): Promise<void> {
    const { creation } = this;
    if (!this.options.isLenient) return this.rows(stored);
    if (!(await creation.attempt(() => this.rows(stored)))) return;
    await creation.drop(table);
    await creation.createAs(withoutRules(table));
    if (await creation.attempt(() => this.rows(table))) {
      const columns = table.columns.map((column) => ({ ...column, type: t.text().settings.type }));
      await creation.drop(table);
      await creation.createAs(withoutRules({ ...table, columns }));
      await this.rows({ ...table, columns });
    }
    const name = quoted(table.name);
    creation.warnings.push(
      `${creation.title} would not take ${name} as declared. Its copy has plainer types, and no keys.`,
    );
  }

  private async rows(description: TableDescription): Promise<void> {
    const table: AnyTable = (await declare(this.from, [withoutRules(description)])).sortedTables[0]!;
    // Text and bytes may stand beside numbers in one column.
    const values = table.node.columns.map(({ key, type }) => {
      const column = table.c[key]!;
      const spec = type.name === "binary" ? t.binary() : type.name === "text" ? t.text() : null;
      return spec ? cast(column, spec as never).label(key) : column;
    });
    const size = rowsPerInsert(values.length);
    const batch: object[] = [];
    const flush = async (): Promise<void> => {
      await this.to.execute(insert(table), batch);
      await this.options.onRows?.(batch.length);
      batch.length = 0;
    };
    for await (const row of this.from.stream(select(...values))) if (batch.push(row as object) === size) await flush();
    await flush();
  }
}

async function declare(from: Connection, tables: readonly TableDescription[]): Promise<MetaData> {
  const metadata = new MetaData();
  await declareTables(tables, metadata, from.schemaAccess());
  return metadata;
}

/** Gives a warning for each thing that did not come over. */
export async function copyDatabase(from: Connection, to: Connection, options: CopyOptions = {}): Promise<string[]> {
  const tables = (await describeDatabase(from)).map((table) => withExactTypes(withPortableTypes(table), to));
  const creation = new Creation(to, (some) => declare(from, some), tables);
  const copy = new Copy(from, to, creation, options);
  for await (const stored of creation.createTables())
    await copy.fill(
      stored,
      tables.find(({ name }) => name === stored.name)!,
    );
  await creation.finish(options.isLenient);
  return creation.warnings;
}
