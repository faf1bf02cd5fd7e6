import type { ExpressionNode } from "../nodes/index.js";
import { arithmeticType } from "../types/numbers/arithmetic-type.js";
import { exactDecimal, isDecimal, openDecimal, storedAs } from "../types/numbers/decimals.js";
import { placesOf } from "../types/numbers/places.js";
import { DOUBLE, INTEGER, type SqlType, UNKNOWN } from "../types/sql-type.js";
import type { FunctionTable } from "./definition.js";
import { always, firstType, fromArguments, strict } from "./results.js";

/** A rounded decimal has the places that were asked for. */
function roundedType(args: readonly ExpressionNode[]): SqlType {
  const type = firstType(args);
  if (!isDecimal(type)) return type;
  const places = placesOf(args[1]);
  return storedAs(type, places === null ? openDecimal(0) : exactDecimal(Math.max(places, 0)));
}

function remainderType([dividend, divisor]: readonly ExpressionNode[]): SqlType {
  return dividend && divisor ? arithmeticType("mod", dividend, divisor) : UNKNOWN;
}

function quotientType([dividend, divisor]: readonly ExpressionNode[]): SqlType {
  return dividend && divisor ? arithmeticType("floorDiv", dividend, divisor) : UNKNOWN;
}

const OF_ONE_NUMBER = { arity: [1, 1], result: strict<number>(DOUBLE) } as const;
const ROUNDS_DOUBLE = { arity: [1, 2], result: strict<number>(DOUBLE), align: "places" } as const;

export const NUMBER_FUNCTIONS = {
  abs: { meaning: "The number without its sign.", arity: [1, 1], result: fromArguments("first") },
  round: {
    meaning: "The nearest whole number, or the nearest with so many places.",
    arity: [1, 3],
    result: fromArguments("first", roundedType),
    align: "places",
  },
  round_half_away: { ...ROUNDS_DOUBLE, meaning: "Rounds a double, so that 2.5 is 3 and -2.5 is -3." },
  round_half_even: { ...ROUNDS_DOUBLE, meaning: "Rounds a double, so that 2.5 is 2 and 3.5 is 4." },
  floor: {
    meaning: "The largest whole number that is not greater.",
    arity: [1, 2],
    result: fromArguments("first", roundedType),
  },
  ceil: {
    meaning: "The smallest whole number that is not less.",
    otherNames: ["ceiling"],
    arity: [1, 2],
    result: fromArguments("first", roundedType),
  },
  trunc: {
    meaning: "The number without its fraction, or cut to so many places.",
    arity: [1, 2],
    result: fromArguments("first", roundedType),
    align: "places",
  },
  sign: {
    meaning: "-1, 0 or 1, as the number is below, at or above zero.",
    arity: [1, 1],
    result: strict<number>(INTEGER),
  },
  mod: {
    meaning: "The remainder of a division, with the first argument's sign.",
    arity: [2, 2],
    result: fromArguments("first", remainderType),
    align: "alternatives",
  },
  div: {
    meaning: "The quotient without its fraction, so that -7 divided by 2 is -3.",
    arity: [2, 2],
    result: fromArguments("firstOrNull", quotientType),
    align: "alternatives",
  },
  power: {
    meaning: "The first argument raised to the second.",
    otherNames: ["pow"],
    arity: [2, 2],
    result: strict<number>(DOUBLE),
  },
  sqrt: { meaning: "The square root.", arity: [1, 1], result: strict<number>(DOUBLE) },
  exp: { meaning: "The number e raised to the argument.", arity: [1, 1], result: strict<number>(DOUBLE) },
  ln: { meaning: "The natural logarithm.", arity: [1, 1], result: strict<number>(DOUBLE) },
  log: {
    meaning: "The logarithm to base 10, or to the base given first.",
    arity: [1, 2],
    result: strict<number>(DOUBLE),
  },
  log10: { meaning: "The logarithm to base 10.", arity: [1, 1], result: strict<number>(DOUBLE) },
  log2: { ...OF_ONE_NUMBER, meaning: "The logarithm to base 2." },
  sin: { meaning: "The sine of an angle in radians.", arity: [1, 1], result: strict<number>(DOUBLE) },
  cos: { meaning: "The cosine of an angle in radians.", arity: [1, 1], result: strict<number>(DOUBLE) },
  tan: { meaning: "The tangent of an angle in radians.", arity: [1, 1], result: strict<number>(DOUBLE) },
  asin: { ...OF_ONE_NUMBER, meaning: "The angle that has this sine." },
  acos: { ...OF_ONE_NUMBER, meaning: "The angle that has this cosine." },
  atan: { meaning: "The angle that has this tangent.", arity: [1, 2], result: strict<number>(DOUBLE) },
  atan2: { meaning: "The angle of a point, given as y and x.", arity: [2, 2], result: strict<number>(DOUBLE) },
  degrees: { ...OF_ONE_NUMBER, meaning: "An angle in radians, as degrees." },
  radians: { ...OF_ONE_NUMBER, meaning: "An angle in degrees, as radians." },
  pi: { meaning: "The number π.", arity: [0, 0], result: always<number>(DOUBLE) },
  random: {
    meaning: "A random number from 0 up to 1.",
    otherNames: ["rand"],
    arity: [0, 2],
    result: always<number>(DOUBLE),
    deterministic: false,
  },
  generate_series: {
    meaning: "A row for each value from the first argument to the second, by a step.",
    arity: [1, 4],
    result: always<unknown>(UNKNOWN),
    rows: true,
  },
} as const satisfies FunctionTable;
