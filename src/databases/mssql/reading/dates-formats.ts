// The formats of FORMAT, and the styles of CONVERT.
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { func } from "../../../translate/builders.js";
import { byNames } from "../../../translate/dates/calls.js";
import {
  type Code,
  formatted,
  fractionDigits,
  type Piece,
  piecesOfCode,
  spacePadded,
} from "../../../translate/dates/formats.js";

// https://learn.microsoft.com/dotnet/standard/base-types/custom-date-and-time-format-strings
const CODES: Readonly<Record<string, Code>> = {
  yyyy: "YYYY",
  yyy: "YYYY",
  yy: "YY",
  MMMM: "MMMM",
  MMM: "MMM",
  MM: "MM",
  M: "M",
  dddd: "dddd",
  ddd: "ddd",
  dd: "DD",
  d: "D",
  HH: "HH",
  H: "H",
  hh: "hh",
  h: "h",
  tt: "A",
  mm: "mm",
  m: "m",
  ss: "ss",
  s: "s",
};

// https://learn.microsoft.com/dotnet/standard/base-types/standard-date-and-time-format-strings
const STANDARD_FORMATS = byNames({
  d: "M/d/yyyy",
  D: "dddd, MMMM d, yyyy",
  f: "dddd, MMMM d, yyyy h:mm tt",
  F: "dddd, MMMM d, yyyy h:mm:ss tt",
  g: "M/d/yyyy h:mm tt",
  G: "M/d/yyyy h:mm:ss tt",
  "M m": "MMMM d",
  s: "yyyy-MM-ddTHH:mm:ss",
  t: "h:mm tt",
  T: "h:mm:ss tt",
  u: "yyyy-MM-dd HH:mm:ssZ",
  "Y y": "MMMM yyyy",
});

const TOKEN = /\\(.)|"([^"]*)"|'([^']*)'|([yMdHhmstfFgzK])\4*|[^]/gs;

function customPieces(format: string): Piece[] | null {
  const pieces: Piece[] = [];
  for (const [text, escaped, quoted, singlyQuoted, letter] of format.matchAll(TOKEN)) {
    const code = letter === "f" ? fractionDigits(text.length) : CODES[text];
    if (letter && !code) return null;
    if (letter) pieces.push(...piecesOfCode(code!));
    else if (text !== "%") pieces.push({ text: escaped ?? quoted ?? singlyQuoted ?? text });
  }
  return pieces;
}

export function formatPieces(format: string): Piece[] | null {
  const custom = format.length === 1 ? STANDARD_FORMATS.get(format) : format;
  return custom ? customPieces(custom) : null;
}

/** Below 100, most styles have two digits for the year. https://learn.microsoft.com/sql/t-sql/functions/cast-and-convert-transact-sql#date-and-time-styles */
const STYLES = byNames({
  "0 100": "MMM d yyyy h:mmtt",
  "1 101": "MM/dd/yyyy",
  "2 102": "yyyy.MM.dd",
  "3 103": "dd/MM/yyyy",
  "4 104": "dd.MM.yyyy",
  "5 105": "dd-MM-yyyy",
  "6 106": "dd MMM yyyy",
  "7 107": "MMM dd, yyyy",
  "8 24 108": "HH:mm:ss",
  "9 109": "MMM d yyyy h:mm:ss:ffftt",
  "10 110": "MM-dd-yyyy",
  "11 111": "yyyy/MM/dd",
  "12 112": "yyyyMMdd",
  "13 113": "dd MMM yyyy HH:mm:ss:fff",
  "14 114": "HH:mm:ss:fff",
  "20 120": "yyyy-MM-dd HH:mm:ss",
  "21 25 121": "yyyy-MM-dd HH:mm:ss.fff",
  "22": "MM/dd/yy h:mm:ss tt",
  "23": "yyyy-MM-dd",
  "126 127": "yyyy-MM-ddTHH:mm:ss.fff",
});
const SHORT_YEAR_STYLES = new Set([1, 2, 3, 4, 5, 6, 7, 10, 11, 12]);

const widthOf = (piece: Piece): number =>
  "text" in piece ? piece.text.length : "field" in piece ? Math.max(piece.field.length, 2) : 2;

/** A style pads with spaces where FORMAT would not pad. */
export function stylePieces(style: number, isOfDay: boolean): Piece[] | null {
  let format = STYLES.get(String(style));
  if (format === undefined) return null;
  if (SHORT_YEAR_STYLES.has(style)) format = format.replace("yyyy", "yy");
  if (isOfDay) format = format.replace(/[ T][Hh].*/, "");
  return customPieces(format)!.map((piece) =>
    "field" in piece && (piece.field === "D" || piece.field === "h") ? spacePadded(piece.field) : piece,
  );
}

/** Each piece of a style has a fixed width, so most lengths cut the format and not the text. */
export function styledText(date: Expression, pieces: readonly Piece[], length: number): Expression {
  let width = 0;
  const kept = pieces.filter((piece) => (width += widthOf(piece)) <= length);
  const fits = kept.length === pieces.length || kept.reduce((sum, piece) => sum + widthOf(piece), 0) === length;
  return fits ? formatted(date, kept) : func.substr(formatted(date, pieces), 1, length);
}
