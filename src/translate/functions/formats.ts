// Numbers and other values written into a format, which must be a constant.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { caseWhen, func, literal } from "../builders.js";
import { joined } from "../expressions/concatenation.js";
import { asInteger, asNumber, asText } from "../expressions/conversions.js";
import { withPlaces } from "../expressions/number-text.js";
import type { FunctionRule, Site } from "../expressions/rules.js";
import { call, kindOf, numberOf, possibleSigns, textOf } from "../expressions/values.js";
import { taking } from "./signature.js";
import { lengthOf } from "./substrings.js";

/** Filled up to a width, and never cut. */
function filled(name: "lpad" | "rpad", text: Expression, width: number, ...fill: [] | [string]): Expression {
  return width > 1 || fill.length === 0 ? call(name, text, call("max", lengthOf(text), width), ...fill) : text;
}

/** Zeros go between the sign and the digits. `width` does not count the sign. */
function withZeros(
  number: Expression,
  write: (number: Expression) => Expression,
  width: number,
  signTakesRoom: boolean,
): Expression {
  const positive = filled("lpad", write(number), width, "0");
  if (width < 2 || !possibleSigns(number).includes(-1)) return positive;
  const negative = literal("-").concat(filled("lpad", write(call("abs", number)), width - Number(signTakesRoom), "0"));
  return caseWhen([number.lt(0), negative]).else(positive);
}

const orElse = (value: Expression, fallback: string | number, { context }: Site): Expression =>
  context.mayBeNull(value) ? func.coalesce(value, fallback) : value;

const CONVERSION = /(%(?:\d+\$)?[-0,]*\d*(?:\.\d+)?[a-zA-Z%]?)/;
const CONVERSION_PARTS = /^%(?:(\d+)\$)?([-0,]*)(\d*)(?:\.(\d+))?([sdif])$/;

function converted(
  [, , flags, digits, precision, letter]: RegExpExecArray,
  value: Expression,
  site: Site,
): Expression | null {
  const width = Number(digits);
  const aligned = (text: Expression): Expression =>
    width > 0 ? filled(flags!.includes("-") ? "rpad" : "lpad", text, width) : text;
  if (letter === "s") {
    const text = orElse(asText(value, site), "", site);
    return aligned(precision === undefined ? text : call("left", text, Number(precision)));
  }
  if (letter !== "f" && precision !== undefined) return null;
  const number = orElse((letter === "f" ? asNumber : asInteger)(value, site), 0, site);
  const grouped = flags!.includes(",");
  if (grouped && flags!.includes("0")) return null;
  const write = (each: Expression): Expression =>
    withPlaces(each, letter === "f" ? Number(precision ?? 6) : 0, grouped);
  return flags!.includes("0") ? withZeros(number, write, width, true) : aligned(write(number));
}

/** C's `%s`, `%d` and `%f`, in which NULL is empty text or 0. */
export const printf = taking("text any?...", (site, format, ...values) => {
  let next = 0;
  const parts = textOf(format!)
    ?.split(CONVERSION)
    .filter(Boolean)
    .map((piece) => {
      if (!piece.startsWith("%") || piece === "%%") return literal(piece === "%%" ? "%" : piece);
      const conversion = CONVERSION_PARTS.exec(piece);
      if (conversion?.[1]) next = Number(conversion[1]) - 1;
      const value = values[next++];
      return conversion && value ? converted(conversion, value, site) : null;
    });
  return parts?.length && !parts.includes(null) ? joined(parts as Expression[], site) : null;
});

const PICTURE = /^(FM)?([9,G]*[0,G9]*)(?:[.D](0*)(9*))?(%?)$/i;

