// https://learn.microsoft.com/sql/t-sql/data-types/data-types-transact-sql
import { databaseType, declaredType, typeReading, type TypeReading } from "../../schema/declared-type.js";
import { BINARY, REAL } from "../../sql/types/sql-type.js";

const NEAREST: Readonly<Record<string, string>> = {
  bit: "boolean",
  tinyint: "smallint",
  money: "numeric(19, 4)",
  smallmoney: "numeric(10, 4)",
  ntext: "text",
  xml: "text",
  image: "blob",
  datetime2: "datetime",
  smalldatetime: "datetime",
  datetimeoffset: "timestamp with time zone",
  uniqueidentifier: "uuid",
  sysname: "varchar(128)",
  decimal: "numeric(18, 0)",
  numeric: "numeric(18, 0)",
};

const USUAL =
  /^(int|integer|smallint|bigint|bit|float|date|time|datetime|datetimeoffset|uniqueidentifier|varchar\((\d+|max)\)|varbinary\(max\)|(numeric|decimal)\(.*)$/;

export function readMssqlType(written: string): TypeReading {
  const spec = written.toLowerCase().replace(/[[\]"]| (?=\()/g, "");
  // TIMESTAMP is a row's version here, and no time.
  if (spec === "timestamp" || spec === "rowversion")
    return { ...typeReading(databaseType(written), false), portableType: BINARY };
  const word = spec.replace(/^(datetime\w*)\(\d\)$/, "$1");
  const nearest = /^n?varchar\(max\)$/.test(spec) ? "text" : Object.hasOwn(NEAREST, word) ? NEAREST[word]! : spec;
  return {
    ...typeReading(spec === "real" ? REAL : declaredType(nearest), USUAL.test(spec)),
    unsigned: spec === "tinyint",
  };
}
