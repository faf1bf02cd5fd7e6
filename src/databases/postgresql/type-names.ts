// https://www.postgresql.org/docs/15/datatype.html
import { declaredType, typeReading, type TypeReading } from "../../schema/declared-type.js";
import { arrayOf, NUMERIC, REAL } from "../../sql/types/sql-type.js";

const OTHER_NAMES: Readonly<Record<string, string>> = {
  serial: "integer",
  serial4: "integer",
  smallserial: "smallint",
  serial2: "smallint",
  bigserial: "bigint",
  serial8: "bigint",
  float4: "real",
  float8: "double precision",
  timestamptz: "timestamp with time zone",
};

// Aludel's types have no fixed length, and no precision for times.
const UNUSUAL = /^(char|character|bpchar|nchar)\s*(\(|$)|^(time|float).*\(/;

export function readPostgresType(written: string): TypeReading {
  const spec = written
    .toLowerCase()
    .replace(/^\w+/, (word) => (Object.hasOwn(OTHER_NAMES, word) ? OTHER_NAMES[word]! : word));
  const item = /^(.*?)\s*(\[\d*\]| array)$/is.exec(written)?.[1];
  if (item !== undefined) {
    const { type, isUsualType } = readPostgresType(item);
    return typeReading(arrayOf(type), isUsualType);
  }
  const known = spec === "real" ? REAL : declaredType(spec);
  const type = known.name === "custom" ? declaredType(written) : known;
  const reading = typeReading(
    type,
    !UNUSUAL.test(spec) && !(type.name === "numeric" && type.size === null && spec.includes("(")),
  );
  return spec === "money" ? { ...reading, portableType: NUMERIC } : reading;
}
