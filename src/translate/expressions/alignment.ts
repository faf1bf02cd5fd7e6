// Values of different types that are compared, or that are results of one expression, get one type as in the source.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../sql/functions/all.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { caseWhen, cast, literal, t } from "../builders.js";
import { inSmallLetters, uncollated } from "./collations.js";
import { asNumber, asText, memberBehind, spelledBoolean, spelledNumber, unquoted } from "./conversions.js";
import { plainNumber } from "./literals.js";
import { noteAssumption, noteDifference, rulesOf, type Site } from "./rules.js";
import { call, isConstant, isNull, isNumber, type Kind, kindOf, numberOf, plain, textOf } from "./values.js";

type Values = readonly Expression[];

const has = (values: Values, kind: Kind): boolean => values.some((each) => kindOf(each) === kind);
const hasAffinity = ({ node }: Expression): boolean =>
  node.kind === "column" ||
  node.kind === "cast" ||
  node.kind === "scalar" ||
  isCallOf(node, "leading_integer", "leading_number");

/** The boolean that a constant stands for, beside a boolean. Any other value stays as it is. */
function constantAsBoolean(value: Expression, site: Site): Expression {
  const number = numberOf(value);
  if (number === 0 || number === 1) return literal(number === 1);
  const text = textOf(value);
  const { textAsNumber, textBesideNumber } = rulesOf(site);
  const readsWords = textAsNumber === "whole" || textBesideNumber === "affinity";
  return (text !== null && readsWords && spelledBoolean(text)) || value;
}

function withoutMixedBooleans(values: Values, site: Site): Values {
  if (!has(values, "boolean")) return values;
  const booleans = values.map((each) => memberBehind(each)?.asBoolean() ?? constantAsBoolean(each, site));
  if (booleans.every((each) => kindOf(each) === "boolean" || kindOf(each) === "unknown")) return booleans;
  return values.map((each) => (kindOf(each) === "boolean" ? asNumber(each, site) : each));
}

function asksForOrder({ at }: Site): boolean {
  const syntax = at as Syntax.Expression;
  return syntax.kind === "between" || (syntax.kind === "binary" && syntax.operator !== "=" && syntax.operator !== "<>");
}

/** A column converts the other side to its own kind, and a number column goes first. Nothing else is converted. */
function byAffinity(values: Values, site: Site): Values {
  const numbers = values.filter(isNumber);
  const texts = values.filter((each) => kindOf(each) === "text");
  const toNumber = numbers.some(hasAffinity);
  if (!toNumber && texts.some(hasAffinity)) return values.map((each) => asText(each, site));
  // No number equals such a text, and neither does any number's text.
  const isWord = (each: Expression): boolean => textOf(each) !== null && !spelledNumber(textOf(each)!, site);
  if (texts.every(isWord) && !asksForOrder(site))
    return values.map((each) => (isNumber(each) && !isConstant(each) ? cast(each, t.string()) : asText(each, site)));
  if (!toNumber) {
    const message = `${site.context.reading.dialect().title} converts neither side here, and takes any text to be above every number. To compare numbers, cast the text.`;
    site.context.note(site.at, "differs", "text compared with a number", message);
    return values.map((each) =>
      kindOf(each) === "text" ? caseWhen([each.isNot(null), Number.MAX_SAFE_INTEGER]) : each,
    );
  }
  const converted = values.map((each) => {
    if (kindOf(each) !== "text") return each;
    const text = textOf(each);
    return text === null
      ? call("number_or_null", each)
      : (spelledNumber(text, site) ?? literal(Number.MAX_SAFE_INTEGER));
  });
  if (texts.some((each) => !spelledNumber(textOf(each) ?? "", site))) {
    const does = "takes text that is no number to be above every number. The translation compares numbers.";
    noteDifference(site, "text compared with a number", does);
  }
  return converted;
}

