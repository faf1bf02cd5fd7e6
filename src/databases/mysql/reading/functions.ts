// https://dev.mysql.com/doc/refman/8.4/en/built-in-function-reference.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { caseWhen, literal, or } from "../../../translate/builders.js";
import { choose } from "../../../translate/expressions/choices.js";
import { compare } from "../../../translate/expressions/comparisons.js";
import { joined } from "../../../translate/expressions/concatenation.js";
import { asText, unquoted } from "../../../translate/expressions/conversions.js";
import { noteDifference, type Site } from "../../../translate/expressions/rules.js";
import { call, kindOf, numberOf, possibleSigns, textOf } from "../../../translate/expressions/values.js";
import { aggregateOf, joinedValues } from "../../../translate/functions/aggregates.js";
import { itemAt, nvl2, placeAmong } from "../../../translate/functions/choices.js";
import { functionTable } from "../../../translate/functions/common.js";
import { groupedNumber } from "../../../translate/functions/formats.js";
import { asDocument, jsonPath, memberAt } from "../../../translate/functions/json.js";
import { logWithBaseFirst } from "../../../translate/functions/numbers.js";
import { sameAs, taking } from "../../../translate/functions/signature.js";
import {
  atLeast,
  lengthOf,
  position,
  spliced,
  substringFromEnd,
  upToSeparator,
} from "../../../translate/functions/substrings.js";
import { character, codeOrZero } from "../../../translate/functions/text.js";

/** Several arguments are joined to one value first. */
const groupConcat = taking("text...", (site, ...parts) => {
  const { separator } = site.at;
  return joinedValues(site, joined(parts, site), separator ? asText(site.read(separator), site) : undefined, ",");
});

/** A negative length gives NULL. */
const padded = taking("text integer text?", ({ at }, text, length, ...fill) => {
  const result = call(at.name, text!, atLeast(0, length!), ...fill);
  return possibleSigns(length!).includes(-1) ? caseWhen([length!.ge(0), result]) : result;
});

/** A position outside the text leaves it as it is, and a negative length reaches its end. */
const insert = taking("text integer integer text", (_, text, start, length, part) => {
  const reach = possibleSigns(length!).includes(-1)
    ? caseWhen([length!.lt(0), lengthOf(text!)]).else(length!)
    : length!;
  return caseWhen([or(start!.lt(1), start!.gt(lengthOf(text!))), text!]).else(spliced(text!, start!, reach, part!));
});

const findInSet = taking("text text", (site, item, list) => {
  const enclosed = (text: Expression): Expression => joined([literal(","), text, literal(",")], site);
  const found = call("instr", enclosed(list!), enclosed(item!));
  // The item's number is that of the commas up to it.
  const before = call("left", enclosed(list!), found);
  const place = found.sub(lengthOf(call("replace", before, ",", "")));
  return caseWhen([or(lengthOf(list!).eq(0), call("strpos", item!, ",").gt(0)), 0]).else(place);
});

const strcmp = taking("text text", (site, left, right) =>
  choose(
    (["lt", "eq", "gt"] as const).map((method, index) => [compare(method, left!, right!, site), literal(index - 1)]),
    undefined,
    site,
  ),
);

function firstByte(text: Expression, site: Site): Expression {
  if ((textOf(text)?.codePointAt(0) ?? 128) > 127)
    noteDifference(site, "ascii()", "gives bytes for a character outside ASCII. The translation gives its code point.");
  return codeOrZero(text);
}

const char = taking("integer...", (site, ...codes) => {
  if (codes.some((code) => (numberOf(code) ?? 128) > 127))
    noteDifference(site, "char()", "reads a code above 127 as bytes. The translation reads it as a code point.");
  return joined(codes.map(character), site);
});

export function memberText(member: Expression | null): Expression | null {
  if (member?.node.kind !== "member") return null;
  return kindOf(member) === "json" ? unquoted(member) : member;
}

export const FUNCTIONS = functionTable({
  group_concat: groupConcat,
  "std stddev": aggregateOf("number", "stddev_pop"),
  variance: aggregateOf("number", "var_pop"),
  isnull: taking("any", (_, value) => value!.is(null)),
  nvl2,
  elt: itemAt,
  field: placeAmong,
  log: logWithBaseFirst(Math.E),
  atan: taking("number number?", (_, y, x) => (x ? call("atan2", y!, x) : call("atan", y!))),
  "length lengthb": sameAs("octet_length", "text"),
  "substr substring mid": substringFromEnd({ zero: "empty", backwards: false }),
  substring_index: upToSeparator,
  "lpad rpad": padded,
  instr: sameAs("instr", "text text"),
  "locate position": taking("text text integer?", (_, part, text, start) => position("instr", text!, part!, start)),
  concat: taking("any...", (site, ...parts) => joined(parts, site)),
  insert,
  find_in_set: findInSet,
  strcmp,
  "ascii ord": taking("text", (site, text) => firstByte(text!, site)),
  "char chr": char,
  format: groupedNumber,
  json_unquote: taking("any", (_, member) => memberText(member!)),
  json_length: taking("any text?", (site, document, path) => {
    noteDifference(
      site,
      "json_length()",
      "also counts an object's keys. The translation counts an array's items only.",
    );
    const list = path ? memberAt(document!, jsonPath(path)) : asDocument(document!);
    return list && call("json_array_length", list);
  }),
  sha: sameAs("sha1", "text"),
  uuid: sameAs("gen_random_uuid", ""),
});
