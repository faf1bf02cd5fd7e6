import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import { representationOf } from "../../sql/types/numbers/representation.js";
import { isInteger, isJson, isText, type SqlType } from "../../sql/types/sql-type.js";
import { accepts } from "../../sql/values.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { array, caseWhen, cast, literal } from "../builders.js";
import { arrayItems } from "./array-text.js";
import { asCondition, asNumber, asText, memberBehind, spelledBoolean, spelledNumber, whole } from "./conversions.js";
import { bytesOf } from "./literals.js";
import { noteAssumption, noteDifference, rulesOf, type Site } from "./rules.js";
import { call, isNull, isPlaceholder, isSourceInteger, kindOf, numberOf, plain, textOf, typeNameOf } from "./values.js";

const typeOf = (spec: ColumnSpec): SqlType => spec.settings.type;
const digitsOfDate = (value: Expression, site: Site): Expression | null =>
  rulesOf(site).dates.dateAsNumber(value, site.at, site.context);

function toInteger(value: Expression, spec: ColumnSpec, site: Site): Expression {
  const { castTruncates, textAsNumber } = rulesOf(site);
  const member = memberBehind(value);
  const text = textOf(value);
  const isText = kindOf(value) === "text" && !member;
  const number = isText && text === null ? digitsOfDate(value, site) : asNumber(value, site);
  if (number === null) return textAsNumber === "leading" ? call("leading_integer", value) : cast(value, spec);
  // Text loses its fraction even where a number is rounded.
  if (text !== null && textAsNumber === "leading") return literal(Number.parseInt(text, 10) || 0);
  const isWideEnough = typeNameOf(number) === typeOf(spec).name || number !== value;
  if (isSourceInteger(number) && (isWideEnough || !rulesOf(site).hasDecimals)) return number;
  if (kindOf(number) === "unknown" && castTruncates) noteAssumption(site, "cast to an integer", "a number");
  return cast(whole(number, site), spec);
}

function toFraction(value: Expression, spec: ColumnSpec, site: Site): Expression {
  const { hasDecimals, textAsNumber } = rulesOf(site);
  const type = typeOf(spec);
  const isStrictText = kindOf(value) === "text" && textAsNumber === "whole" && textOf(value) === null;
  const number = isStrictText && !memberBehind(value) ? (digitsOfDate(value, site) ?? value) : asNumber(value, site);
  // Without decimals, such a cast leaves an integer an integer, and rounds nothing.
  if (type.name === "numeric" && !hasDecimals) return number;
  const constant = numberOf(number);
  if (constant !== null && type.key === "double") return cast(constant, spec);
  const { node } = number;
  const isSame =
    node.type.key === type.key && (node.kind === "column" ? node.definition !== null : node.kind === "cast");
  const isBinary = type.key === "double" && node.type.key === "double" && representationOf(node) === "binary";
  return isSame || isBinary || (node.kind === "call" && node.name === "leading_number" && type.key === "double")
    ? number
    : cast(number, spec);
}

function toText(value: Expression, spec: ColumnSpec, site: Site): Expression {
  const { size } = typeOf(spec);
  if (kindOf(value) === "unknown" || (isSourceInteger(value) && numberOf(value) === null)) return cast(value, spec);
  const text = asText(value, site);
  if (typeNameOf(text) === "enum") return cast(text, spec);
  const longest = textOf(text)?.length ?? text.node.type.size ?? Infinity;
  return size === null || longest <= size ? text : call("substr", text, 1, size);
}

const usualUuid = (text: string): string =>
  text
    .toLowerCase()
    .replaceAll("-", "")
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");

/** Text that spells a value of the type, as that value. */
export function typedConstant(text: string, spec: ColumnSpec, site: Site): Expression | null {
  const type = typeOf(spec);
  if (isJson(type)) return jsonConstant(text, spec);
  if (type.name === "binary")
    return literal(text.startsWith("\\x") ? bytesOf(text.slice(2)) : new TextEncoder().encode(text));
  if (type.name === "uuid") return accepts(type, text) ? literal(usualUuid(text), spec) : null;
  if (type.name !== "array") return null;
  const items = arrayItems(text)?.map((item) =>
    item === null || isText(type.inner!) ? literal(item) : spelledNumber(item, site),
  );
  return items?.length && !items.includes(null) ? array(items.map((item) => plain(item!))) : null;
}

/** Null for text that is no JSON, that is JSON's null, or whose numbers a double would round. */
export function jsonConstant(text: string, spec: ColumnSpec): Expression | null {
  try {
    const value: unknown = JSON.parse(text);
    return value === null || /\d{16}/.test(text) ? null : literal(value, spec);
  } catch {
    return null;
  }
}

function convert(value: Expression, spec: ColumnSpec, site: Site): Expression | null {
  const type = typeOf(spec);
  if (isNull(value) || isPlaceholder(value)) return cast(plain(value), spec);
  if (isInteger(type)) return toInteger(value, spec, site);
  if (type.name === "double" || type.name === "numeric") return toFraction(value, spec, site);
  if (isText(type)) return toText(value, spec, site);
  const text = textOf(value);
  if (type.name === "boolean") {
    if (text !== null) return spelledBoolean(text);
    return (
      memberBehind(value)?.asBoolean() ??
      (kindOf(value) === "text" || kindOf(value) === "unknown" ? cast(value, spec) : asCondition(value, site))
    );
  }
  if (text !== null) return typedConstant(text, spec, site);
  if (type.name === "binary" && typeNameOf(value) !== "binary")
    noteDifference(site, "cast to bytes", "turns a value into bytes in its own way.");
  return value.node.type.key === type.key ? value : cast(value, spec);
}

/** TRY_CAST, which can fail for text only. */
function convertOrNull(value: Expression, spec: ColumnSpec, site: Site): Expression | null {
  const type = typeOf(spec);
  if (kindOf(value) !== "text" || isText(type)) return kindOf(value) === "unknown" ? null : convert(value, spec, site);
  const isFraction = type.name === "double" || type.name === "numeric";
  if (!isInteger(type) && !isFraction) return null;
  const number = call(isFraction ? "number_or_null" : "integer_or_null", value);
  if (type.name === "numeric") return cast(number, spec);
  // Empty text is 0 to these types.
  return caseWhen([call("trim", value).eq(""), 0]).else(number);
}

const FIXED_LENGTH = new Set(["CHAR", "CHARACTER", "NCHAR", "BPCHAR"]);

export function castTo(type: Syntax.DataType, value: Expression, orNull: boolean, site: Site): Expression | null {
  const rules = rulesOf(site);
  const spec = rules.castType(type);
  if (!spec) return null;
  if (FIXED_LENGTH.has(type.name) && (typeOf(spec).size ?? 1) > 1 && rules.textAsNumber === "whole")
    noteDifference(site, "CHAR(n)", "fills shorter text up with spaces, which the translation leaves out.");
  if (
    type.name.startsWith("UNSIGNED") &&
    rules.unsignedBits &&
    (numberOf(value) ?? -1) < 0 &&
    kindOf(value) !== "boolean"
  )
    noteDifference(site, "UNSIGNED", "adds 2⁶⁴ to a negative number here, which the translation leaves negative.");
  return rules.ownCast(value, spec, orNull, site) ?? (orNull ? convertOrNull : convert)(value, spec, site);
}
