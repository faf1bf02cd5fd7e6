// https://duckdb.org/docs/stable/sql/functions/overview
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { and, caseWhen, cast, func, literal, t } from "../../../translate/builders.js";
import { ARITHMETIC, compute } from "../../../translate/expressions/arithmetic.js";
import { isSourceDouble } from "../../../translate/expressions/rounding.js";
import {
  type FunctionRule,
  noteAssumption,
  type OperatorRule,
  type Site,
} from "../../../translate/expressions/rules.js";
import { call, isNull, kindOf, numberOf, plain, textOf } from "../../../translate/expressions/values.js";
import { extreme } from "../../../translate/functions/choices.js";
import { functionTable } from "../../../translate/functions/common.js";
import { printf } from "../../../translate/functions/formats.js";
import { jsonPath, memberAt } from "../../../translate/functions/json.js";
import { firstMatch, replaceByFlags } from "../../../translate/functions/regexps.js";
import { sameAs, taking } from "../../../translate/functions/signature.js";
import { endOrAllBut, substringFromEnd } from "../../../translate/functions/substrings.js";
import { characterCount, codeOrZero } from "../../../translate/functions/text.js";
import { regexp } from "../../../translate/patterns/index.js";
import { Untranslatable } from "../../../translate/untranslatable.js";
import { AGGREGATES } from "./aggregates.js";

/** `//` drops the fraction between integers only. */
export const quotient: OperatorRule = (left, right, site) => {
  const kinds = [kindOf(left), kindOf(right)];
  if (kinds.includes("fraction")) return compute("div", left, right);
  if (kinds.includes("unknown") && !isNull(left) && !isNull(right)) noteAssumption(site, "division", "an integer");
  return call("div", left, right);
};

/** Null for a pattern that is computed. */
export function fullMatch(text: Expression, pattern: Expression, site: Site): Expression | null {
  const expression = textOf(pattern);
  if (expression === null) return null;
  const body = expression.includes("|") ? `(${expression})` : expression.replace(/^\^|(?<!\\)\$$/g, "");
  return regexp(text, literal(`^${body}$`), "counts", site);
}

export const startsWith = (text: Expression, prefix: Expression): Expression =>
  textOf(prefix) === null ? call("strpos", text, prefix).eq(1) : text.caseSensitive().startsWith(plain(prefix));

/** A member of JSON by its key, its index or its path. */
export function member(document: Expression, key: Expression): Expression | null {
  const [text, index] = [textOf(key), numberOf(key)];
  if (text === null) return memberAt(document, index === null ? null : [index]);
  return memberAt(document, text.startsWith("$") ? jsonPath(key) : text.startsWith("/") ? null : [text]);
}

/** For a name that takes lists too. */
const ofText =
  (rule: FunctionRule): FunctionRule =>
  (args, site) =>
    args[0] && kindOf(args[0]) === "array" ? null : rule(args, site);

/** Unlike a cast, it takes half of a double away from zero. */
const round = taking("number integer?", (site, value, places) => {
  if (kindOf(value!) === "integer" && !places) return value!;
  const isDouble = isSourceDouble(value!, site) && (!places || (numberOf(places) ?? -1) >= 0);
  return call(isDouble ? "round_half_away" : "round", value!, ...(places ? [places] : []));
});

/** Of an integer it gives a double, which `//` then divides with a fraction. */
const toWhole = (name: "floor" | "ceil"): FunctionRule =>
  taking("number", (_, value) => (kindOf(value!) === "integer" ? cast(value!, t.double()) : call(name, value!)));

/** It gives empty text where nothing matches. */
const extracted = taking("text text integer?", (site, text, pattern, group) => {
  if (group && numberOf(group) !== 0) return null;
  return func.coalesce(
    firstMatch(text!, pattern!, site),
    site.context.mayBeNull(text!) ? caseWhen([text!.isNot(null), ""]) : "",
  );
});

/** Any NULL makes the whole text NULL. */
const formatted: FunctionRule = (args, site) => {
  const text = printf(args, site);
  const tests = args.filter((each) => site.context.mayBeNull(each)).map((each) => each.isNot(null));
  return text && tests.length > 0 ? caseWhen([and(...tests), text]) : text;
};

const floorOfQuotient = (left: Expression, right: Expression): Expression => call("floor", compute("div", left, right));

export const FUNCTIONS = functionTable(AGGREGATES, {
  greatest: extreme("greatest", "ignored"),
  least: extreme("least", "ignored"),
  round,
  floor: toWhole("floor"),
  "ceil ceiling": toWhole("ceil"),
  "round_even roundbankers": sameAs("round_half_even", "number integer"),
  divide: taking("number number", (site, left, right) => quotient(left!, right!, site)),
  fdiv: taking("number number", (_, left, right) => floorOfQuotient(left!, right!)),
  fmod: taking("number number", (_, left, right) =>
    compute("sub", left!, compute("mul", floorOfQuotient(left!, right!), right!)),
  ),
  xor: taking("any any", (site, left, right) => ARITHMETIC.BITXOR!(left!, right!, site)),
  "len length": ofText(characterCount),
  strlen: sameAs("octet_length", "text"),
  "substr substring": substringFromEnd({ zero: "before", backwards: true }),
  "left right": endOrAllBut,
  ascii: taking("text", (_, text) => codeOrZero(text!)),
  "unicode ord": taking("text", (_, text) =>
    caseWhen([call("char_length", text!).eq(0), -1]).else(call("unicode", text!)),
  ),
  contains: ofText(taking("text text", (_, text, part) => call("strpos", text!, part!).gt(0))),
  "starts_with prefix": taking("text text", (_, text, prefix) => startsWith(text!, prefix!)),
  "ends_with suffix": taking("text text", (_, text, suffix) =>
    textOf(suffix!) === null
      ? call("strpos", call("reverse", text!), call("reverse", suffix!)).eq(1)
      : text!.caseSensitive().endsWith(plain(suffix!)),
  ),
  regexp_matches: taking("text text text?", (site, text, pattern, flags) => {
    const given = flags ? textOf(flags) : "c";
    return given === "i" || given === "c" ? regexp(text!, pattern!, given === "i" ? "ignored" : "counts", site) : null;
  }),
  regexp_full_match: taking("text text", (site, text, pattern) => fullMatch(text!, pattern!, site)),
  regexp_extract: extracted,
  regexp_replace: replaceByFlags,
  printf: formatted,
  json_extract: taking("any any", (_, document, key) => member(document!, key!)),
  "json_extract_string json_extract_path_text": taking(
    "any any",
    (_, document, key) => member(document!, key!)?.asString() ?? null,
  ),
  "uuid uuidv4 gen_random_uuid": sameAs("gen_random_uuid", ""),
  columns: (_, { at }) => {
    throw new Untranslatable(at, "COLUMNS", "Aludel has no counterpart for COLUMNS.");
  },
});
