// https://www.sqlite.org/lang_corefunc.html, lang_aggfunc.html and lang_mathfunc.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { cast, func, t } from "../../../translate/builders.js";
import { remainder } from "../../../translate/expressions/arithmetic.js";
import { joined } from "../../../translate/expressions/concatenation.js";
import { untypedMember } from "../../../translate/expressions/conversions.js";
import { numberLiteral } from "../../../translate/expressions/literals.js";
import { isSourceDouble, rounded } from "../../../translate/expressions/rounding.js";
import { noteDifference } from "../../../translate/expressions/rules.js";
import { call, kindOf, numberOf, plain } from "../../../translate/expressions/values.js";
import { aggregateOf } from "../../../translate/functions/aggregates.js";
import { extreme } from "../../../translate/functions/choices.js";
import { functionTable } from "../../../translate/functions/common.js";
import { printf } from "../../../translate/functions/formats.js";
import { asDocument, extracting } from "../../../translate/functions/json.js";
import { givingFraction } from "../../../translate/functions/numbers.js";
import { either, sameAs, taking } from "../../../translate/functions/signature.js";
import { atLeast, substringFromEnd } from "../../../translate/functions/substrings.js";
import { character } from "../../../translate/functions/text.js";
import { aggregate } from "../../../translate/functions/windows.js";

const total = taking("number", (site, value) => {
  const sum = aggregate(site, "sum", kindOf(value!) === "integer" ? cast(value, t.double()) : value!);
  return sum && func.coalesce(sum, 0);
});

/** It never rounds before the point, and goes by a double's exact value, where the others go by its shortest digits. */
const round = taking("number integer?", (site, value, places) => {
  const [known, count] = [numberOf(value!), places ? numberOf(places) : 0];
  if (count !== null && count > 0 && isSourceDouble(value!, site)) {
    if (known !== null && count <= 15) return numberLiteral(known.toFixed(count), site);
    const does =
      "rounds a double such as 1.005, which is a little less than it looks, down. Other databases round it up.";
    noteDifference(site, "rounding a half", does);
  }
  return rounded(value!, places && atLeast(0, places), site);
});

/** Any 64-bit integer, where the others have a fraction. 53 random bits are spread over the same range. */
const random = taking("", (site): Expression => {
  noteDifference(site, "random()", "draws from every 64-bit integer, and the translation from those of 53 bits.");
  return cast(
    func.floor(
      func
        .rand()
        .sub(0.5)
        .mul(2 ** 53 - 1),
    ),
    t.bigInteger(),
  );
});

export const FUNCTIONS = functionTable({
  max: either(aggregateOf("any"), extreme("greatest", "give NULL")),
  min: either(aggregateOf("any"), extreme("least", "give NULL")),
  total,
  round: givingFraction(round),
  mod: givingFraction(taking("number number", (site, left, right) => remainder(left!, right!, site))),
  random,
  "substr substring": substringFromEnd({ zero: "before", backwards: true }),
  char: taking("integer...", (site, ...codes) => joined(codes.map(character), site)),
  "printf format": printf,
  "json_extract jsonb_extract": extracting(untypedMember),
  "json jsonb": taking("any", (_, value) => asDocument(value!)),
  json_quote: sameAs("to_json", "any"),
  // The usual way to repeat a text here is to replace these zeros.
  "hex(zeroblob)": taking("integer", (_, count) => call("repeat", "00", func.coalesce(plain(count!), 0))),
  // Hints to the planner.
  "likely unlikely likelihood": taking("any any?", (_, value) => value!),
});
