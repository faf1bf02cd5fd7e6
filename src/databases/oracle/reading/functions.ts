// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Single-Row-Functions.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { caseWhen, func, literal } from "../../../translate/builders.js";
import { compute } from "../../../translate/expressions/arithmetic.js";
import { joined } from "../../../translate/expressions/concatenation.js";
import { asCondition, asText } from "../../../translate/expressions/conversions.js";
import type { FunctionRule, OperatorRule } from "../../../translate/expressions/rules.js";
import { call, isNull, numberOf, plain, possibleSigns, textOf } from "../../../translate/expressions/values.js";
import { unlessAlone } from "../../../translate/functions/aggregates.js";
import { decode, nvl2 } from "../../../translate/functions/choices.js";
import { functionTable } from "../../../translate/functions/common.js";
import { picture } from "../../../translate/functions/formats.js";
import { onlyKeepingNulls } from "../../../translate/functions/json.js";
import { replaceAll } from "../../../translate/functions/regexps.js";
import { sameAs, taking } from "../../../translate/functions/signature.js";
import { lengthOf, plus, position, substringFromEnd } from "../../../translate/functions/substrings.js";
import { translate } from "../../../translate/functions/text.js";
import { aggregate } from "../../../translate/functions/windows.js";

/** Empty text is NULL here. */
const orNull = (text: Expression): Expression => call("nullif", text, "");

function givingNullForEmpty(rule: FunctionRule): FunctionRule {
  return (args, site) => {
    const text = rule(args, site);
    return text && orNull(text);
  };
}

/** A NULL counts as empty text, and the result is NULL only where it is empty. */
export const concatenate: OperatorRule = (left, right, site) => {
  const parts = [left, right].filter((each) => !isNull(each)).map((each) => asText(each, site));
  if (parts.length < 2) return parts[0] ?? left;
  // A chain that holds a constant is never NULL, whatever the schema says.
  const mayBeNull = parts.map((each) => site.context.mayBeNull(each) && !isCertain(each));
  const text = joined(
    parts.map((each, index) => (mayBeNull[index] ? func.coalesce(each, "") : each)),
    site,
  );
  return mayBeNull.includes(false) ? text : orNull(text);
};

/** Only `concatenate` joins text here, and it leaves no NULL in a side. */
const isCertain = ({ node }: Expression): boolean => node.kind === "binary" && node.operator === "concat";

const MAX_OCCURRENCE = 4;

const instr = taking("text text integer? integer?", (_, text, part, start, occurrence) => {
  const times = occurrence ? numberOf(occurrence) : 1;
  if (times === null || times < 1 || times > MAX_OCCURRENCE) return null;
  if (start && numberOf(start) === -1 && times === 1) {
    const fromEnd = call(
      "strpos",
      call("reverse", text!),
      textOf(part!) === null ? call("reverse", part!) : literal(Array.from(textOf(part!)!).toReversed().join("")),
    );
    return caseWhen([fromEnd.eq(0), 0]).else(plus(compute("sub", lengthOf(text!).sub(fromEnd), lengthOf(part!)), 2));
  }
  if (start && possibleSigns(start).some((sign) => sign < 1)) return null;
  let found = position("strpos", text!, part!, start);
  for (let time = 1; time < times; time++)
    found = caseWhen([found.eq(0), 0]).else(position("strpos", text!, part!, plus(found, 1)));
  return found;
});

/** A NULL to look for changes nothing, and a NULL to put in removes. */
const replace = taking("text text text?", (site, text, part, replacement = literal(null)) => {
  const orEmpty = (value: Expression): Expression =>
    isNull(value) ? literal("") : site.context.mayBeNull(value) ? func.coalesce(value, "") : value;
  const result = call("replace", text!, orEmpty(part!), orEmpty(replacement));
  return textOf(replacement) ? result : orNull(result);
});

/** A divisor of 0 gives the dividend. */
const mod = taking("number number", (_, left, right) => {
  const rest = compute("mod", left!, right!);
  return possibleSigns(right!).includes(0) ? caseWhen([right!.eq(0), plain(left!)]).else(rest) : rest;
});

/** One value alone has a spread of 0. */
const spread = (name: string): FunctionRule =>
  taking("number", (site, value) => unlessAlone(site, value!, aggregate(site, name, value!), 0));

export const FUNCTIONS = functionTable({
  stddev: spread("stddev_samp"),
  variance: spread("var_samp"),
  stats_mode: taking("any", ({ at }, value) => (at.over ? null : func.mode().withinGroup(value!))),
  ratio_to_report: taking("number", (site, value) => {
    const total = aggregate(site, "sum", value!);
    return total && value!.div(call("nullif", total, 0));
  }),
  decode,
  nvl2,
  lnnvl: taking("any", (site, condition) => asCondition(condition!, site).isNot(true)),
  mod,
  bitand: taking("integer integer", (_, left, right) => compute("bitwiseAnd", left!, right!)),
  to_number: taking("number", (_, value) => value!),
  "dbms_random.value": taking("number? number?", (_, low, high) =>
    low && high
      ? call("rand")
          .mul(compute("sub", high, low))
          .add(plain(low))
      : low
        ? null
        : call("rand"),
  ),
  substr: givingNullForEmpty(substringFromEnd({ zero: "first", backwards: false })),
  instr,
  translate: givingNullForEmpty(translate),
  replace,
  concat: taking("any any", (site, left, right) => concatenate(left!, right!, site)),
  to_char: picture((digits) => literal("#".repeat(digits.length + 1))),
  regexp_replace: givingNullForEmpty(
    taking("text text text?", (site, text, pattern, replacement) =>
      replaceAll(text!, pattern!, replacement && !isNull(replacement) ? replacement : literal(""), site),
    ),
  ),
  "json_array json_arrayagg": onlyKeepingNulls,
  lengthb: sameAs("octet_length", "text"),
  ascii: sameAs("unicode", "text"),
});
