import { BIG_INTEGER, DOUBLE, INTEGER, STRING } from "../types/sql-type.js";
import type { FunctionTable } from "./definition.js";
import { always, strict, UNTYPED } from "./results.js";

export const TEXT_FUNCTIONS = {
  lower: { meaning: "The text in small letters.", arity: [1, 1], result: strict<string>(STRING) },
  upper: { meaning: "The text in capitals.", arity: [1, 1], result: strict<string>(STRING) },
  initcap: {
    meaning: "The text with a capital at the start of each word.",
    arity: [1, 1],
    result: strict<string>(STRING),
  },
  trim: {
    meaning: "The text without spaces, or the given characters, at either end.",
    otherNames: ["btrim"],
    arity: [1, 2],
    result: strict<string>(STRING),
  },
  ltrim: {
    meaning: "The text without spaces, or the given characters, at its start.",
    arity: [1, 2],
    result: strict<string>(STRING),
  },
  rtrim: {
    meaning: "The text without spaces, or the given characters, at its end.",
    arity: [1, 2],
    result: strict<string>(STRING),
  },
  substr: {
    meaning: "The part from a position, counted from 1, to the end or of a given length.",
    otherNames: ["substring"],
    arity: [2, 3],
    result: strict<string>(STRING),
  },
  left: { meaning: "The first characters.", arity: [2, 2], result: strict<string>(STRING) },
  right: { meaning: "The last characters.", arity: [2, 2], result: strict<string>(STRING) },
  lpad: {
    meaning: "The text filled at its start, or cut, to a length.",
    arity: [2, 3],
    result: strict<string>(STRING),
  },
  rpad: { meaning: "The text filled at its end, or cut, to a length.", arity: [2, 3], result: strict<string>(STRING) },
  replace: {
    meaning: "The text with every occurrence of one part replaced by another.",
    arity: [2, 3],
    result: strict<string>(STRING),
  },
  split_part: {
    meaning: "One of the parts between separators, counted from 1.",
    arity: [3, 3],
    result: strict<string>(STRING),
  },
  concat: { meaning: "The arguments as one text.", arity: [1, Infinity], result: strict<string>(STRING) },
  concat_ws: {
    meaning: "The arguments that are not NULL, with the first between them.",
    arity: [1, Infinity],
    result: strict<string>(STRING),
  },
  repeat: { meaning: "The text so many times over.", arity: [2, 2], result: strict<string>(STRING) },
  reverse: { meaning: "The text backwards.", arity: [1, 1], result: strict<string>(STRING) },
  length: {
    meaning: "The number of characters, or of bytes in a binary value.",
    arity: [1, 2],
    result: strict<number>(INTEGER),
  },
  char_length: {
    meaning: "The number of characters.",
    otherNames: ["character_length", "len"],
    arity: [1, 1],
    result: strict<number>(INTEGER),
  },
  octet_length: { meaning: "The number of bytes.", arity: [1, 1], result: strict<number>(INTEGER) },
  instr: {
    meaning: "Where a part first occurs, counted from 1, or 0.",
    arity: [2, 4],
    result: strict<number>(INTEGER),
  },
  strpos: {
    meaning: "Where a part first occurs, counted from 1, or 0.",
    arity: [2, 2],
    result: strict<number>(INTEGER),
  },
  chr: { meaning: "The character with a code.", arity: [1, 1], result: strict<string>(STRING) },
  unicode: {
    meaning: "The code point of the first character, or NULL for empty text.",
    arity: [1, 1],
    result: always<number | null>(INTEGER),
  },
  leading_integer: {
    meaning: "The integer that the text starts with, or 0.",
    arity: [1, 1],
    result: strict<bigint>(BIG_INTEGER),
  },
  leading_number: {
    meaning: "The number that the text starts with, or 0.",
    arity: [1, 1],
    result: strict<number>(DOUBLE),
  },
  integer_or_null: {
    meaning: "The integer that the text spells, or NULL where it spells none.",
    arity: [1, 1],
    result: always<bigint | null>(BIG_INTEGER),
  },
  number_or_null: {
    meaning: "The number that the text spells, or NULL where it spells none.",
    arity: [1, 1],
    result: always<number | null>(DOUBLE),
  },
  format_fixed: {
    meaning: "A number as text, with so many places.",
    arity: [2, 2],
    result: strict<string>(STRING),
    align: "places",
  },
  format_grouped: {
    meaning: "A number as text, with so many places and commas between the thousands.",
    arity: [2, 2],
    result: strict<string>(STRING),
    align: "places",
  },
  printf: { meaning: "The arguments written into a format.", arity: [1, Infinity], result: UNTYPED },
  regexp_like: { meaning: "Whether a regular expression matches.", arity: [2, 3], result: UNTYPED },
  regexp_substr: { meaning: "The part that a regular expression matches.", arity: [2, 6], result: UNTYPED },
  regexp_replace: {
    meaning: "The text with what a regular expression matches replaced.",
    arity: [2, 6],
    result: UNTYPED,
  },
  regexp_replace_all: {
    meaning: "The text with every match of a regular expression replaced.",
    arity: [3, 3],
    result: strict<string>(STRING),
  },
  md5: { meaning: "The MD5 hash, in hexadecimal digits.", arity: [1, 1], result: strict<string>(STRING) },
  sha1: { meaning: "The SHA-1 hash, in hexadecimal digits.", arity: [1, 1], result: strict<string>(STRING) },
} as const satisfies FunctionTable;
