// The table that a scanned file becomes under the user's choices.
import { type SqlType, t } from "../../internal.js";
import { emptyTable, plainColumn, typeReading, type TableDescription } from "../../schema/index.js";
import { quoted } from "../errors.js";
import { cellText } from "../export/cell-text.js";
import type { Choices, ColumnPreview, TablePreview } from "../types.js";
import { type Cell, converterFor, type Reading, textOf } from "../values/cells.js";
import { EXACT_DIGITS } from "../values/numbers.js";
import type { ColumnProfile } from "../values/profile.js";
import { habitsOf, readingOf, type Remarks } from "./column-type.js";
import { columnNames, nameProblems, snakeCaseName, tableNameFor } from "./names.js";
import type { Scan } from "./scan.js";

export interface PlannedColumn extends ColumnPreview {
  readonly stored: SqlType;
  readonly convert: (cell: Cell) => unknown;
}

export interface TablePlan extends Remarks {
  readonly name: string;
  readonly columns: readonly PlannedColumn[];
}

function storedType({ type, decimalMark, dateOrder }: Reading, profile: ColumnProfile): SqlType {
  const { wholeDigits, scale, hasExponent } = profile.numbers[decimalMark];
  if (type === "dateTime") return t.dateTime({ timezone: profile.dates[dateOrder].zoned !== null }).settings.type;
  if (type !== "numeric" || hasExponent) return t[type]().settings.type;
  return t.numeric(Math.max(EXACT_DIGITS, wholeDigits + scale), scale).settings.type;
}

export function planTable({ source, profiles }: Scan, fileName: string, choices: Choices): TablePlan {
  const remarks: Remarks = { questions: [...source.questions], warnings: source.warnings(), problems: [] };
  const habits = habitsOf(profiles);
  // A delimiter at the start or the end of each line makes a column with neither a name nor a value.
  const found = profiles
    .map((profile, index) => ({ profile, index, heading: source.headings[index] ?? "" }))
    .filter(({ profile, heading }) => heading !== "" || profile.valueCount > 0 || profile.noValue !== null);
  const names = columnNames(found);
  const columns = found.map(({ profile, index, heading }, place): PlannedColumn => {
    const given = choices.columns?.[index];
    const name = given?.name?.trim() ?? names[place]!;
    const skip = given?.skip ?? false;
    const own = skip ? { questions: [], warnings: [], problems: [] } : remarks;
    if (given?.name === undefined && name !== heading && source.headerLine !== 0) {
      own.warnings.push(`Column ${index + 1}, headed ${quoted(heading)}, is named ${quoted(name)}.`);
    }
    const reading = readingOf({ index, name, profile, source, habits, choices, remarks: own });
    const convert = converterFor(reading, !source.isTyped);
    return { index, heading, name, type: reading.type, skip, stored: storedType(reading, profile), convert };
  });
  const name =
    choices.table?.trim() ??
    (source.tableName === undefined ? tableNameFor(fileName) : snakeCaseName(source.tableName));
  const kept = columns.filter(({ skip }) => !skip).map((column) => column.name);
  remarks.problems.push(...nameProblems(name, kept));
  return { name, columns, ...remarks };
}

function sampleCell({ convert, stored }: PlannedColumn, cell: Cell): string | null {
  const value = convert(cell);
  if (value === undefined) return textOf(cell!);
  if (value === null) return null;
  if (stored.name === "json") return JSON.stringify(value);
  if (stored.name !== "numeric" || !stored.scale) return cellText(value);
  const [whole, fraction = ""] = (value as string).split(".");
  return `${whole}.${fraction.padEnd(stored.scale, "0")}`;
}

export function previewOfPlan(plan: TablePlan, { sample, rowCount }: Scan): TablePreview {
  return {
    name: plan.name,
    columns: plan.columns.map(({ index, heading, name, type, skip }) => ({ index, heading, name, type, skip })),
    sample: sample.map((row) => plan.columns.map((column) => sampleCell(column, row[column.index] ?? null))),
    rowCount,
  };
}

export function describePlan(plan: TablePlan): TableDescription {
  const columns = plan.columns
    .filter(({ skip }) => !skip)
    .map(({ name, stored }) => plainColumn(name, { ...typeReading(stored, true), portableType: null }, ""));
  return { ...emptyTable({ name: plan.name, kind: "table" }, null, ""), columns };
}
