// SQLite keeps any value in any column. Another database needs a type that holds the values which are really there.
// https://www.sqlite.org/flextypegood.html
import { alignKeys, isOpen, portable } from "../../../schema/align-keys.js";
import type { Ask, ColumnDescription, TableDescription } from "../../../schema/description.js";
import { BIG_INTEGER, BINARY, DATE_TIME, DOUBLE, NUMERIC, type SqlType, TEXT } from "../../../sql/types/sql-type.js";

// Well below the 2,000 columns that a result may have.
const COLUMNS_PER_QUERY = 500;

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A condition that a value which is not NULL meets if the type holds it. */
function fits(value: string, type: SqlType): string {
  const is = (...kinds: string[]): string => `typeof(${value}) IN ('${kinds.join("', '")}')`;
  // A number may count days, seconds or milliseconds, so it stays a number.
  const isTime = `${is("text")} AND ${value} GLOB '[0-9][0-9]*[-:]*' AND julianday(${value}) NOT NULL`;
  switch (type.name) {
    case "smallInteger":
      return `${is("integer")} AND ${value} BETWEEN -32768 AND 32767`;
    case "integer":
      return `${is("integer")} AND ${value} BETWEEN -2147483648 AND 2147483647`;
    case "bigInteger":
      return is("integer");
    case "boolean":
      return `${value} IN (0, 1)`;
    case "double":
      return is("integer", "real");
    case "numeric": {
      const { size, scale } = type;
      const digits =
        size === null
          ? ""
          : ` AND abs(${value} + 0.0) < 1e${size - (scale ?? 0)} AND round(${value}, ${scale ?? 0}) = ${value} + 0.0`;
      return is("integer", "real") + digits;
    }
    case "date":
      return `${isTime} AND time(${value}) = '00:00:00'`;
    case "time":
    case "dateTime":
      return isTime;
    case "json":
    case "jsonb":
      return `NOT ${is("blob")} AND json_valid(${value})`;
    case "binary":
      return is("blob");
    default:
      return `NOT ${is("blob")}${type.size === null ? "" : ` AND length(${value}) <= ${type.size}`}`;
  }
}

/** The types to try for a column, nearest first. Bytes hold anything. */
function candidates(column: ColumnDescription): SqlType[] {
  const type = portable(column);
  if (type.name === "date") return [type, DATE_TIME, BIG_INTEGER, DOUBLE, TEXT];
  if (type.name === "numeric") return [type, NUMERIC, TEXT];
  const isText = type.name === "string" || (type.name === "text" && column.type.name !== "custom");
  return isText || type.name === "json" ? [type, TEXT] : [type, BIG_INTEGER, DOUBLE, TEXT];
}

async function fitColumns(ask: Ask, table: TableDescription, start: number): Promise<void> {
  const columns = table.columns.slice(start, start + COLUMNS_PER_QUERY);
  const choices = columns.map((column) => (isOpen(column) ? [BIG_INTEGER, DOUBLE, TEXT] : candidates(column)));
  const tests = columns.map(({ name }, index) => {
    const value = quoted(name);
    const cases = choices[index]!.map((type, place) => `WHEN ${fits(value, type)} THEN ${place}`);
    return `max(CASE WHEN ${value} IS NULL THEN NULL ${cases.join(" ")} ELSE ${cases.length} END)`;
  });
  const [places] = await ask<(number | null)[]>(`SELECT ${tests.join(", ")} FROM ${quoted(table.name)}`, []);
  for (const [index, column] of columns.entries()) {
    const place = places![index] ?? null;
    const type = place === null ? portable(column) : (choices[index]![place] ?? BINARY);
    if (type.key !== portable(column).key) table.columns[start + index] = { ...column, portableType: type };
  }
}

/** Sets the portable type of each column whose values its declared type would not hold elsewhere. It reads every row once. */
export async function fitStoredValues(ask: Ask, tables: readonly TableDescription[]): Promise<void> {
  for (const table of tables.filter(({ kind }) => kind === "table")) {
    // A generated column that calls a function which sql.js lacks cannot be read.
    for (let start = 0; start < table.columns.length; start += COLUMNS_PER_QUERY)
      await fitColumns(ask, table, start).catch(() => {});
  }
  alignKeys(tables);
}
