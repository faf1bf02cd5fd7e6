// https://duckdb.org/docs/stable/sql/data_types/overview
import { databaseType, declaredType, typeReading, type TypeReading } from "../../schema/declared-type.js";
import { arrayOf, JSON_TYPE, REAL, type SqlType } from "../../sql/types/sql-type.js";
import { t } from "../../sql/types/t.js";
import { tokenize, unquoted } from "../../syntax/lexer.js";
import { DUCKDB_LEXICAL_RULES } from "./lexical-rules.js";

const OTHER_NAMES: Readonly<Record<string, string>> = {
  int1: "tinyint",
  short: "smallint",
  int16: "smallint",
  signed: "integer",
  int32: "integer",
  long: "bigint",
  int64: "bigint",
  int128: "hugeint",
  uint8: "utinyint",
  uint16: "usmallint",
  uint32: "uinteger",
  uint64: "ubigint",
  uint128: "uhugeint",
  float4: "real",
  float: "real",
  float8: "double",
  decimal: "decimal(18,3)",
  numeric: "decimal(18,3)",
  varchar: "text",
  string: "text",
  logical: "boolean",
  timestamptz: "timestamp with time zone",
  timestamp_us: "timestamp",
};

/** The types that `t` lacks, each with the nearest one that holds its values. */
const NEAREST: Readonly<Record<string, string>> = {
  tinyint: "smallint",
  utinyint: "smallint",
  usmallint: "integer",
  uinteger: "bigint",
  timestamp_s: "timestamp",
  timestamp_ms: "timestamp",
  timestamp_ns: "timestamp",
};

const TOO_LARGE_FOR_BIGINT: Readonly<Record<string, number>> = { ubigint: 20, hugeint: 39, uhugeint: 39 };

const lookUp = <T>(table: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

function enumOf(written: string): SqlType {
  const members = tokenize(written, DUCKDB_LEXICAL_RULES).filter(({ kind }) => kind === "string");
  return t.enum(members.map(unquoted)).settings.type;
}

export function readDuckdbType(written: string): TypeReading {
  const [, item, length] = /^(.*?)\s*(?:\[(\d*)\]| array)$/is.exec(written) ?? [];
  if (item !== undefined) {
    const { type, isUsualType } = readDuckdbType(item);
    return typeReading(arrayOf(type), isUsualType && !length);
  }
  if (/^enum\s*\(/i.test(written)) return typeReading(enumOf(written), false);
  if (/^(struct|map|union|row)\s*\(/i.test(written))
    return { ...typeReading(databaseType(written), true), portableType: JSON_TYPE };
  const spec = lookUp(OTHER_NAMES, written.toLowerCase()) ?? written.toLowerCase();
  if (spec === "real") return typeReading(REAL, true);
  const digits = lookUp(TOO_LARGE_FOR_BIGINT, spec);
  if (digits) return { ...typeReading(databaseType(written), true), portableType: t.numeric(digits, 0).settings.type };
  const nearest = lookUp(NEAREST, spec);
  if (nearest) return { ...typeReading(declaredType(nearest), false), unsigned: spec.startsWith("u") };
  const known = declaredType(spec);
  return typeReading(known.name === "custom" ? databaseType(written) : known, true);
}
