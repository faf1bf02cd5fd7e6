// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Data-Types.html
import { declaredType, typeReading, type TypeReading } from "../../schema/declared-type.js";

const NEAREST: readonly (readonly [RegExp, string])[] = [
  [/^number\([1-4](,0)?\)$/, "smallint"],
  [/^number\(([5-9]|10)(,0)?\)$/, "integer"],
  [/^number\((1[1-9]|\*)(,0)?\)$/, "bigint"],
  [/^number(?:\((\d+(?:,\d+)?)\)|\(.*\))?$/, "numeric($1)"],
  [/^n?(?:varchar2?|char)\((\d+).*/, "varchar($1)"],
  [/^(nclob|long|xmltype)$/, "text"],
  [/^(longraw|raw\(.*)$/, "blob"],
  [/^binary_(float|double)$|^doubleprecision$/, "double"],
  [/^timestamp.*timezone$/, "timestamp with time zone"],
  // A DATE has a time of day.
  [/^date$/, "datetime"],
];

const USUAL = /^(integer|smallint|number\(19\)|doubleprecision|clob|blob|date|varchar2\(\d+char\)|numeric\(.*)$/;

export function readOracleType(written: string): TypeReading {
  const spec = written.toLowerCase().replace(/\s+/g, "");
  const found = NEAREST.find(([pattern]) => pattern.test(spec));
  return typeReading(declaredType(found ? spec.replace(found[0], found[1]) : written), USUAL.test(spec));
}
