// Looks at a dump's rows before its tables are made, for values that only their own database's types hold.
import { type Connection, encoderFor, type SqlType, t } from "../../../internal.js";
import { type Cell, Computed, type Dump, type Encoding, Misfit, ZERO_DATE } from "../../../internal-translate.js";
import type { TableDescription } from "../../../schema/index.js";
import { counted, quoted } from "../../errors.js";
import type { Pace } from "../../pace.js";
import { type Column, feedOf } from "./feeds.js";

interface Findings {
  zeroDates: number;
  /** The first value that the column's type does not hold in the target. */
  odd: string | null;
  /** A JSON column may stand for an array, whose declaration was in another file. */
  holdsArrays: boolean;
  holdsWords: boolean;
}

const MAY_BE_ODD = new Set(["boolean", "date", "dateTime", "time", "enum", "double", "numeric"]);
/** MySQL's days of which a part is unknown, and its times that are spans. */
const NO_DAY_OR_TIME = /^\d{4}-(?:00|\d\d-00)|^(?:-\d+|2[4-9]|[3-9]\d|\d{3}):/;

const [TEXTS, NUMBERS] = [t.array(t.text()).settings.type, t.array(t.numeric()).settings.type];

const typeOf = ({ type, portableType }: Column): SqlType => portableType ?? type;

function isJsonText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Whether the target's column of this type can hold a value that the source's held. */
function holder(type: SqlType, { engine }: Connection): (value: unknown) => boolean {
  const encode = encoderFor(type, engine.dialect.rules);
  return (value) => {
    if (value === null || value === undefined || value instanceof Computed) return true;
    // Any other misfit was none of the source's values either, and fails when it is stored.
    if (value instanceof Misfit) return !(type.name === "enum" && value.text === "");
    if (type.name === "boolean") return typeof value === "boolean";
    if (typeof value === "string" && NO_DAY_OR_TIME.test(value)) return false;
    if (value === Infinity || value === -Infinity) return engine.backend.importing.holdsInfinity;
    try {
      // Where decimals are doubles, one that no double holds stays text.
      const isInexact = type.name === "numeric" && !engine.backend.capabilities.exactDecimals;
      return typeof encode?.(value) !== "string" || !isInexact;
    } catch {
      return false;
    }
  };
}

function textOf(cell: Cell, { text }: Dump): string {
  if (cell === null || typeof cell === "string") return cell ?? "";
  return cell.kind === "string" ? cell.value : text.slice(cell.start, cell.end);
}

function fitted(column: Column, name: string, found: Findings, isNew: boolean, warnings: string[]): Column {
  if (found.holdsArrays) return { ...column, type: found.holdsWords ? TEXTS : NUMBERS, portableType: column.type };
  if (found.odd !== null && isNew) {
    const isBoolean = typeOf(column).name === "boolean";
    const { type } = (isBoolean ? t.smallInteger() : t.text()).settings;
    warnings.push(`${name} is ${isBoolean ? "an integer" : "text"} here, because it holds ${quoted(found.odd)}.`);
    return { ...column, type, portableType: type, onUpdate: null };
  }
  const hasZeroDefault =
    isNew && column.serverDefault?.startsWith("'0000-00-00") && typeOf(column).name.startsWith("date");
  if (found.zeroDates > 0) warnings.push(`${name} has NULL for ${counted(found.zeroDates, "zero date")}.`);
  if (hasZeroDefault) warnings.push(`The default of ${name} is NULL, and not the zero date.`);
  if (hasZeroDefault) return { ...column, nullable: true, serverDefault: null };
  return found.zeroDates > 0 ? { ...column, nullable: true } : column;
}

/** Changes the columns of `created` and `present` so that they take every value, and gives a warning for each change. */
export async function fitColumns(
  dump: Dump,
  { created, present }: Record<"created" | "present", readonly TableDescription[]>,
  conn: Connection,
  encoding: Encoding,
  pace: Pace,
): Promise<string[]> {
  const tables = [...created, ...present];
  const findings = new Map<Column, Findings>(
    tables.flatMap(({ columns }) =>
      columns.map((column) => [column, { zeroDates: 0, odd: null, holdsArrays: false, holdsWords: false }]),
    ),
  );
  let count = 0;
  for (const block of dump.steps.filter((step) => step.kind === "rows")) {
    const { table, columns, readers, rows } = feedOf(dump, block, tables, encoding);
    const looks = columns.flatMap((column, place): ((cells: readonly Cell[]) => void)[] => {
      const [type, found] = [typeOf(column), findings.get(column)!];
      if (type.name === "json" && present.includes(table)) {
        const isArray = (text: string): boolean =>
          dump.reading.dumps.jsonOfContainer(text, TEXTS) !== null && !isJsonText(text);
        const look = (cells: readonly Cell[]): void => {
          const text = textOf(cells[place]!, dump);
          found.holdsArrays ||= isArray(text);
          found.holdsWords ||= /[^-\d.,{}]/.test(text.replaceAll("NULL", ""));
        };
        return [look];
      }
      const holds = holder(type, conn);
      const look = (cells: readonly Cell[]): void => {
        const value = readers[place]!.read(cells[place]!);
        if (value === ZERO_DATE) found.zeroDates++;
        else if (!holds(value)) found.odd ??= textOf(cells[place]!, dump);
      };
      return MAY_BE_ODD.has(type.name) ? [look] : [];
    });
    for (const [cells, start] of looks.length > 0 ? rows() : []) {
      for (const look of looks) look(cells);
      if (++count % 500 === 0) await pace(start / dump.text.length);
    }
  }
  const warnings: string[] = [];
  for (const table of tables) {
    for (const [place, column] of table.columns.entries()) {
      const name = `${quoted(table.name)}.${quoted(column.name)}`;
      table.columns[place] = fitted(column, name, findings.get(column)!, created.includes(table), warnings);
    }
  }
  return warnings;
}
