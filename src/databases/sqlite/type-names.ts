// https://www.sqlite.org/datatype3.html#determination_of_column_affinity
import { databaseType, declaredType, typeReading, type TypeReading } from "../../schema/declared-type.js";
import { BIG_INTEGER, DOUBLE, NUMERIC, type SqlType, TEXT } from "../../sql/types/sql-type.js";
import { t } from "../../sql/types/t.js";

const USUAL =
  /^(INTEGER|SMALLINT|BIGINT|DOUBLE|TEXT|BLOB|BOOLEAN|DATE|TIME|DATETIME|JSON|VARCHAR(\(\d+\))?|NUMERIC(\(\d+(, \d+)?\))?)$/;

/** What a name that SQLite alone would take suggests. */
function suggestedType(spec: string): SqlType {
  if (/timestamp|datetime/i.test(spec)) return t.dateTime().settings.type;
  if (/int/i.test(spec) && !/point|interval/i.test(spec)) return BIG_INTEGER;
  if (/real|floa|doub/i.test(spec)) return DOUBLE;
  return /money|num|dec/i.test(spec) ? NUMERIC : TEXT;
}

export function readSqliteType(spec: string): TypeReading {
  // `t.uuid()` stores 32 digits in a CHAR. A column that is called UUID is another program's, with dashes or as bytes.
  const type = /^uuid$/i.test(spec) ? databaseType(spec) : declaredType(spec);
  const reading = typeReading(type, USUAL.test(spec.toUpperCase().replace(/,\s*/, ", ")));
  return type.name === "custom" ? { ...reading, portableType: suggestedType(spec) } : reading;
}
