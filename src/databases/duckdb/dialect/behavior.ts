import type { Behavior } from "../../../compiler/caveats/caveat.js";

export const DUCKDB_BEHAVIOR: Behavior = {
  textEquality: null,
  textOrder: null,
  like: null,
  regexp: null,
  textSearch: null,
  caseFolding: null,
  nullOrder: "sorts NULL last in both directions, where other databases take it for the least or the greatest value",
  decimalQuotient: "divides and averages decimals as doubles",
  integerQuotient: null,
  longDecimal: null,
  binaryHalf: "rounds a double's half away from zero, but to the even digit in a cast to an integer",
  zeroDivisor: "gives infinity or NaN for a division by zero, and raises an error for one of whole numbers",
  outsideDomain: "gives NaN or infinity",
  unreadableNumber: "raises an error for a cast of text that is no number, and rounds a fraction for an integer",
  doubleText: "writes a double as text in a form of its own, such as 3.0 and 1e+16",
  decimalText: "writes a decimal as text with all of its places, such as 2.50",
  booleanText: "writes a boolean as a word, where some databases write 1 or 0",
  dateText: null,
  timeText: "writes a time as text without the last zeros of its fraction",
  timestampText: "writes a timestamp as text without the last zeros of its fraction",
};
