// Learns what the database made of the rows that a flush wrote.
import { StaleDataError } from "../../engine/errors.js";
import { Select } from "../../sql/builders/statements/select.js";
import { extendChain } from "../../sql/nodes/chain.js";
import type { ColumnDefinition } from "../../sql/nodes/index.js";
import { selectNode } from "../../sql/nodes/query-nodes.js";
import { isFromDatabase } from "../../sql/nodes/rows.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import { isPlainObject } from "../../sql/values.js";
import type { Context } from "../loading/fetch.js";
import { chunksOf, havingKeys, pick } from "../loading/key-conditions.js";
import type { Mapper } from "../mapping/mapper.js";
import { keyIn } from "../objects/values.js";
import type { Write } from "./changes.js";

// The digits that a 4-byte float and an 8-byte one always keep. SQLite stores a decimal as the latter.
const FLOAT_DIGITS = 6;
const DOUBLE_DIGITS = 15;

const PLAIN_DECIMAL = /^(?:-(?=.*[1-9]))?(?:0|[1-9]\d*)(?:\.(\d+))?$/;
const PLAIN_UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

function isPlainJson(value: unknown): boolean {
  if (Array.isArray(value) || isPlainObject(value)) return Object.values(value).every(isPlainJson);
  return value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

/** Whether a column of this type may round, trim or respell the value. A type does not tell every precision. */
function mayBeAltered(type: SqlType, value: unknown): boolean {
  switch (type.name) {
    case "integer":
    case "smallInteger":
      return typeof value !== "number";
    case "string":
      return String(value).endsWith(" ");
    case "double":
      return Number(Number(value).toPrecision(FLOAT_DIGITS)) !== value;
    case "numeric": {
      const match = PLAIN_DECIMAL.exec(String(value));
      return !match || (match[1]?.length ?? 0) !== type.scale || match[0].length > DOUBLE_DIGITS;
    }
    case "dateTime":
      return !(value instanceof Date) || value.getUTCMilliseconds() !== 0;
    case "time":
      return String(value).length !== "00:00:00".length;
    case "uuid":
      return !PLAIN_UUID.test(String(value));
    case "json":
    case "jsonb":
      return !isPlainJson(value);
    case "array":
      return [value].flat(Infinity).some((item) => item !== null && mayBeAltered(type.inner!, item));
    case "tsvector":
    case "custom":
      return true;
    default:
      return false;
  }
}

/** Whether only the database knows what a column holds after it was sent this value. */
export function isUncertain(type: SqlType, value: unknown): boolean {
  return value !== null && (isFromDatabase(value) || mayBeAltered(type, value));
}

/** PostgreSQL pads a CHAR(n), whose type is that of a VARCHAR(n). In a key, that decides which object a row is. */
export function mayBePadded({ primaryKey, type }: ColumnDefinition, value: unknown): boolean {
  return primaryKey && type.name === "string" && typeof value === "string" && value.length < (type.size ?? 0);
}

function withoutEndSpaces(value: unknown): unknown {
  return typeof value === "string" ? value.replace(/ +$/, "") : value;
}

/** Fetches these columns of the rows into the writes' values. */
export async function readBack(
  context: Context,
  mapper: Mapper,
  writes: readonly Write[],
  positions: readonly number[],
): Promise<void> {
  if (positions.length === 0) return;
  const { columns, primaryKey, table } = mapper;
  const fetched = [...new Set([...primaryKey, ...positions])];
  const selected = pick(table.columns, fetched);
  const leading = primaryKey.map((_, index) => index);
  const rowsLike = async (rows: readonly (readonly unknown[])[]): Promise<unknown[][]> => {
    const where = extendChain(null, [havingKeys(mapper, rows)]);
    return (await context.executeUnrestricted(new Select({ ...selectNode(selected), where }))).tuples();
  };
  // Where the database respelt a key, only it can tell which row that is. MySQL trims a CHAR, and may then miss it.
  const findAlone = async (values: readonly unknown[]): Promise<unknown[] | undefined> =>
    (await rowsLike([values]))[0] ?? (await rowsLike([values.map(withoutEndSpaces)]))[0];
  for (const chunk of chunksOf(writes)) {
    const byKey = new Map(
      (await rowsLike(chunk.map((write) => write.values))).map((row) => [keyIn(selected, leading, row), row]),
    );
    for (const { values, state } of chunk) {
      const row = byKey.get(keyIn(columns, primaryKey, values)) ?? (await findAlone(values));
      if (!row) {
        throw new StaleDataError(
          `The row of ${state.describe()} cannot be found again after it was written. Does its key fit its column exactly?`,
        );
      }
      for (const [index, position] of fetched.entries()) values[position] = row[index];
    }
  }
}
