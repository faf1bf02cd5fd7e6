// From a type as a database spells it to Aludel's own.
import { UserDefinedType } from "../sql/types/custom-type.js";
import { isReal, JSON_TYPE, sqlType, type SqlType, TEXT, type TypeName } from "../sql/types/sql-type.js";
import { t } from "../sql/types/t.js";

/** A type that `t` lacks. Its values are the driver's own. */
export class DatabaseType extends UserDefinedType<unknown> {
  static override cacheOk = true;
  readonly spec: string;

  constructor(spec: string) {
    super();
    this.spec = spec;
  }

  columnSpec(): string {
    return this.spec;
  }
}

export function databaseType(spec: string): SqlType {
  return t.custom(new DatabaseType(spec)).settings.type;
}

/** The type's name on `t`, or the database's spelling where `t` lacks it. */
export function typeName(type: SqlType): string {
  if (type.custom instanceof DatabaseType) return type.custom.spec;
  return isReal(type) ? "real" : type.name;
}

const SPELLINGS: [TypeName, RegExp][] = [
  ["integer", /^(int|integer|int4|mediumint|year)$/],
  ["smallInteger", /^(smallint|int2|tinyint)$/],
  ["bigInteger", /^(bigint|int8|big int)$/],
  ["double", /^(double|double precision|float|real)$/],
  ["text", /^((tiny|medium|long)?text|clob)$/],
  ["binary", /^((tiny|medium|long)?blob|bytea|(var)?binary)$/],
  ["boolean", /^bool(ean)?$/],
  ["time", /^time( without time zone)?$/],
  ["date", /^date$/],
  ["uuid", /^uuid$/],
  ["json", /^json$/],
  ["jsonb", /^jsonb$/],
  ["tsvector", /^tsvector$/],
  ["hstore", /^(.+\.)?hstore$/],
];

/** Reads a type as any of the databases spells it, such as `character varying(30)` or `int(11) unsigned`. */
export function declaredType(spec: string): SqlType {
  const [size, scale] = /\(([\d\s,]+)\)/.exec(spec)?.[1]!.split(",").map(Number).filter(Number.isSafeInteger) ?? [];
  const word = spec
    .toLowerCase()
    .replace(/\(.*\)|\b(unsigned|zerofill)\b/g, " ")
    .replace(/\s+/g, " ")
    .trim();
  if (word === "tinyint" && size === 1) return sqlType("boolean");
  if (/^(n?(var)?char|(national |native |varying )?character( varying)?|bpchar)$/.test(word))
    return t.string(size || undefined).settings.type;
  if (/^(numeric|decimal)$/.test(word)) {
    // SQLite takes any two numbers, and PostgreSQL a scale beyond the precision.
    const isValid = size !== undefined && size > 0 && (scale ?? 0) <= size;
    return (isValid ? t.numeric(size, scale) : t.numeric()).settings.type;
  }
  if (/^(datetime|timestamp( without time zone)?)$/.test(word)) return t.dateTime().settings.type;
  if (word === "timestamp with time zone") return t.dateTime({ timezone: true }).settings.type;
  const plain = SPELLINGS.find(([, pattern]) => pattern.test(word));
  return plain ? sqlType(plain[0]) : databaseType(spec);
}

/** What a database's name for a type says. */
export interface TypeReading {
  /** The nearest of Aludel's types. An enum has its members, and its name where it is a type of its own. */
  readonly type: SqlType;
  /** Whether `type`, created in the same database, is this very type. */
  readonly isUsualType: boolean;
  /** The type that holds its values in other databases, where `type` would not. */
  readonly portableType: SqlType | null;
  readonly unsigned: boolean;
}

const PORTABLE: Partial<Record<TypeName, SqlType>> = {
  custom: TEXT,
  tsvector: TEXT,
  array: JSON_TYPE,
  hstore: JSON_TYPE,
};

export function typeReading(type: SqlType, isUsualType: boolean): TypeReading {
  // Some databases need a length for VARCHAR.
  const portableType = type.name === "string" && type.size === null ? TEXT : (PORTABLE[type.name] ?? null);
  return { type, isUsualType, portableType, unsigned: false };
}
