// Copies a SQLite database into another kind: its tables, their rows, and then the keys, indexes and views.
import {
  type Connection,
  type CreationStep,
  creationSteps,
  declareTables,
  describeDatabase,
  insert,
  MetaData,
  select,
  t,
} from "../../internal.js";
import { cast } from "../../index.js";
import type { TableDescription } from "../../schema/index.js";
import { quotedName, rowsPerInsert } from "../destination.js";
import { messageOf, quoted } from "../errors.js";

export interface CopyOptions {
  readonly onRows?: (count: number) => Promise<void>;
  /** Goes on without the keys and checks that the rows break, and warns of each. Otherwise those fail the copy. */
  readonly isLenient?: boolean;
}

type AnyTable = MetaData["sortedTables"][number];
type Action = Extract<CreationStep["statement"]["node"], { kind: "ddl" }>["action"];

const actionOf = ({ statement: { node } }: CreationStep): Action | null => (node.kind === "ddl" ? node.action : null);
const firstLine = (error: unknown): string => messageOf(error).split("\n")[0]!;

/** Each column is read and written as the type that holds its values. */
function withPortableTypes(table: TableDescription): TableDescription {
  const columns = table.columns.map((column) => ({ ...column, type: column.portableType ?? column.type }));
  return { ...table, columns: columns.map((column) => ({ ...column, portableType: null, isUsualType: true })) };
}

function withoutSql(table: TableDescription): TableDescription {
  const columns = table.columns.map((column) => ({ ...column, serverDefault: null, generatedAs: null }));
  return { ...table, columns, checks: [] };
}

function withoutRules(table: TableDescription): TableDescription {
  const columns = withoutSql(table).columns.map((column) => ({ ...column, nullable: true, numbering: null }));
  return { ...table, columns, checks: [], primaryKey: [], uniques: [], foreignKeys: [], indexes: [] };
}

class Copy {
  readonly warnings: string[] = [];

  constructor(
    private readonly from: Connection,
    private readonly to: Connection,
    private readonly options: CopyOptions,
  ) {}

  private get title(): string {
    return this.to.engine.dialect.title;
  }

  async declare(tables: readonly TableDescription[]): Promise<MetaData> {
    const metadata = new MetaData();
    await declareTables(tables, metadata, this.from.schemaAccess());
    return metadata;
  }

  /** Gives what was thrown, or null. Where a failure would spoil the transaction, a savepoint keeps it fit for use. */
  attempt(work: () => Promise<unknown>): Promise<{ error: unknown } | null> {
    const { transactionalDdl } = this.to.engine.backend.capabilities;
    return (transactionalDdl ? this.to.beginNested(work) : work()).then(
      () => null,
      (error: unknown) => ({ error }),
    );
  }

  warnOf({ notes }: CreationStep): void {
    this.warnings.push(...notes.filter(({ feature }) => feature === "left out").map(({ message }) => message));
  }

  /** Creates the table as it is declared, or else in a plainer form, and fills it. */
  async table(table: TableDescription, step: CreationStep): Promise<void> {
    const alone = { ...table, foreignKeys: [], indexes: [] };
    const name = quoted(table.name);
    const failure = await this.attempt(() => this.to.execute(step.statement));
    if (failure) {
      await this.createAs(withoutSql(alone));
      this.warnings.push(
        `${this.title} would not take the defaults, checks and generated columns of ${name}, so its copy has none: ${firstLine(failure.error)}`,
      );
    } else this.warnOf(step);
    // A column whose expression was left out is copied like any other.
    const generated = table.columns.filter(
      (column) =>
        !failure &&
        column.generatedAs &&
        !step.notes.some(({ message }) => message.includes(`generates "${table.name}"."${column.name}"`)),
    );
    const stored = { ...table, columns: table.columns.filter((column) => !generated.includes(column)) };
    if (!this.options.isLenient) return this.rows(stored);
    if (!(await this.attempt(() => this.rows(stored)))) return;
    await this.to.channel.ask(`DROP TABLE ${quotedName(this.to, table.name)}`, []);
    await this.createAs(withoutRules(table));
    if (await this.attempt(() => this.rows(table))) {
      const columns = table.columns.map((column) => ({ ...column, type: t.text().settings.type }));
      await this.to.channel.ask(`DROP TABLE ${quotedName(this.to, table.name)}`, []);
      await this.createAs(withoutRules({ ...table, columns }));
      await this.rows({ ...table, columns });
    }
    this.warnings.push(`${this.title} would not take ${name} as declared. Its copy has plainer types, and no keys.`);
  }

  private async createAs(table: TableDescription): Promise<void> {
    const { sortedTables } = await this.declare([table]);
    const steps = creationSteps(sortedTables, this.to.engine.dialect);
    await this.to.execute(steps.find((step) => actionOf(step)?.name === "createTable")!.statement);
  }

  private async rows(description: TableDescription): Promise<void> {
    const plain = { ...withoutRules(description), fullText: [] };
    const table: AnyTable = (await this.declare([plain])).sortedTables[0]!;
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

  /** A key, an index or a view. */
  async addition(step: CreationStep): Promise<void> {
    this.warnOf(step);
    const failure = step.isLeftOut ? null : await this.attempt(() => this.to.execute(step.statement));
    if (!failure) return;
    if (!this.options.isLenient && (failure.error as Error).name === "IntegrityError") throw failure.error;
    this.warnings.push(
      `${this.title} would not take ${step.sql.split("\n")[0]!.replace(/ AS$/, "")}: ${firstLine(failure.error)}`,
    );
  }
}

/** Gives a warning for each thing that did not come over. */
export async function copyDatabase(from: Connection, to: Connection, options: CopyOptions = {}): Promise<string[]> {
  const copy = new Copy(from, to, options);
  const tables = (await describeDatabase(from)).map(withPortableTypes);
  const steps = creationSteps((await copy.declare(tables)).sortedTables, to.engine.dialect, { keysLast: true });
  const later: CreationStep[] = [];
  for (const step of steps) {
    const action = actionOf(step);
    if (action?.name !== "createTable") later.push(step);
    else
      await copy.table(
        tables.find(({ name }) => name === action.table.name)!,
        step,
      );
  }
  for (const step of later) await copy.addition(step);
  return copy.warnings;
}
