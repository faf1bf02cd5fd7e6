// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Single-Row-Functions.html
import type { Compiler } from "../../../../compiler/compiler.js";
import { plainCall } from "../../../../compiler/render/expressions.js";
import type { Rules } from "../../../../compiler/rules.js";
import { functionPatterns } from "../../../../rewrites/functions/patterns.js";
import { lackingFunctions, renamedFunctions } from "../../../../rewrites/functions/vocabulary.js";
import { differs, rewritten } from "../../../../rewrites/notes.js";
import { digitPicture, numberFormats } from "../../../../rewrites/numbers/formatting.js";
import { NUMBER_PATTERNS } from "../../../../rewrites/numbers/from-text.js";
import { differsBelow, differsWhere, partsFromStart } from "../../../../rewrites/text/functions.js";
import type { CallNode } from "../../../../sql/nodes/index.js";

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/CONCAT.html
function renderConcat(node: CallNode, c: Compiler): string {
  if (node.args.length === 2 || node.args.length === 0) return plainCall(node, c);
  const sql = `(${node.args.map((argument) => c.operand(argument)).join(" || ")})`;
  return rewritten(c, "concat() of other than two values", "|| joins them", sql);
}

// An empty separator is NULL, and has no length. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/NVL2.html
function renderConcatWs(node: CallNode, c: Compiler): string {
  const [separator, ...parts] = node.args.map((argument) => c.operand(argument));
  const joined = parts.map((part) => `NVL2(${part}, ${separator} || ${part}, NULL)`).join(" || ") || "NULL";
  return rewritten(c, "concat_ws()", "|| joins the parts", `SUBSTR(${joined}, NVL(LENGTH(${separator}), 0) + 1)`);
}

// TRIM takes one character, and LTRIM and RTRIM a set. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/TRIM.html
function renderTrim(node: CallNode, c: Compiler): string {
  if (node.args.length !== 2) return plainCall(node, c);
  const sql = `LTRIM(${plainCall(node, c, "RTRIM")}, ${c.render(node.args[1]!)})`;
  return rewritten(c, "trim() of two arguments", "LTRIM and RTRIM stand in", sql);
}

const matchedNumber = (pattern: string): string => `TO_NUMBER(REGEXP_SUBSTR($1, ${pattern}, 1, 1, 'c', 1))`;

export function textFunctions(): Rules["functions"] {
  const patterns = functionPatterns({
    // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/ASCII.html
    unicode: ["ASCII(TO_NCHAR($1))"],
    regexp_replace_all: ["REGEXP_REPLACE($1, $2, $3)"],
    leading_integer: [`NVL(${matchedNumber(NUMBER_PATTERNS.leadingInteger)}, 0 * LENGTH($1))`],
    leading_number: [`NVL(${matchedNumber(NUMBER_PATTERNS.leadingNumber)}, 0 * LENGTH($1))`],
    integer_or_null: [matchedNumber(NUMBER_PATTERNS.onlyInteger)],
    number_or_null: [matchedNumber(NUMBER_PATTERNS.onlyNumber)],
    btrim: ["TRIM($1)", "LTRIM(RTRIM($1, $2), $2)"],
    left: ["SUBSTR($1, 1, CASE WHEN $$2 < 0 THEN LENGTH($1) + $$2 ELSE $2 END)"],
    right: ["SUBSTR($1, CASE WHEN $$2 < 0 THEN 1 - $$2 ELSE GREATEST(LENGTH($1) - $$2, 0) + 1 END)"],
    // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/REPLACE.html
    repeat: ["REPLACE(RPAD('.', $2, '.'), '.', $1)"],
    // A control character stands for the separator. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/REGEXP_SUBSTR.html
    split_part: ["REGEXP_SUBSTR(REPLACE($1, $2, CHR(31)) || CHR(31), '(.*?)' || CHR(31), 1, $3, 'n', 1)"],
  });
  const renamed = renamedFunctions({
    substring: "substr",
    strpos: "instr",
    octet_length: "lengthb",
    "len character_length": "length",
  });
  // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/SUBSTR.html
  const does = "takes position 0 for 1, and gives NULL from before the start. Count from 1, or use func.right().";
  return {
    ...patterns,
    ...renamed,
    // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Format-Models.html
    ...numberFormats((number, places, grouped) => `TO_CHAR(${number()}, ${digitPicture(places, grouped)})`),
    ...lackingFunctions({ "md5 sha1": "func.standard_hash()", printf: "concat()" }),
    trim: renderTrim,
    substr: differsBelow(1, 1, does),
    substring: differsBelow(1, 1, does, renamed.substring),
    split_part: partsFromStart(patterns.split_part!),
    char_length: (node, c) => plainCall(node, c, "LENGTH"),
    concat: renderConcat,
    concat_ws: renderConcatWs,
    // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/CHR.html
    chr: differsWhere(
      0,
      (code) => Number(code) > 127,
      "reads the code of chr() as bytes. Use func.unistr().",
      plainCall,
    ),
    reverse: (node, c) => differs(c, "reverse()", "reverses bytes, which is right for ASCII only.", plainCall(node, c)),
  };
}
