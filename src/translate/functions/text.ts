import type { Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { caseWhen, literal } from "../builders.js";
import { joinedSkippingNulls } from "../expressions/concatenation.js";
import { asText } from "../expressions/conversions.js";
import { type FunctionRule, noteDifference, rulesOf, type Site } from "../expressions/rules.js";
import { call, isConstant, numberOf, textOf, typeNameOf } from "../expressions/values.js";
import { MAX_REPLACEMENTS } from "../patterns/matching.js";
import { keepingName, sameAs, taking } from "./signature.js";
import { atLeast, endOfText, position, slice } from "./substrings.js";

const TRIMS = { BOTH: "trim", LEADING: "ltrim", TRAILING: "rtrim" } as const;

/** Null where the source removes a whole text of several characters. */
export function trimmed(
  side: Syntax.Trim["side"],
  value: Expression,
  characters: Expression | null,
  site: Site,
): Expression | null {
  const text = asText(value, site);
  const removed = characters && asText(characters, site);
  const { trimsWholeText, emptyTextIsNull } = rulesOf(site);
  if (removed && trimsWholeText && Array.from(textOf(removed) ?? "").length !== 1) return null;
  const result = call(TRIMS[side], text, ...(removed && textOf(removed) !== " " ? [removed] : []));
  return emptyTextIsNull ? call("nullif", result, "") : result;
}

const trimming = (side: Syntax.Trim["side"]): FunctionRule =>
  taking("text text?", (site, text, characters) => trimmed(side, text!, characters ?? null, site));

/** The first of the noncharacters, which Unicode sets aside for a program's own use. */
const STAND_INS = 0xfdd3;

/** Each character of `from` becomes the one at its place in `to`, or nothing. Both must be known. */
export const translate = taking("text text text", (_, text, from, to) => {
  if (textOf(from!) === null || textOf(to!) === null) return null;
  const [sources, targets] = [Array.from(textOf(from!)!), Array.from(textOf(to!)!)];
  const pairs = [...new Set(sources)].map((each) => [each, targets[sources.indexOf(each)] ?? ""] as const);
  if (pairs.length > MAX_REPLACEMENTS) return null;
  // What one step writes, a later one must not replace again.
  const waits = (index: number): boolean => pairs.slice(index + 1).some(([source]) => source === pairs[index]![1]);
  const standIn = (index: number): string => String.fromCharCode(STAND_INS + index);
  const steps = [
    ...pairs.map(([source, target], index) => [source, waits(index) ? standIn(index) : target] as const),
    ...pairs.flatMap(([, target], index) => (waits(index) ? [[standIn(index), target] as const] : [])),
  ];
  return steps.reduce((result, [source, target]) => call("replace", result, source, target), text!);
});

export const characterCount = taking("text", (_, text) =>
  call(typeNameOf(text!) === "binary" ? "octet_length" : "char_length", text!),
);

/** A constant is written out, since not every database reads a code as Unicode's. */
export function character(code: Expression): Expression {
  const known = numberOf(code);
  return known !== null && known > 0 && known <= 0x10ffff ? literal(String.fromCodePoint(known)) : call("chr", code);
}

/** The first code point, and 0 for empty text. */
export function codeOrZero(text: Expression): Expression {
  return isConstant(text) && textOf(text)
    ? call("unicode", text)
    : caseWhen([call("char_length", text).eq(0), 0]).else(call("unicode", text));
}

export const TEXT: Vocabulary<FunctionRule> = {
  "lower upper initcap reverse octet_length unicode md5 sha1": keepingName("text"),
  lcase: sameAs("lower", "text"),
  ucase: sameAs("upper", "text"),
  "length char_length character_length": characterCount,
  bit_length: taking("text", (_, text) => call("octet_length", text!).mul(8)),
  "trim btrim": trimming("BOTH"),
  ltrim: trimming("LEADING"),
  rtrim: trimming("TRAILING"),
  "substr substring": taking("text integer integer?", (_, text, start, length) => slice(text!, start!, length)),
  "left right": endOfText,
  "lpad rpad": taking("text integer text?", ({ at }, text, length, ...fill) =>
    call(at.name, text!, atLeast(0, length!), ...fill),
  ),
  "repeat replicate": sameAs("repeat", "text integer"),
  space: taking("integer", (_, count) => call("repeat", " ", count!)),
  replace: keepingName("text text text"),
  translate,
  split_part: keepingName("text text integer"),
  "instr strpos": sameAs("strpos", "text text"),
  position: taking("text text", (_, part, text) => position("strpos", text!, part!)),
  concat: taking("any...", (site, ...parts) => joinedSkippingNulls(parts, site)),
  concat_ws: keepingName("text text..."),
  "chr nchar": taking("integer", (site, code) => {
    if (numberOf(code!) === 0)
      noteDifference(site, "character 0", "has the character 0, which text cannot hold everywhere.");
    return character(code!);
  }),
};
