import { exactInteger, type RawColumn } from "../../../engine/drivers/driver.js";
import * as types from "../../../sql/types/sql-type.js";

const { arrayOf, sqlType, UNKNOWN } = types;

/** Reads the text form of a bytea. */
export function parseBytea(text: string): Uint8Array {
  const bytes = new Uint8Array((text.length - 2) / 2);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = parseInt(text.slice(2 + index * 2, 4 + index * 2), 16);
  }
  return bytes;
}

/**
 * By OID, the types that become JavaScript primitives. The rest stay text: both drivers would read
 * dates and timestamps in the machine's time zone.
 */
const PARSERS = new Map<number, (text: string) => unknown>([
  [16, (text) => text === "t"],
  [17, parseBytea],
  [20, exactInteger],
  [21, Number],
  [23, Number],
  [26, Number],
  [700, Number],
  [701, Number],
]);

/** By OID, how to decode a column whose type the statement does not know. */
const TYPES = new Map<number, types.SqlType>([
  [114, types.JSON_TYPE],
  [3802, sqlType("jsonb")],
  [1114, types.DATE_TIME],
  [1184, types.DATE_TIME],
  [1700, types.NUMERIC],
  [199, arrayOf(types.JSON_TYPE)],
  [3807, arrayOf(types.JSON_TYPE)],
  [1000, arrayOf(types.BOOLEAN)],
  [1001, arrayOf(types.BINARY)],
  [1005, arrayOf(types.INTEGER)],
  [1007, arrayOf(types.INTEGER)],
  [1016, arrayOf(types.BIG_INTEGER)],
  [1021, arrayOf(types.DOUBLE)],
  [1022, arrayOf(types.DOUBLE)],
  [1115, arrayOf(types.DATE_TIME)],
  [1185, arrayOf(types.DATE_TIME)],
]);

// Arrays of name, text, char, varchar, date, time, interval, numeric and uuid hold strings.
const TEXT_ARRAY = arrayOf(types.TEXT);
for (const oid of [1003, 1009, 1014, 1015, 1182, 1183, 1187, 1231, 2951]) TYPES.set(oid, TEXT_ARRAY);

/** By OID, the types whose cells are always numbers, and the commonest of those that stay text. */
const FORMS = new Map<number, RawColumn["form"]>([
  [21, "number"],
  [23, "number"],
  [701, "number"],
  [25, "string"],
  [1043, "string"],
]);

export function columnOf(name: string, oid: number): RawColumn {
  return { name, type: typeOfOid(oid), form: FORMS.get(oid) };
}

export function typeOfOid(oid: number): types.SqlType {
  return TYPES.get(oid) ?? UNKNOWN;
}

/** Replaces, in place, the text of each cell whose column is of a primitive type. */
export function parsePrimitives(rows: unknown[][], oids: readonly number[]): void {
  for (const [index, oid] of oids.entries()) {
    const parse = PARSERS.get(oid);
    if (!parse) continue;
    for (const row of rows) {
      if (row[index] !== null) row[index] = parse(row[index] as string);
    }
  }
}
