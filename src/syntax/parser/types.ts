import type { DataType, QualifiedName } from "../tree/index.js";
import { type Cursor, type Draft, NONE } from "./cursor.js";
import { stringValue } from "./expressions/literals.js";
import { words } from "./grammar.js";
import { name, nameOf, nameOrString, qualifiedFrom } from "./names.js";

const LONGEST_NAME = 1000;
const NESTED_TYPES = words("STRUCT MAP UNION");
const LARGE = ["VARYING", "LARGE OBJECT"];
const ZONES = ["WITH TIME ZONE", "WITHOUT TIME ZONE", "WITH LOCAL TIME ZONE"];
const FIELDS = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];
const TO_FIELDS = FIELDS.map((field) => `TO ${field}`);

/** The words that may follow each beginning of a type's name. */
const CONTINUATIONS = new Map(
  Object.entries({
    DOUBLE: ["PRECISION"],
    CHARACTER: LARGE,
    CHAR: LARGE,
    NCHAR: [...LARGE, "VARCHAR"],
    BINARY: LARGE,
    BIT: ["VARYING"],
    NATIONAL: ["CHARACTER VARYING", "CHAR VARYING", "CHARACTER", "CHAR", "VARCHAR", "TEXT"],
    LONG: ["RAW", "VARCHAR", "VARBINARY"],
    SIGNED: ["INTEGER", "INT"],
    UNSIGNED: ["INTEGER", "INT"],
    TIME: ZONES,
    TIMESTAMP: ZONES,
    INTERVAL: FIELDS,
    ...Object.fromEntries(FIELDS.map((field) => [`INTERVAL ${field}`, TO_FIELDS])),
  }).map(([start, phrases]) => [start, phrases.map((phrase) => phrase.split(" "))]),
);

/** The words at which a type ends, or at which a column has none. */
export const COLUMN_CLAUSES = words(
  "AS CHECK COLLATE CONSTRAINT DEFAULT DEFERRABLE GENERATED NOT NULL PRIMARY REFERENCES UNIQUE",
);

export function dataType(p: Cursor): DataType {
  const { start } = p;
  // MySQL has a type called SET.
  const path = qualifiedFrom(
    p,
    p.at("SET") || p.at("BINARY") || (p.at("UNION") && p.has("structs")) ? nameOf(p.take()) : name(p, "a type"),
  );
  const type = namedType(path);
  for (;;) {
    const phrase = CONTINUATIONS.get(type.name)?.find((each) => p.acceptAll(...each));
    if (phrase) type.name += ` ${phrase.join(" ")}`;
    else if (p.at("(") && p.has("structs") && NESTED_TYPES.has(type.name)) p.skip();
    else if (p.at("(")) type.args = [...type.args, ...p.bracketedList(() => typeArgument(p, type))];
    else if (p.atKind("word") && p.has("freeTypeNames") && !COLUMN_CLAUSES.has(p.key)) type.name += ` ${p.takeKey()}`;
    else break;
    if (type.name.length > LONGEST_NAME) p.fail(`A type's name is past the limit of ${LONGEST_NAME} characters`, path);
    if (p.at("(") && p.previousKey === ")") break;
  }
  attributes(p, type);
  type.start = start;
  type.end = p.end;
  return type;
}

export function namedType(path: QualifiedName): Draft<DataType> {
  return {
    name: path.name.text.toUpperCase(),
    path,
    args: NONE,
    lengthUnit: null,
    unsigned: false,
    zerofill: false,
    characterSet: null,
    arrayDimensions: 0,
    start: path.start,
    end: path.end,
  };
}

function typeArgument(p: Cursor, type: Draft<DataType>): string {
  if (p.atKind("string")) return stringValue(p, p.take());
  if (p.atKind("word") || p.at("*")) return p.takeKey();
  const sign = p.acceptOne("-", "+") === "-" ? "-" : "";
  if (!p.atKind("number")) p.expected("a length or a precision");
  const digits = p.take().text;
  type.lengthUnit = p.acceptOne("CHAR", "BYTE");
  return sign + digits;
}

function attributes(p: Cursor, type: Draft<DataType>): void {
  for (;;) {
    if (p.accept("UNSIGNED")) type.unsigned = true;
    else if (p.accept("ZEROFILL")) type.zerofill = true;
    else if (p.acceptAll("CHARACTER", "SET") || p.accept("CHARSET")) type.characterSet = nameOrString(p).text;
    else if (p.at("[") && p.has("arrays")) {
      p.open("[");
      if (p.atKind("number")) p.advance();
      p.close("]");
      type.arrayDimensions++;
    } else if (p.accept("ARRAY")) {
      if (!p.at("[")) type.arrayDimensions++;
    } else if (!p.accept("SIGNED")) return;
  }
}
