// From DuckDB's values to the cells that the engine decodes. https://duckdb.org/docs/stable/sql/data_types/overview
import type * as api from "@duckdb/node-api";
import { shortestFloat } from "../../../engine/drivers/float.js";
import * as types from "../../../sql/types/sql-type.js";

export interface CellReader {
  /** How to decode the cells where the statement does not know their type. */
  readonly type: types.SqlType;
  /** Never given null. */
  readonly read: (value: never) => unknown;
}

const reader = (read: CellReader["read"], type = types.UNKNOWN): CellReader => ({ type, read });
const asIs = (value: unknown): unknown => value;

export function readCell({ read }: CellReader, value: unknown): unknown {
  return value === null ? null : read(value as never);
}

function wholeNumber(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** The era goes to the end, where the engine's decoders look for it. */
function calendarText(value: { toString(): string }): string {
  const text = value.toString();
  return text.includes(" (BC)") ? `${text.replace(" (BC)", "")} BC` : text;
}

function dayText(value: api.DuckDBDateValue): string {
  return value.isFinite ? calendarText(value) : value.days < 0 ? "-infinity" : "infinity";
}

/** A list of what needs no decoding is passed on as it is. */
function listReader(item: CellReader): CellReader {
  const read = ({ items }: api.DuckDBListValue): unknown[] => items.map((each) => readCell(item, each));
  return reader(read, item.type === types.UNKNOWN ? item.type : types.arrayOf(item.type));
}

export function cellReader(duck: typeof api, type: api.DuckDBType): CellReader {
  const id = duck.DuckDBTypeId;
  switch (type.typeId) {
    case id.VARCHAR:
      return reader(asIs, type.alias === "JSON" ? types.JSON_TYPE : types.UNKNOWN);
    case id.BIGINT:
    case id.UBIGINT:
    case id.HUGEINT:
    case id.UHUGEINT:
    case id.BIGNUM:
      return reader(wholeNumber);
    case id.FLOAT:
      return reader(shortestFloat);
    case id.DECIMAL:
      return reader(String, types.NUMERIC);
    case id.BLOB:
    case id.GEOMETRY:
      return reader(({ bytes }: api.DuckDBBlobValue) => new Uint8Array(bytes));
    case id.DATE:
      return reader(dayText);
    case id.TIMESTAMP:
    case id.TIMESTAMP_S:
    case id.TIMESTAMP_MS:
    case id.TIMESTAMP_NS:
      return reader(calendarText, types.DATE_TIME);
    // The package would write these in the machine's time zone.
    case id.TIMESTAMP_TZ:
      return reader(
        ({ micros }: api.DuckDBTimestampTZValue) => calendarText(duck.timestampValue(micros)),
        types.DATE_TIME,
      );
    case id.LIST:
    case id.ARRAY:
      return listReader(cellReader(duck, type.valueType));
    case id.STRUCT: {
      const fields = type.entryNames.map((name, place) => [name, cellReader(duck, type.entryTypes[place]!)] as const);
      return reader(({ entries }: api.DuckDBStructValue) =>
        Object.fromEntries(fields.map(([name, field]) => [name, readCell(field, entries[name])])),
      );
    }
    case id.MAP: {
      const [keys, values] = [cellReader(duck, type.keyType), cellReader(duck, type.valueType)];
      return reader(({ entries }: api.DuckDBMapValue) =>
        entries.map(({ key, value }) => ({ key: readCell(keys, key), value: readCell(values, value) })),
      );
    }
    default:
      // Such as a time, a UUID or an interval.
      return reader((value: api.DuckDBValue) => (typeof value === "object" ? String(value) : value));
  }
}
