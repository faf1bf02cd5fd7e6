// https://dev.mysql.com/doc/refman/8.4/en/string-functions.html
import type { Compiler } from "../../../../compiler/compiler.js";
import { plainCall } from "../../../../compiler/render/expressions.js";
import { bare } from "../../../../compiler/render/precedence.js";
import type { Rules } from "../../../../compiler/rules.js";
import { functionPatterns } from "../../../../rewrites/functions/patterns.js";
import { lackingFunctions, renamedFunctions } from "../../../../rewrites/functions/vocabulary.js";
import { hasType } from "../../../../rewrites/inspect.js";
import { differs, rewritten } from "../../../../rewrites/notes.js";
import { numberFormats } from "../../../../rewrites/numbers/formatting.js";
import { NUMBER_PATTERNS } from "../../../../rewrites/numbers/from-text.js";
import {
  type Call,
  differsBelow,
  differsWhere,
  firstOccurrenceOnly,
  replaceOrRemove,
} from "../../../../rewrites/text/functions.js";
import { mayComputeNull, noteOf, noteWhere } from "../../../../rewrites/text/value-notes.js";
import { type Replacement, replacing } from "../../../../rewrites/text/values.js";
import { caseSensitiveNode, mayBeText } from "../../../../sql/nodes/case-sensitive.js";
import type { CallNode } from "../../../../sql/nodes/index.js";

/** What is special in a class of characters, to MySQL's ICU or MariaDB's PCRE. */
const CLASS_ESCAPES = ["\\", "[", "]", "^", "-", "&", ":"].map((character): Replacement => [
  character,
  `\\${character}`,
]);

// TRIM(… FROM …) removes a whole string, and not each of its characters. https://dev.mysql.com/doc/refman/8.4/en/regexp.html
function trimming(own: string, ends: readonly ("start" | "end")[]): Call {
  return (node, c) => {
    const [text, characters] = node.args;
    if (!text || !characters) return node.name.toLowerCase() === own ? plainCall(node, c) : renamed(node, c, own);
    const subject = c.render(text);
    // A class cannot be empty, so it also holds a noncharacter.
    const members = replacing(c.render(characters), CLASS_ESCAPES, c);
    const runs = ends.map((end) =>
      end === "start" ? String.raw`'\\A[\\x{FDD0}', ${members}, ']+'` : String.raw`'[\\x{FDD0}', ${members}, ']+\\z'`,
    );
    const sql = `regexp_replace(${subject}, concat('(?-i)', ${runs.join(", '|', ")}), '')`;
    return rewritten(c, `${node.name}() of given characters`, "a regular expression removes them", sql);
  };
}

function renamed(node: CallNode, c: Compiler, own: string): string {
  return rewritten(c, `${node.name}()`, `${own}() stands in`, plainCall(node, c, own));
}

/** NUL stands for the separator, which may be empty or overlap itself. More of them give an empty part past the last. */
const SPLIT_PART = String.raw`substring_index(substring_index(concat(repeat('\0', 0 - $$3), replace($1, $2, '\0'), repeat('\0', $3)), '\0', $3), '\0', -sign($3))`;

function renderConcat(node: CallNode, c: Compiler): string {
  const sql = plainCall(node, c);
  const does = "gives NULL from concat() where any argument is NULL. Use func.concat_ws() with an empty separator.";
  if (node.args.some((each) => mayComputeNull(each, c))) return differs(c, "concat()", does, sql);
  for (const each of node.args.map(bare))
    if (each.kind === "bind") noteWhere(each, (value) => value === null, noteOf(c, "differs", "concat()", does), c);
  return sql;
}

function renderLength(node: CallNode, c: Compiler): string {
  const sql = plainCall(node, c);
  const isText = node.args.some((each) => mayBeText(each.type) || hasType(each, "json", "jsonb"));
  return isText ? differs(c, "length()", "counts bytes in length(). Use char_length().", sql) : sql;
}

/** Its own instr() follows the collation. */
function renderStrpos(node: CallNode, c: Compiler): string {
  return renamed({ ...node, args: node.args.map(caseSensitiveNode) }, c, "instr");
}

function renderPadding(node: CallNode, c: Compiler): string {
  if (node.args.length !== 2) return plainCall(node, c);
  return rewritten(c, `${node.name}() of two arguments`, "a space fills", `${node.name}(${c.list(node.args)}, ' ')`);
}

export function textFunctions(): Rules["functions"] {
  const substr = differsBelow(
    1,
    1,
    "gives empty text from position 0, or from before the start. Count from 1, or use func.right().",
  );
  const end = differsBelow(
    1,
    0,
    "gives empty text for a negative count, where others leave out that many. Use func.substr().",
  );
  const padded = differsBelow(
    1,
    0,
    "gives NULL for a negative length, where others give empty text.",
    differsWhere(2, (fill) => fill === "", "loses the text where it is to be filled with nothing.", renderPadding),
  );
  const patterns = functionPatterns({
    split_part: [SPLIT_PART],
    chr: ["CAST(CHAR($1 USING utf32) AS CHAR)"],
    unicode: ["nullif(ord(CONVERT($1 USING utf32)), 0)"],
    regexp_replace_all: ["regexp_replace($1, $2, $3)"],
    leading_integer: ["CAST($1 AS SIGNED)"],
    leading_number: ["($$1 + 0e0)"],
    integer_or_null: [`CASE WHEN $$1 REGEXP ${NUMBER_PATTERNS.onlyInteger} THEN CAST($1 AS SIGNED) END`],
    number_or_null: [`CASE WHEN $$1 REGEXP ${NUMBER_PATTERNS.onlyNumber} THEN $$1 + 0e0 END`],
  });
  const emptyPart = "gives empty text for part 0, which others refuse. Count from 1, or from -1.";
  return {
    ...patterns,
    split_part: differsWhere(2, (part) => part === 0, emptyPart, patterns.split_part!),
    ...numberFormats((number, places, grouped) =>
      grouped
        ? `format(CAST(${number()} AS DECIMAL(65, ${places})), ${places})`
        : `CAST(CAST(${number()} AS DECIMAL(65, ${places})) AS CHAR)`,
    ),
    ...lackingFunctions({ initcap: "upper() and lower() of the parts", printf: "concat()" }),
    ...renamedFunctions({ len: "char_length" }),
    trim: trimming("trim", ["start", "end"]),
    btrim: trimming("trim", ["start", "end"]),
    ltrim: trimming("ltrim", ["start"]),
    rtrim: trimming("rtrim", ["end"]),
    substr,
    substring: substr,
    left: end,
    right: end,
    lpad: padded,
    rpad: padded,
    instr: firstOccurrenceOnly(plainCall),
    strpos: renderStrpos,
    replace: replaceOrRemove,
    concat: renderConcat,
    length: renderLength,
  };
}
