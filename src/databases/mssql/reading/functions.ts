// https://learn.microsoft.com/sql/t-sql/functions/functions
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { and, caseWhen, cast, func, literal, t } from "../../../translate/builders.js";
import { asInteger } from "../../../translate/expressions/conversions.js";
import { rounded } from "../../../translate/expressions/rounding.js";
import { noteAssumption, noteDifference } from "../../../translate/expressions/rules.js";
import { call, isSourceInteger, kindOf, numberOf, plain, textOf } from "../../../translate/expressions/values.js";
import { aggregateOf, count } from "../../../translate/functions/aggregates.js";
import { coalesce, extreme, itemAt } from "../../../translate/functions/choices.js";
import { functionTable } from "../../../translate/functions/common.js";
import { dotNetNumber, rightAligned } from "../../../translate/functions/formats.js";
import { onlyKeepingNulls } from "../../../translate/functions/json.js";
import { logarithm } from "../../../translate/functions/numbers.js";
import { sameAs, taking } from "../../../translate/functions/signature.js";
import { lengthOf, position, spliced } from "../../../translate/functions/substrings.js";
import { character } from "../../../translate/functions/text.js";
import { aggregate } from "../../../translate/functions/windows.js";
import { MAX_REPLACEMENTS, membersOf } from "../../../translate/patterns/matching.js";
import { MANY, readWildcards } from "../../../translate/patterns/pattern.js";

/** The mean of integers loses its fraction. */
const avg = taking("number", (site, value) => {
  if (kindOf(value!) === "unknown") noteAssumption(site, "avg()", "one that keeps the fraction");
  if (!isSourceInteger(value!)) return aggregate(site, "avg", value!);
  const [sum, values] = [aggregate(site, "sum", value!), aggregate(site, "count", value!)];
  return sum && values && call("div", sum, call("nullif", values, 0));
});

/** The result has the first argument's type. */
const isnull = taking("any any", (site, value, fallback) => {
  if (isSourceInteger(value!)) return coalesce([value!, asInteger(fallback!, site)], site);
  const { size } = value!.node.type;
  const text = textOf(fallback!);
  const isCut = kindOf(value!) === "text" && size !== null && text !== null && text.length > size;
  return coalesce([value!, isCut ? literal(text.slice(0, size)) : fallback!], site);
});

/** The result has the first argument's type. */
const likeFirst = (value: Expression, result: Expression): Expression =>
  isSourceInteger(value) ? cast(func.trunc(result), t.bigInteger()) : result;

/** A third argument other than 0 cuts the number off. */
const round = taking("number integer integer?", (site, value, places, cuts) => {
  const mode = cuts ? numberOf(cuts) : 0;
  return mode === null ? null : mode === 0 ? rounded(value!, places, site) : call("trunc", value!, places!);
});

/** Empty text is never found. */
const charindex = taking("text text integer?", (_, part, text, start) => {
  const found = position("instr", text!, part!, start);
  return textOf(part!) ? found : caseWhen([and(lengthOf(part!).eq(0), text!.isNot(null)), 0]).else(found);
});

/** A position outside the text, or a negative length, gives NULL. A NULL to insert is nothing. */
const stuff = taking("text integer integer text", (site, text, start, length, part) => {
  const limits = [
    ...((numberOf(start!) ?? 0) > 0 ? [] : [start!.gt(0)]),
    ...((numberOf(length!) ?? -1) >= 0 ? [] : [length!.ge(0)]),
    lengthOf(text!).ge(plain(start!)),
  ];
  const inserted = site.context.mayBeNull(part!) ? func.coalesce(part!, "") : part!;
  return caseWhen([and(...limits), spliced(text!, start!, length!, inserted)]);
});

/** For a plain text or one class between two `%`. */
const patindex = taking("text text", (_, pattern, text) => {
  const steps = readWildcards(textOf(pattern!) ?? "", { one: "_", many: "%", escape: null, classes: true }) ?? [];
  const inner = steps.slice(1, -1);
  const [only] = inner;
  if (!only || steps[0] !== MANY || steps.at(-1) !== MANY) return null;
  if (inner.every((step) => step.kind === "character"))
    return call("instr", text!, inner.map((step) => step.text).join(""));
  const members = inner.length === 1 && only.kind === "class" ? membersOf(only, "by collation") : null;
  if (members === null) return null;
  if (only.kind === "class" && only.negated) {
    const rest = lengthOf(call("ltrim", text!, members));
    return caseWhen([rest.eq(0), 0]).else(lengthOf(text!).sub(rest).add(1));
  }
  // Each member becomes the first, which is then looked for.
  const [first, ...others] = Array.from(members);
  return others.length > MAX_REPLACEMENTS
    ? null
    : call(
        "strpos",
        others.reduce((all, each) => call("replace", all, each, first!), text!),
        first!,
      );
});

const quotename = taking("text", (_, name) =>
  literal("[")
    .concat(call("replace", name!, "]", "]]"))
    .concat("]"),
);

const isnumeric = taking("text", (site, text) => {
  noteDifference(
    site,
    "isnumeric()",
    "also takes text such as '$' and '1,000' for a number, which the translation does not.",
  );
  return caseWhen([call("number_or_null", text!).is(null), 0]).else(1);
});

export const FUNCTIONS = functionTable({
  avg,
  "count_big approx_count_distinct": (args, site) =>
    count(args, { ...site, at: { ...site.at, distinct: site.at.distinct || site.at.name !== "count_big" } }),
  stdev: aggregateOf("number", "stddev_samp"),
  stdevp: aggregateOf("number", "stddev_pop"),
  var: aggregateOf("number", "var_samp"),
  varp: aggregateOf("number", "var_pop"),
  isnull,
  choose: itemAt,
  greatest: extreme("greatest", "ignored"),
  least: extreme("least", "ignored"),
  round,
  log: taking("number number?", (site, value, base) => logarithm(base ?? Math.E, value!, site)),
  power: taking("number number", (_, base, exponent) => likeFirst(base!, call("power", base!, exponent!))),
  "degrees radians": taking("number", ({ at }, angle) => likeFirst(angle!, call(at.name, angle!))),
  len: taking("text", (_, text) => lengthOf(call("rtrim", text!))),
  datalength: taking("text", (site, text) => {
    noteDifference(
      site,
      "datalength()",
      "counts the bytes of its own encodings. The translation counts those of the target's.",
    );
    return call("octet_length", text!);
  }),
  charindex,
  patindex,
  stuff,
  quotename,
  isnumeric,
  ascii: sameAs("unicode", "text"),
  char: taking("integer", (_, code) => character(code!)),
  format: dotNetNumber,
  str: rightAligned,
  "json_array json_arrayagg": onlyKeepingNulls,
  newid: sameAs("gen_random_uuid", ""),
});