/** `to_char` of a number. `overflow` gives the text for one that has too many digits, from the picture's digits. */
export function picture(overflow: (digits: string, sign: Expression) => Expression): FunctionRule {
  return taking("any text?", (site, value, format) => {
    if (kindOf(value!) === "date" || kindOf(value!) === "unknown") return null;
    if (!format) return asText(value!, site);
    const [, compact, whole, zeros = "", nines = "", suffix] = PICTURE.exec(textOf(format) ?? "?") ?? [];
    if (!whole) return null;
    const places = zeros.length + nines.length;
    const digits = whole.replace(/[,G]/gi, "");
    const least = digits.includes("0") ? digits.length - digits.indexOf("0") : 0;
    const grouped = digits !== whole;
    if (grouped && (least > 1 || !/^\d{1,3}([,G]\d{3})+$/i.test(whole))) return null;
    const number = kindOf(value!) === "integer" ? value! : call("round", asNumber(value!, site), places);
    let text = withZeros(
      number,
      (each) => withPlaces(each, places, grouped),
      least > 1 ? least + places + Math.sign(places) : 0,
      false,
    );
    if (least === 0 && places > 0)
      text = caseWhen([call("abs", number).lt(1), call("replace", text, "0.", ".")]).else(text);
    if (compact && nines) {
      if (least === 0 && !zeros) text = caseWhen([number.eq(0), `0.${"0".repeat(places)}`]).else(text);
      text = call("left", text, call("max", lengthOf(text).sub(nines.length), 0)).concat(
        call("rtrim", call("right", text, nines.length), "0"),
      );
    }
    const shape = whole.replace(/G/gi, ",") + (places > 0 ? `.${zeros}${nines}` : "");
    if (!compact) text = call("lpad", text, shape.length + 1);
    const tooWide = overflow(shape, caseWhen([number.lt(0), "-"]).else(compact ? "" : " "));
    const result = caseWhen([call("abs", number).ge(10 ** digits.length), tooWide]).else(text);
    return suffix ? result.concat(suffix) : result;
  });
}

/** MySQL's FORMAT. */
export const groupedNumber = taking("number integer", (_, number, places) => {
  const count = numberOf(places!);
  return count === null ? null : withPlaces(number!, Math.max(count, 0), true);
});

/** SQL Server's FORMAT of a number, with the commonest of .NET's formats. */
export const dotNetNumber = taking("any text text?", (_, number, format, culture) => {
  const text = textOf(format!) ?? "";
  const isNumber = kindOf(number!) === "integer" || kindOf(number!) === "fraction";
  if (!isNumber || (culture && textOf(culture)?.toLowerCase() !== "en-us")) return null;
  const [, letter, count] = /^([NFD])(\d{0,2})$/.exec(text.toUpperCase()) ?? [];
  if (letter === "D") return withZeros(number!, (each) => withPlaces(each, 0, false), Number(count), false);
  if (letter) return withPlaces(number!, count ? Number(count) : 2, letter === "N");
  const [, optional, zeros, places = ""] = /^([#,]*)(0+)(?:\.(0+))?$/.exec(text) ?? [];
  const grouped = optional?.includes(",") ?? false;
  if (!zeros || (grouped && zeros.length > 1)) return null;
  const width = zeros.length > 1 ? zeros.length + places.length + Math.sign(places.length) : 0;
  return withZeros(number!, (each) => withPlaces(each, places.length, grouped), width, false);
});

/** SQL Server's STR, which gives stars where the whole part does not fit. */
export const rightAligned = taking("number integer? integer?", (_, number, length, decimals) => {
  const [width, places] = [length ? numberOf(length) : 10, decimals ? numberOf(decimals) : 0];
  if (width === null || places === null || width < 1 || places < 0) return null;
  const fitting = Array.from({ length: Math.min(places, 16) + 1 }, (_each, index) =>
    withPlaces(number!, Math.min(places, 16) - index, false),
  );
  const branches = fitting.map((text) => [lengthOf(text).le(width), call("lpad", text, width)] as const);
  return caseWhen(...branches, [number!.isNot(null), "*".repeat(width)]);
});