/** Text from JSON is compared by code point in every source, and some targets refuse to mix its collation with another. */
const withExactMembers = (text: Expression): Expression => (text.node.kind === "member" ? text.caseSensitive() : text);

/** Where a JSON member has the type of its value, true is 1 and false is 0. */
function memberAsNumber(value: Expression, mayBeBoolean: boolean): Expression {
  const member = memberBehind(value);
  if (!member || !mayBeBoolean) return member?.asFloat() ?? value;
  const text = member.asString().caseSensitive();
  return caseWhen([text.eq("true"), 1], [text.eq("false"), 0]).else(member.asFloat());
}

const DATE_TEXT = /^\d{4}-\d\d?-\d\d?(?:$|[ T]\d)/;

/** Text that looks like a date is one only beside a date. `>=` and `<` with a plain day give the same answer either way. */
function noteUntypedDate(values: Values, site: Site): void {
  const text = values.map(textOf).find((each) => each !== null && DATE_TEXT.test(each));
  if (!text || !values.some((each) => kindOf(each) === "unknown" && !isConstant(each))) return;
  const syntax = site.at as Syntax.Expression;
  const fromDay =
    syntax.kind === "binary" && [">=", "<"].includes(syntax.operator) && textOf(values[1]!)?.length === 10;
  if (!fromDay) noteAssumption(site, "assumed type", "text, or a date in just this form");
}

/** For the sides of a comparison, and the items of IN and BETWEEN. */
export function alignCompared(given: Values, site: Site): Values {
  const rules = rulesOf(site);
  const dates = rules.dates.alignDates(given, site.at, site.context) ?? given;
  if (dates.some((each) => uncollated(each)))
    return dates.map((each) => (isNull(each) ? each : inSmallLetters(asText(uncollated(each) ?? each, site))));
  const kind = kindOf(dates[0]!);
  if (dates.every((each) => kindOf(each) === kind)) return kind === "text" ? dates.map(withExactMembers) : dates;
  noteUntypedDate(dates, site);
  const values = withoutMixedBooleans(dates, site);
  if (!values.some(isNumber)) {
    const unquotes = (each: Expression): boolean => kindOf(each) === "json" && each.node.kind === "member";
    return has(values, "text") && !rules.booleanWords
      ? values.map((each) => (unquotes(each) ? unquoted(each).caseSensitive() : each))
      : values;
  }
  const mayBeBoolean = rules.textBesideNumber === "affinity" && values.some((each) => [0, 1].includes(numberOf(each)!));
  const unwrapped = values.map((each) => memberAsNumber(each, mayBeBoolean));
  if (rules.textBesideNumber === "affinity" && has(unwrapped, "text")) return byAffinity(unwrapped, site);
  return unwrapped.map((each) => asNumber(each, site));
}

/** For the results of a CASE, the arguments of `coalesce`, and the like. */
export function alignResults(given: Values, site: Site): Values {
  const rules = rulesOf(site);
  const dates = rules.dates.alignDates(given, site.at, site.context) ?? given;
  const mixesBooleans = has(dates, "boolean") && (dates.some(isNumber) || has(dates, "text"));
  const values = mixesBooleans ? withoutMixedBooleans(dates, site) : dates;
  if (!values.some(isNumber)) return values;
  const unwrapped = values.map((each) => memberBehind(each)?.asFloat() ?? each);
  if (!has(unwrapped, "text")) return unwrapped;
  if (rules.textAsNumber === "whole") return unwrapped.map((each) => asNumber(each, site));
  if (rules.textBesideNumber === "affinity")
    noteDifference(
      site,
      "text or a number",
      "gives text in some rows and a number in others. The translation gives text.",
    );
  return unwrapped.map((each) => asText(each, site));
}

/** Aligned values as a builder's arguments. Beside a fraction that is computed, a number needs no type of its own. */
export function asArguments(values: Values): never[] {
  return values.map(values.some((each) => kindOf(each) === "fraction" && !isConstant(each)) ? plainNumber : plain);
}
