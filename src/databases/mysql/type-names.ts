// https://dev.mysql.com/doc/refman/8.4/en/data-types.html
import { declaredType, typeReading, type TypeReading } from "../../schema/declared-type.js";
import { BIG_INTEGER, BINARY, INTEGER, REAL, type SqlType } from "../../sql/types/sql-type.js";
import { t } from "../../sql/types/t.js";

// MariaDB lists an integer with its usual display width.
const USUAL =
  /^(int(eger|\(11\))?|smallint(\(6\))?|bigint(\(20\))?|tinyint\(1\)|bool(ean)?|double|float|text|blob|date|json|uuid|datetime\(3\)|time\(6\)|varchar\(\d+\)|(decimal|numeric)\(\d+, ?\d+\))$/;

const GEOMETRY = /^(geom|(multi)?(point|linestring|polygon))/;

function membersOf(spec: string): string[] {
  return Array.from(spec.matchAll(/'((?:[^'\\]|''|\\.)*)'/gs), ([, member]) =>
    member!.replace(/''|\\(.)/gs, (_, escaped: string | undefined) => (escaped === "n" ? "\n" : (escaped ?? "'"))),
  );
}

/** The type that holds an unsigned one's largest value, where its own does not. */
function wider(spec: string): SqlType | null {
  if (/^int(eger)?\b/.test(spec)) return BIG_INTEGER;
  if (spec.startsWith("bigint")) return t.numeric(20, 0).settings.type;
  return spec.startsWith("smallint") ? INTEGER : null;
}

export function readMysqlType(written: string): TypeReading {
  const spec = written.toLowerCase();
  if (spec === "serial") return readMysqlType("bigint");
  if (/^enum\s*\(/.test(spec)) return typeReading(t.enum(membersOf(written)).settings.type, false);
  const reading = typeReading(/^float\b/.test(spec) ? REAL : declaredType(written), USUAL.test(spec));
  if (/^set\s*\(/.test(spec))
    return { ...reading, portableType: t.string(Math.max(1, membersOf(written).join().length)).settings.type };
  if (/^bit\b/.test(spec) || GEOMETRY.test(spec)) return { ...reading, portableType: BINARY };
  const unsigned = /\b(unsigned|zerofill)\b/.test(spec) && reading.type.name !== "boolean";
  return unsigned ? { ...reading, unsigned, portableType: wider(spec) } : reading;
}
