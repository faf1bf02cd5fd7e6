// The second pass over a file, which stores its rows.
import {
  ColumnSpec,
  type Connection,
  createTable,
  outlineDatabase,
  insert,
  MetaData,
  type SqlType,
} from "../../internal.js";
import type { TableDescription } from "../../schema/index.js";
import { allOrNothing, findTable, makeRoom, rowsPerInsert } from "../destination.js";
import { ImportError, quoted } from "../errors.js";
import type { Pace } from "../pace.js";
import {
  type Choices,
  COLUMN_TYPES,
  type ColumnChoices,
  type ColumnType,
  type Imported,
  mergeChoices,
} from "../types.js";
import { textOf } from "../values/cells.js";
import { describePlan, type PlannedColumn, planTable, type TablePlan } from "./plan.js";
import type { Scan } from "./scan.js";

type AnyTable = ReturnType<typeof declare>;

/** Columns are keyed by their place, as any text at all may be a name. */
const keyOf = ({ index }: PlannedColumn): string => `c${index}`;

function declare(name: string, columns: readonly PlannedColumn[]): MetaData["sortedTables"][number] {
  const specs = columns.map((column) => [keyOf(column), new ColumnSpec({ type: column.stored }).named(column.name)]);
  return new MetaData().table(name, Object.fromEntries(specs)) as never;
}

function columnTypeOf({ name }: SqlType): ColumnType {
  if (name === "smallInteger") return "integer";
  if (name === "jsonb") return "json";
  return COLUMN_TYPES.find((type) => type === name) ?? "text";
}

/** Choices that read each column as the existing table has it. */
function choicesToFit(plan: TablePlan, table: TableDescription): Choices {
  const columns: Record<number, ColumnChoices> = {};
  for (const { index, name } of plan.columns.filter(({ skip }) => !skip)) {
    const match = table.columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
    const names = table.columns.map((column) => column.name).join(", ");
    if (!match)
      throw new ImportError(`The table ${quoted(table.name)} has no column ${quoted(name)}. It has ${names}.`);
    columns[index] = { name: match.name, type: columnTypeOf(match.type) };
  }
  return { table: table.name, columns };
}

async function insertRows(
  conn: Connection,
  table: AnyTable,
  columns: readonly PlannedColumn[],
  { source }: Scan,
  pace: Pace,
): Promise<void> {
  const statement = insert(table);
  const keys = columns.map(keyOf);
  // Batches of one size share one compiled, prepared statement.
  const size = rowsPerInsert(columns.length);
  const refusesNul = conn.engine.backend.importing.stringWithNul === null;
  let batch: object[] = [];
  for await (const { rows, places, fraction } of source.batches()) {
    for (let at = 0; at < rows.length; at++) {
      const values: Record<string, unknown> = {};
      for (let place = 0; place < columns.length; place++) {
        const column = columns[place]!;
        const cell = rows[at]![column.index] ?? null;
        const value = column.convert(cell);
        const hasNul = refusesNul && typeof value === "string" && value.includes("\0");
        if (value === undefined || hasNul) {
          const holds = `Column ${quoted(column.name)} holds ${quoted(textOf(cell!))} (${source.placeName} ${places[at]})`;
          const fault = hasNul
            ? `and ${conn.engine.dialect.title} cannot store its NUL character`
            : `which cannot be stored as ${column.type}`;
          throw new ImportError(`${holds}, ${fault}.`);
        }
        values[keys[place]!] = value;
      }
      if (batch.push(values) < size) continue;
      await conn.execute(statement, batch);
      batch = [];
    }
    await pace(fraction);
  }
  await conn.execute(statement, batch);
}

export async function storeTable(
  conn: Connection,
  scan: Scan,
  fileName: string,
  choices: Choices,
  pace: Pace,
): Promise<Imported> {
  let plan = planTable(scan, fileName, choices);
  const existing = findTable(await outlineDatabase(conn), plan.name);
  const appends = existing !== undefined && choices.ifExists === "append";
  if (appends) plan = planTable(scan, fileName, mergeChoices(choices, choicesToFit(plan, existing)));
  if (plan.problems.length > 0) throw new ImportError(plan.problems.join(" "));

  const columns = plan.columns.filter(({ skip }) => !skip);
  const table = declare(plan.name, columns);
  const { importing } = conn.engine.backend;
  await allOrNothing(conn, appends ? "rows" : "tables", async () => {
    if (existing && !appends) await makeRoom(conn, existing, choices);
    if (!appends) await conn.execute(createTable(table));
    await importing.keepingKeys(conn, () => insertRows(conn, table, columns, scan, pace));
    if (appends) await importing.continueKeys(conn, plan.name, undefined);
  });
  return { tables: appends ? [] : [describePlan(plan)], rowCount: scan.rowCount, warnings: plan.warnings };
}
