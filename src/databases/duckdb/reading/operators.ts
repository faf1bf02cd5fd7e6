// https://duckdb.org/docs/stable/sql/expressions/overview and data_types/typecasting
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { ColumnSpec } from "../../../sql/schema/column-spec.js";
import { isInteger } from "../../../sql/types/sql-type.js";
import { cast, t } from "../../../translate/builders.js";
import { DATE_HOOKS } from "../../../translate/dates/index.js";
import { compute, onNumbers } from "../../../translate/expressions/arithmetic.js";
import { castTypes } from "../../../translate/expressions/cast-types.js";
import { asText, memberBehind } from "../../../translate/expressions/conversions.js";
import { ruleTable } from "../../../translate/expressions/operators.js";
import {
  type ExpressionRules,
  noteDifference,
  type OperatorRule,
  type Site,
} from "../../../translate/expressions/rules.js";
import { call, isConstant, kindOf, numberOf, textOf, typeNameOf } from "../../../translate/expressions/values.js";
import { matchPattern } from "../../../translate/patterns/matching.js";
import { readWildcards } from "../../../translate/patterns/pattern.js";
import { CONTAINER_OPERATORS } from "../../postgresql/reading/containers.js";
import { fullMatch, FUNCTIONS, member, quotient, startsWith } from "./functions.js";

/** The quotient is a double, even of two decimals. */
const divide: OperatorRule = (left, right, site) => {
  if (numberOf(right) === 0) noteDifference(site, "division by zero", "gives Infinity or NaN, which the others lack.");
  const isDecimal = [left, right].some((each) => typeNameOf(each) === "numeric");
  return compute("div", isDecimal && typeNameOf(left) !== "double" ? cast(left, t.double()) : left, right);
};

/** A class is negated by `!`, and a backslash escapes. */
const glob: OperatorRule = (text, pattern, site) => {
  const written = textOf(pattern);
  if (written === null || /\[\^|\\/.test(written)) return null;
  const steps = readWildcards(written.replaceAll("[!", "[^"), {
    one: "?",
    many: "*",
    escape: null,
    classes: "bracket first",
  });
  return steps && matchPattern(text, steps, "counts", site);
};

/** Text has characters, and a negative index counts from the end. */
const subscript: OperatorRule = (value, index) => {
  const position = numberOf(index);
  if (kindOf(value) === "json") return member(value, index);
  if (position === null || position < 1) return null;
  if (kindOf(value) === "text") return call("substr", value, position, 1);
  return kindOf(value) === "array" ? value.get(position) : null;
};

function ownCast(value: Expression, spec: ColumnSpec, orNull: boolean, site: Site): Expression | null {
  const { type } = spec.settings;
  const isText = kindOf(value) === "text" && !memberBehind(value);
  if (orNull && isText && (type.name === "double" || type.name === "numeric"))
    return cast(call("number_or_null", value), spec);
  if (!isInteger(type)) return null;
  if (orNull && type.name !== "bigInteger")
    site.context.note(site.at, "rewritten", "TRY_CAST", "The number is assumed to fit its type.");
  // Text may have a fraction, which is rounded as a decimal's is.
  if (isText && (orNull || !isConstant(value)))
    return cast(cast(orNull ? call("number_or_null", value) : value, t.numeric(38, 10)), spec);
  // That takes in the quotients and averages which other databases have as decimals.
  return typeNameOf(value) === "double" ? cast(call("round_half_even", value), spec) : null;
}

export const DUCKDB_EXPRESSIONS: ExpressionRules = {
  integerDivision: false,
  wideIntegers: false,
  undefinedIsNull: false,
  hasDecimals: true,
  exponentIsDouble: true,
  castTruncates: false,
  halfOfDouble: "to even",
  unsignedBits: false,
  textAsNumber: "whole",
  textBesideNumber: "number",
  booleanWords: true,
  fractionText: "all places",
  emptyTextIsNull: false,
  trimsWholeText: false,
  like: { letterCase: "counts", escape: null, classes: false },
  castType: castTypes({
    "INT1 SHORT INT16 UTINYINT UINT8": () => t.smallInteger(),
    "SIGNED INT32 USMALLINT UINT16": () => t.integer(),
    "LONG INT64 UINTEGER UINT32": () => t.bigInteger(),
    FLOAT: (bits) => (bits !== undefined && bits > 24 ? t.double() : t.real()),
    "NUMERIC DECIMAL DEC": (size, scale) => (size === undefined ? t.numeric(18, 3) : t.numeric(size, scale ?? 0)),
    // A length has no effect.
    "VARCHAR NVARCHAR CHARACTER_VARYING CHAR CHARACTER BPCHAR STRING": () => t.string(),
    LOGICAL: () => t.boolean(),
  }),
  ownCast,
  operators: ruleTable<OperatorRule>({
    "/": onNumbers(divide),
    "//": onNumbers(quotient),
    "^@": (text, prefix, site) => startsWith(asText(text, site), asText(prefix, site)),
    "->": member,
    "->>": (document, key) => member(document, key)?.asString() ?? null,
    "||": (left, right, site) => (kindOf(left) === "json" ? null : CONTAINER_OPERATORS["||"]!(left, right, site)),
    "[]": subscript,
    GLOB: glob,
    SIMILAR_TO: fullMatch,
  }),
  functions: FUNCTIONS,
  dates: DATE_HOOKS,
};
