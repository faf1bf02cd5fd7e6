import { checkArity, checkCall, checkUnary } from "../arguments.js";
import type { Decimal, Output } from "../builders/typing.js";
import { ArgumentError } from "../errors.js";
import { fieldKey, idOf, ownFlag } from "../identity.js";
import { ColumnSpec } from "../schema/column-spec.js";
import { checkName, describe } from "../values.js";
import { CustomType, TypeDecorator } from "./custom-type.js";
import { typeOfSpec } from "./spec-type.js";
import * as types from "./sql-type.js";

type Spec<T> = ColumnSpec<T, never>;

function spec<T>(type: types.SqlType): Spec<T> {
  return new ColumnSpec({ type });
}

function withoutArguments<T>(name: string, type: types.SqlType): () => Spec<T> {
  const method = `t.${name}`;
  return function () {
    checkArity(method, arguments, 0);
    return spec(type);
  };
}

function checkSize(size: number | undefined, what: string, least: number): number | null {
  if (size === undefined) return null;
  if (Number.isSafeInteger(size) && size >= least) return size;
  throw new ArgumentError(`${what} is a whole number from ${least}, not ${describe(size)}.`);
}

function customType(custom: CustomType<unknown>): types.SqlType {
  if (!(custom instanceof CustomType)) {
    throw new ArgumentError(
      `t.custom() takes an instance of a TypeDecorator or a UserDefinedType, not ${describe(custom)}.`,
    );
  }
  const inner = custom instanceof TypeDecorator ? typeOfSpec(custom.impl, "A TypeDecorator's impl in t.custom") : null;
  const fields =
    ownFlag(custom, "cacheOk") && inner?.key !== null ? fieldKey(Object.fromEntries(Object.entries(custom))) : null;
  const key = fields === null ? null : `custom${idOf(custom.constructor)}${fields}`;
  return types.sqlType("custom", { custom, inner, key });
}

/** The column types. Each says which JavaScript value goes in and comes out, on every database. */
export const t = {
  /** A 32-bit integer, as a `number`. */
  integer: withoutArguments<number>("integer", types.INTEGER),
  /** A 16-bit integer, as a `number`. */
  smallInteger: withoutArguments<number>("smallInteger", types.sqlType("smallInteger")),
  /** A 64-bit integer, as a `bigint`. */
  bigInteger: withoutArguments<bigint>("bigInteger", types.BIG_INTEGER),
  /** A floating-point `number`. */
  double: withoutArguments<number>("double", types.DOUBLE),
  /** A 32-bit floating-point `number`: REAL on PostgreSQL, FLOAT on MySQL and MariaDB, and a double elsewhere. */
  real: withoutArguments<number>("real", types.REAL),

  /** An exact decimal, as a `string` such as `"12.50"`. Numbers are accepted as input. */
  numeric(precision?: number, scale?: number): Spec<Decimal> {
    checkArity("t.numeric", arguments, 2);
    const details = { size: checkSize(precision, "A precision", 1), scale: checkSize(scale, "A scale", 0) };
    if (details.scale !== null && details.scale > (details.size ?? -1)) {
      throw new ArgumentError(`t.numeric() needs a precision of at least its scale, ${details.scale}.`);
    }
    return spec(types.sqlType("numeric", { ...details, key: `numeric(${precision},${scale})` }));
  },

  /** VARCHAR. MySQL, MariaDB and Oracle need the length. */
  string(length?: number): Spec<string> {
    checkArity("t.string", arguments, 1);
    const size = checkSize(length, "A string's length", 1);
    return spec(size === null ? types.STRING : types.sqlType("string", { size, key: `string(${size})` }));
  },

  /** Text of any length. */
  text: withoutArguments<string>("text", types.TEXT),
  /** A UUID, as a `string` with dashes. */
  uuid: withoutArguments<string>("uuid", types.sqlType("uuid")),
  /** PostgreSQL's parsed document for full-text search. */
  tsvector: withoutArguments<string>("tsvector", types.TSVECTOR),

  /** One of a few strings, typed as their union. With a name it is PostgreSQL's own enum type, and otherwise text with a CHECK. */
  enum<const Member extends string>(members: readonly Member[], options?: { readonly name?: string }): Spec<Member> {
    if (typeof options === "string") checkUnary("t.enum", arguments, " Put the members in one list.");
    checkCall("t.enum", arguments, 1, { name: "string" });
    if (!Array.isArray(members) || members.length === 0 || members.some((member) => typeof member !== "string")) {
      throw new ArgumentError("t.enum() takes a list of at least one string.");
    }
    const size = Math.max(1, ...members.map((member) => member.length));
    const enumName = options?.name === undefined ? null : checkName(options.name, "An enum's name");
    const key = `enum${JSON.stringify(members)}${enumName ?? ""}`;
    return spec(types.sqlType("enum", { members: [...members], size, enumName, key }));
  },

  /** A `boolean`, also where the database stores 1 and 0. */
  boolean: withoutArguments<boolean>("boolean", types.BOOLEAN),
  /** A day such as `"2024-02-29"`. No time zone touches it. */
  date: withoutArguments<string>("date", types.DATE),
  /** A time of day such as `"13:30:00"`. No time zone touches it. */
  time: withoutArguments<string>("time", types.TIME),

  /** An instant, as a `Date`, stored and read as UTC. */
  dateTime(options?: { readonly timezone?: boolean }): Spec<Date> {
    checkCall("t.dateTime", arguments, 0, { timezone: "boolean" });
    return spec(
      options?.timezone ? types.sqlType("dateTime", { timezone: true, key: "dateTimeZoned" }) : types.DATE_TIME,
    );
  },

  /** Any JSON value, encoded exactly once. `null` is stored as SQL's NULL. */
  json<T = unknown>(): Spec<T> {
    checkArity("t.json", arguments, 0);
    return spec(types.JSON_TYPE);
  },
  /** PostgreSQL's binary JSON, and plain JSON elsewhere. */
  jsonb<T = unknown>(): Spec<T> {
    checkArity("t.jsonb", arguments, 0);
    return spec(types.sqlType("jsonb"));
  },
  /** Bytes, as a `Uint8Array`. */
  binary: withoutArguments<Uint8Array>("binary", types.BINARY),
  /** A PostgreSQL array. */
  array<T>(item: ColumnSpec<T>): Spec<Output<T>[]> {
    checkUnary("t.array", arguments);
    return spec(types.arrayOf(typeOfSpec(item, "t.array")));
  },
  /** PostgreSQL's record of strings. */
  hstore: withoutArguments<Record<string, string | null>>("hstore", types.HSTORE),
  /** No type in particular, as in a SQLite column without one. Its values are the driver's own, and CREATE TABLE needs `declaredAs`. */
  unknown: withoutArguments<unknown>("unknown", types.UNKNOWN),
  /** A `TypeDecorator` or a `UserDefinedType`. */
  custom<T>(type: CustomType<T>): Spec<T> {
    checkUnary("t.custom", arguments);
    return spec(customType(type));
  },
};
