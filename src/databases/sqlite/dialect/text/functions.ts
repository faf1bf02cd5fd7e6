// https://www.sqlite.org/lang_corefunc.html
import type { Compiler } from "../../../../compiler/compiler.js";
import { plainCall } from "../../../../compiler/render/expressions.js";
import type { Rules } from "../../../../compiler/rules.js";
import { functionPatterns } from "../../../../rewrites/functions/patterns.js";
import { lackingFunctions, renamedFunctions } from "../../../../rewrites/functions/vocabulary.js";
import { hasPart, isAggregate } from "../../../../rewrites/inspect.js";
import { rewritten, unsupported } from "../../../../rewrites/notes.js";
import { numberFormats } from "../../../../rewrites/numbers/formatting.js";
import {
  differsBelow,
  differsWhere,
  firstOccurrenceOnly,
  replaceStoppingEarly,
  withDefault,
} from "../../../../rewrites/text/functions.js";
import type { CallNode } from "../../../../sql/nodes/index.js";

/** No text is longer. */
const WHOLE = 2_147_483_647;
/** A noncharacter, which Unicode sets aside for such use, stands for the separator while the text is quoted as JSON. */
const SEPARATOR = "char(64976)";

/** hex() gives "00" for each byte. A negative count gives none. */
const repeated = (text: string, count: string): string => `replace(hex(zeroblob(${count})), '00', ${text})`;

function splitPart(): string {
  // More separators at the far end give an empty part where the text has too few.
  const parts = `${repeated(SEPARATOR, "0 - $$3")} || replace($1, $2, ${SEPARATOR}) || ${repeated(SEPARATOR, "$3")}`;
  const list = `'[' || replace(json_quote(${parts}), ${SEPARATOR}, '","') || ']'`;
  return `json_extract(${list}, '$[' || CASE WHEN $$3 < 0 THEN '#' || $$3 ELSE $$3 - 1 END || ']')`;
}

function renderReverse(node: CallNode, c: Compiler): string {
  const [text] = node.args;
  if (!text || hasPart(text, (part) => isAggregate(part) || part.kind === "over"))
    return unsupported(c, "reverse() of an aggregate", "Select that in a subquery first.", plainCall(node, c));
  const name = c.names.next("reversed");
  const step = `SELECT substr(rest, 2), substr(rest, 1, 1) || done FROM ${name} WHERE rest != ''`;
  const steps = `${name}(rest, done) AS (SELECT ${c.operand(text)} || '', '' UNION ALL ${step})`;
  const sql = `(WITH RECURSIVE ${steps} SELECT done FROM ${name} WHERE rest = '')`;
  return rewritten(c, "reverse()", "a recursive CTE moves one character at a time", sql);
}

/** Before 3.50.2, it also leaves out the separator after empty text at the start. */
function renderConcatWs(node: CallNode, c: Compiler): string {
  const [separator, ...parts] = node.args;
  if (!separator || parts.length < 2) return plainCall(node, c);
  const between = c.operand(separator);
  const joined = parts.map((part) => `coalesce(${between} || ${c.operand(part)}, '')`).join(" || ");
  return rewritten(
    c,
    "concat_ws() that keeps empty text",
    "|| joins the parts",
    `substr(${joined}, length(${between}) + 1)`,
  );
}

export function textFunctions(): Rules["functions"] {
  const patterns = functionPatterns({
    // A negative length takes what comes before the position.
    left: [`substr($1, $$2 + ($$2 >= 0), -${WHOLE})`],
    right: [`substr($1, ($$2 < 0) - $$2, ($$2 != 0) * ${WHOLE})`],
    lpad: [`substr(substr(${repeated("$3", "$2")}, 1, $$2 - length($1)) || $$1, 1, $2)`],
    rpad: [`substr($$1 || ${repeated("$3", "$2")}, 1, $2)`],
    // substr() passes on a count that is NULL.
    repeat: ["replace(substr(hex(zeroblob($2)), 1, $$2 * 2), '00', $1)"],
    split_part: [splitPart()],
    leading_integer: ["CAST($1 AS INTEGER)"],
    leading_number: ["CAST($1 AS REAL)"],
    // A comparison with a cast converts the text only where all of it is a number. https://www.sqlite.org/datatype3.html
    integer_or_null: ["CASE WHEN CAST($1 AS INTEGER) = $$1 AND $$1 NOT GLOB '*[.eE]*' THEN CAST($1 AS INTEGER) END"],
    number_or_null: ["CASE WHEN CAST($1 AS REAL) = $$1 THEN CAST($1 AS REAL) END"],
  });
  const substr = differsBelow(
    2,
    0,
    "takes the characters before the position where a length is negative. Use func.left().",
  );
  return {
    ...patterns,
    // printf() takes NULL for 0. https://www.sqlite.org/printf.html
    ...numberFormats(
      (number, places, grouped) =>
        `CASE WHEN ${number()} IS NOT NULL THEN printf('%${grouped ? "," : ""}.${places}f', ${number()}) END`,
      true,
    ),
    ...lackingFunctions({
      "regexp_replace regexp_replace_all regexp_substr initcap md5 sha1": "JavaScript",
      regexp_like: "regexpMatch()",
    }),
    ...renamedFunctions({ strpos: "instr", "len character_length": "length", chr: "char", btrim: "trim" }),
    char_length: (node, c) => plainCall(node, c, "length"),
    lpad: withDefault(3, "' '", patterns.lpad!),
    rpad: withDefault(3, "' '", patterns.rpad!),
    split_part: differsWhere(
      2,
      (part) => part === 0,
      "refuses part 0. Count from 1, or from -1.",
      patterns.split_part!,
    ),
    substr,
    substring: substr,
    instr: firstOccurrenceOnly(plainCall),
    replace: replaceStoppingEarly,
    reverse: renderReverse,
    concat_ws: renderConcatWs,
  };
}
