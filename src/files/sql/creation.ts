// Creates described tables in another kind of database, with as much of each as that database takes.
import { type Connection, type CreationStep, creationSteps, type MetaData } from "../../internal.js";
import type { TableDescription } from "../../schema/index.js";
import { quotedName } from "../destination.js";
import { messageOf, quoted } from "../errors.js";

type Column = TableDescription["columns"][number];
type Action = Extract<CreationStep["statement"]["node"], { kind: "ddl" }>["action"];

const actionOf = ({ statement: { node } }: CreationStep): Action | null => (node.kind === "ddl" ? node.action : null);
export const firstLine = (error: unknown): string => messageOf(error).split("\n")[0]!;

function withoutSql(table: TableDescription): TableDescription {
  const columns = table.columns.map((column) => ({ ...column, serverDefault: null, generatedAs: null }));
  return { ...table, columns, checks: [] };
}

export function withoutRules(table: TableDescription): TableDescription {
  const columns = withoutSql(table).columns.map((column) => ({ ...column, nullable: true, numbering: null }));
  const rules = { checks: [], primaryKey: [], uniques: [], foreignKeys: [], indexes: [], fullText: [], query: null };
  return { ...table, columns, ...rules };
}

/** Where the target's usual type would round a time or refuse a long text, the column gets a larger one. */
export function withExactTypes(table: TableDescription, { engine }: Connection): TableDescription {
  if (table.database === engine.dialect.family) return table;
  const { primaryKey, uniques, foreignKeys, indexes } = table;
  const keys = [...uniques, ...foreignKeys].flatMap(({ columns }) => columns);
  const indexed = new Set([...primaryKey, ...keys, ...indexes.flatMap((index) => index.keys.map((key) => key.column))]);
  const columns = table.columns.map((column) => {
    const { name } = column.portableType ?? column.type;
    const exact = engine.backend.importing.exactTypes[name];
    const keepsType = !exact || table.query !== null || (name !== "dateTime" && indexed.has(column.name));
    return keepsType ? column : { ...column, declaredElsewhere: { [engine.dialect.family]: exact } };
  });
  return { ...table, columns };
}

interface Piece {
  readonly what: string;
  readonly addTo: (table: TableDescription) => TableDescription;
}

/** The table's defaults, generated columns and checks. */
function piecesOf({ name, columns, checks }: TableDescription): Piece[] {
  const ofColumn = (column: Column): Piece => ({
    what: `the ${column.generatedAs ? "expression" : "default"} of ${quoted(name)}.${quoted(column.name)}`,
    addTo: (table) => ({ ...table, columns: table.columns.map((each) => (each.name === column.name ? column : each)) }),
  });
  return [
    ...columns.filter(({ serverDefault, generatedAs }) => serverDefault !== null || generatedAs).map(ofColumn),
    ...checks.map((check): Piece => ({
      what: `the check ${quoted(check.sql)} of ${quoted(name)}`,
      addTo: (table) => ({ ...table, checks: [...table.checks, check] }),
    })),
  ];
}

export class Creation {
  readonly warnings: string[] = [];
  private readonly later: CreationStep[] = [];

  /** `present` are the target's own tables, which keys and views may name. */
  constructor(
    private readonly to: Connection,
    private readonly declare: (tables: readonly TableDescription[]) => Promise<MetaData>,
    private readonly tables: readonly TableDescription[],
    private readonly present: readonly TableDescription[] = [],
  ) {}

  get title(): string {
    return this.to.engine.dialect.title;
  }

  /** Gives what was thrown, or null. Where a failure would spoil the transaction, a savepoint keeps it fit for use. */
  attempt(work: () => Promise<unknown>): Promise<{ error: unknown } | null> {
    const { transactionalDdl, savepoints } = this.to.engine.backend.capabilities;
    if (transactionalDdl && !savepoints) return work().then(() => null);
    return (transactionalDdl ? this.to.beginNested(work) : work()).then(
      () => null,
      (error: unknown) => ({ error }),
    );
  }

  /** Creates each table, and gives it without the columns that the database computes. */
  async *createTables(): AsyncGenerator<TableDescription> {
    for (const step of await this.stepsFor(this.tables)) {
      const action = actionOf(step);
      if (action?.name !== "createTable") this.later.push(step);
      else
        yield this.table(
          this.tables.find(({ name }) => name === action.table.name)!,
          step,
        );
    }
  }

  /** Adds the keys, indexes and views. Unless `isLenient`, a key that the rows break is an error. */
  async finish(isLenient = false): Promise<void> {
    for (const step of this.later) {
      this.warnOf(step);
      const failure = step.isLeftOut ? null : await this.attempt(() => this.to.execute(step.statement));
      if (!failure) continue;
      if (!isLenient && (failure.error as Error).name === "IntegrityError") throw failure.error;
      const what = step.sql.split("\n")[0]!.replace(/ AS$/, "");
      this.warnings.push(`${this.title} would not take ${what}: ${firstLine(failure.error)}`);
    }
  }

  /** Creates the table in this form, in the place of the described one. */
  async createAs(table: TableDescription): Promise<CreationStep> {
    const others = this.tables.filter(({ name, query }) => name !== table.name && query === null).map(withoutSql);
    const steps = await this.stepsFor([...others.map((each) => ({ ...each, indexes: [] })), { ...table, indexes: [] }]);
    const step = steps.find((each) => {
      const action = actionOf(each);
      return action?.name === "createTable" && action.table.name === table.name;
    })!;
    await this.create(step);
    return step;
  }

  private async create({ sql, statement }: CreationStep): Promise<void> {
    const fault = this.to.engine.backend.importing.hiddenFault(sql);
    if (fault !== null) throw new Error(fault);
    await this.to.execute(statement);
  }

  async drop({ name }: TableDescription): Promise<void> {
    await this.to.channel.ask(`DROP TABLE ${quotedName(this.to, name)}`, []);
  }

  private async stepsFor(tables: readonly TableDescription[]): Promise<CreationStep[]> {
    const { sortedTables } = await this.declare([...this.present, ...tables]);
    const wanted = sortedTables.filter(({ name }) => !this.present.some((table) => table.name === name));
    return creationSteps(wanted, this.to.engine.dialect, { keysLast: true });
  }

  private warnOf({ notes }: CreationStep): void {
    this.warnings.push(...notes.filter(({ feature }) => feature === "left out").map(({ message }) => message));
  }

  private async table(described: TableDescription, first: CreationStep): Promise<TableDescription> {
    const failure = await this.attempt(() => this.create(first));
    const table = failure ? await this.acceptedForm(described) : described;
    const step = failure ? await this.createAs(table) : first;
    this.warnOf(step);
    // A column whose expression was left out is filled like any other.
    const isGenerated = ({ name, generatedAs }: Column): boolean =>
      generatedAs !== null &&
      !step.notes.some(({ message }) => message.includes(`generates "${table.name}"."${name}"`));
    return { ...table, columns: table.columns.filter((column) => !isGenerated(column)) };
  }

  /** The table without the defaults, checks and expressions that the database refuses. Each is tried. */
  private async acceptedForm(described: TableDescription): Promise<TableDescription> {
    let table = withoutSql(described);
    for (const { what, addTo } of piecesOf(described)) {
      const failure = await this.attempt(() => this.createAs(addTo(table)).then(() => this.drop(table)));
      if (failure) this.warnings.push(`${this.title} would not take ${what}: ${firstLine(failure.error)}`);
      else table = addTo(table);
    }
    return table;
  }
}
