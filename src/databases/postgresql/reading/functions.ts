// https://www.postgresql.org/docs/15/functions.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../../sql/functions/all.js";
import type { ExpressionNode } from "../../../sql/nodes/index.js";
import { caseWhen, cast, literal, not, t } from "../../../translate/builders.js";
import { wholeQuotient } from "../../../translate/expressions/arithmetic.js";
import { joinedSkippingNulls } from "../../../translate/expressions/concatenation.js";
import { asText } from "../../../translate/expressions/conversions.js";
import type { FunctionRule, Site } from "../../../translate/expressions/rules.js";
import { call, inputsOf, kindOf, markFractional, plain, textOf } from "../../../translate/expressions/values.js";
import { extreme } from "../../../translate/functions/choices.js";
import { functionTable } from "../../../translate/functions/common.js";
import { picture, printf } from "../../../translate/functions/formats.js";
import { givingFraction, round } from "../../../translate/functions/numbers.js";
import { firstMatch, groupAfterMark, replaceByFlags } from "../../../translate/functions/regexps.js";
import { keepingName, sameAs, taking } from "../../../translate/functions/signature.js";
import { endOrAllBut, lengthOf, spliced } from "../../../translate/functions/substrings.js";
import { codeOrZero, TEXT } from "../../../translate/functions/text.js";
import { aggregate } from "../../../translate/functions/windows.js";
import { CONTAINER_FUNCTIONS } from "./containers.js";

const MAX_DEPTH = 12;

/** Counts, sums and ranks are BIGINT here, although Aludel reads them as plain numbers. */
function isBigInteger(node: ExpressionNode | undefined, depth = 0): boolean {
  if (!node || depth > MAX_DEPTH) return false;
  if (node.type.name === "bigInteger" || node.type.size === 64) return true;
  return (
    isCallOf(node, "count", "sum", "row_number", "rank", "dense_rank") ||
    inputsOf(node).some((input) => isBigInteger(input, depth + 1))
  );
}

/** A sum of BIGINT is NUMERIC. */
const sum = taking("number", (site, value) => {
  const total = aggregate(site, "sum", value!);
  return total && kindOf(value!) === "integer" && isBigInteger(value!.node) ? markFractional(total) : total;
});

/** concat() writes a boolean as one letter, where a cast writes the word. */
function asPart(value: Expression, site: Site): Expression {
  return kindOf(value) === "boolean"
    ? caseWhen([value as never, "t"], [not(value as never), "f"])
    : asText(value, site);
}

const presence = (test: "is" | "isNot") =>
  taking("any...", (_, ...values) =>
    values.map((each): Expression => cast(each[test](null), t.integer())).reduce((total, each) => total.add(each)),
  );

/** With a group in the pattern, it gives that group alone. */
const matchedPart = taking("text text", (site, text, pattern) =>
  (textOf(pattern!) ?? "(").includes("(") ? groupAfterMark(text!, pattern!) : firstMatch(text!, pattern!, site),
);

const numberPicture = picture((digits, sign) => sign.concat(digits.replace(/\d/g, "#")));

/** A `$` before the digits is plain text here. */
const toChar: FunctionRule = (args, site) => {
  const [, compact = "", digits] = /^(FM)?\$(.+)$/i.exec((args[1] && textOf(args[1])) ?? "") ?? [];
  const text = numberPicture(digits ? [args[0]!, literal(compact + digits)] : args, site);
  return text && digits ? literal("$").concat(text) : text;
};

export const FUNCTIONS = functionTable(CONTAINER_FUNCTIONS, {
  sum,
  greatest: extreme("greatest", "ignored"),
  least: extreme("least", "ignored"),
  num_nulls: presence("is"),
  num_nonnulls: presence("isNot"),
  "floor ceil sign": givingFraction(keepingName("number")),
  ceiling: givingFraction(sameAs("ceil", "number")),
  round: givingFraction(round),
  trunc: givingFraction(keepingName("number integer?")),
  div: givingFraction(taking("number number", (site, left, right) => wholeQuotient(left!, right!, site))),
  "left right": endOrAllBut,
  ascii: taking("text", (_, text) => codeOrZero(text!)),
  overlay: taking("text text integer integer?", (_, text, insert, start, length) =>
    spliced(text!, start!, length ?? lengthOf(insert!), insert!),
  ),
  starts_with: taking("text text", (_, text, prefix) => text!.caseSensitive().startsWith(plain(prefix!))),
  concat: taking("any...", (site, ...parts) =>
    joinedSkippingNulls(
      parts.map((each) => asPart(each, site)),
      site,
    ),
  ),
  concat_ws: taking("any any...", (site, ...parts) => call("concat_ws", ...parts.map((each) => asPart(each, site)))),
  substring: (args, site) =>
    (args[1] && kindOf(args[1]) === "text" ? matchedPart : TEXT["substr substring"]!)(args, site),
  regexp_replace: replaceByFlags,
  format: printf,
  to_char: toChar,
  gen_random_uuid: keepingName(""),
});
