// The conversions that a database makes without being asked, written out.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../sql/functions/all.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { placesOf } from "../../sql/types/numbers/places.js";
import { caseWhen, cast, func, literal, not, t } from "../builders.js";
import { numberLiteral } from "./literals.js";
import { fractionAsText, withPlaces } from "./number-text.js";
import { isSourceDouble, rounded } from "./rounding.js";
import { noteAssumption, noteDifference, rulesOf, type Site } from "./rules.js";
import { call, constantOf, isNumber, isSourceInteger, kindOf, numberOf, textOf } from "./values.js";

const LEADING_NUMBER = /^\s*\+?(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*/i;

/** The number that a whole text spells, or null. */
export function spelledNumber(text: string, site: Site): Expression | null {
  const match = LEADING_NUMBER.exec(text);
  return match && match[0].length === text.length ? numberLiteral(match[1]!, site) : null;
}

/** A member of a JSON document that has the type of its value. It is read as text until something asks for a number. */
const untypedMembers = new WeakMap<ExpressionNode, Expression>();

export function untypedMember(member: Expression): Expression {
  const text = member.asString();
  untypedMembers.set(text.node, member);
  return text;
}

/** For a place that needs the value as it is, such as a select list or a sort key. */
export function noteUntypedMember(value: Expression, site: Site): void {
  if (untypedMembers.has(value.node))
    noteDifference(
      site,
      "type of a JSON member",
      "gives a number or text, as the member is. The translation gives text. Cast it to choose.",
    );
}

/** The JSON behind a value of `untypedMember`, or a member that is still JSON. */
export function memberBehind(value: Expression): Expression | undefined {
  return value.node.kind === "member" && kindOf(value) === "json" ? value : untypedMembers.get(value.node);
}

/** A member as text, in a database to which JSON's null is the text "null". */
export const unquoted = (member: Expression): Expression => func.coalesce(member.asString(), cast(member, t.string()));

function textAsNumber(value: Expression, site: Site): Expression {
  const isLenient = rulesOf(site).textAsNumber === "leading";
  const text = textOf(value);
  if (text === null) return isLenient ? call("leading_number", value) : cast(value, t.numeric());
  if (isLenient) return numberLiteral(LEADING_NUMBER.exec(text)?.[1] ?? "0", site);
  return spelledNumber(text, site) ?? cast(value, t.numeric());
}

export function asNumber(value: Expression, site: Site): Expression {
  const kind = kindOf(value);
  if (kind === "integer" || kind === "fraction" || kind === "unknown") return value;
  const constant = constantOf(value);
  if (kind === "boolean") return constant === undefined ? cast(value, t.integer()) : literal(Number(constant));
  if (constant instanceof Uint8Array)
    return numberLiteral(String(constant.reduce((sum, byte) => sum * 256n + BigInt(byte), 0n)), site);
  return (
    memberBehind(value)?.asFloat() ??
    rulesOf(site).dates.dateAsNumber(value, site.at, site.context) ??
    (kind === "text" ? textAsNumber(value, site) : value)
  );
}

const isRoundedToWhole = (node: ExpressionNode): boolean =>
  node.kind === "call" &&
  isCallOf(node, "round", "round_half_away", "round_half_even", "trunc") &&
  placesOf(node.args[1]) === 0;

/** A number without its fraction, in the way of the source's cast. */
export function whole(number: Expression, site: Site): Expression {
  if (kindOf(number) === "integer" || isCallOf(number.node, "floor", "ceil") || isRoundedToWhole(number.node))
    return number;
  if (rulesOf(site).castTruncates) return call("trunc", number);
  return isSourceDouble(number, site) ? rounded(number, undefined, site) : number;
}

export function asInteger(value: Expression, site: Site): Expression {
  const number = asNumber(value, site);
  if (kindOf(number) !== "fraction") return number;
  const constant = numberOf(number);
  if (constant === null) return cast(whole(number, site), t.integer());
  return literal(Math.trunc(rulesOf(site).castTruncates ? constant : constant + Math.sign(constant) / 2) + 0);
}

function booleanAsText(value: Expression, site: Site): Expression {
  if (!rulesOf(site).booleanWords) return asText(asNumber(value, site), site);
  const constant = constantOf(value);
  return constant === undefined
    ? caseWhen([value as never, "true"], [not(value as never), "false"])
    : literal(constant ? "true" : "false");
}

export function asText(value: Expression, site: Site): Expression {
  const kind = kindOf(value);
  if (kind === "text" || kind === "unknown") return value;
  if (kind === "boolean") return booleanAsText(value, site);
  const date = rulesOf(site).dates.dateAsText(value, site.at, site.context);
  if (date) return date;
  const constant = isNumber(value) ? constantOf(value) : undefined;
  if (constant !== undefined && constant !== null) {
    const showsPoint = kind === "fraction" && Number.isInteger(constant) && !rulesOf(site).hasDecimals;
    return literal(`${constant as number}${showsPoint ? ".0" : ""}`);
  }
  if (kind === "json") noteDifference(site, "JSON as text", "spaces and orders JSON in its own way.");
  if (kind === "integer" && !isSourceInteger(value))
    return rulesOf(site).fractionText === "one place at least"
      ? withPlaces(value, 1, false)
      : cast(cast(value, t.bigInteger()), t.string());
  return kind === "fraction" ? fractionAsText(value, site) : cast(value, t.string());
}

const BOOLEAN_WORDS = /^\s*(?:(t|true|y|yes|on|1)|f|false|n|no|off|0)\s*$/i;

/** The boolean that a text such as 't' spells, or null. */
export function spelledBoolean(text: string): Expression | null {
  const match = BOOLEAN_WORDS.exec(text);
  return match && literal(match[1] !== undefined);
}

/** A value that stands where a condition does. Every number but 0 is true. */
export function asCondition(value: Expression, site: Site): Expression<boolean> {
  const kind = kindOf(value);
  if (kind === "unknown" && value.node.kind === "column" && !rulesOf(site).booleanWords)
    noteAssumption(site, "condition", "a boolean");
  if (kind === "boolean" || kind === "unknown") return value as Expression<boolean>;
  const text = rulesOf(site).booleanWords ? textOf(value) : null;
  const known = (text === null ? null : spelledBoolean(text)) ?? memberBehind(value)?.asBoolean();
  return (known ?? asNumber(value, site).ne(0)) as Expression<boolean>;
}

/** The condition of a CASE or a FILTER, where SQL Server and Oracle take no bare column. */
export function asTest(value: Expression, site: Site): Expression<boolean> {
  const condition = asCondition(value, site);
  return condition.node.kind === "column" && kindOf(condition) === "boolean" ? condition.eq(true) : condition;
}
