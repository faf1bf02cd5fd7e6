// https://learn.microsoft.com/sql/t-sql/functions/string-functions-transact-sql
import type { Compiler } from "../../../../compiler/compiler.js";
import { plainCall } from "../../../../compiler/render/expressions.js";
import type { Rules } from "../../../../compiler/rules.js";
import { functionPatterns } from "../../../../rewrites/functions/patterns.js";
import { lackingFunctions, renamedFunctions } from "../../../../rewrites/functions/vocabulary.js";
import { hasType } from "../../../../rewrites/inspect.js";
import { differs, rewritten } from "../../../../rewrites/notes.js";
import { numberFormats } from "../../../../rewrites/numbers/formatting.js";
import {
  type Call,
  convertingArguments,
  differsBelow,
  differsWhere,
  firstOccurrenceOnly,
  partsFromStart,
  replaceOrRemove,
  withDefault,
} from "../../../../rewrites/text/functions.js";
import { mayBeText } from "../../../../sql/nodes/case-sensitive.js";
import type { CallNode, ExpressionNode } from "../../../../sql/nodes/index.js";
import { rawNode } from "../../../../sql/nodes/query-nodes.js";
import { storedType } from "../../../../sql/types/sql-type.js";
import { byCodePoint } from "./matching.js";

const WHOLE = 2_147_483_647;

// LEN leaves trailing spaces out. https://learn.microsoft.com/sql/t-sql/functions/len-transact-sql
const LENGTH = "(LEN($$1 + '.') - 1)";
// LEFT and RIGHT refuse a negative count, and REPLICATE gives NULL for one.
// https://learn.microsoft.com/sql/t-sql/functions/left-transact-sql
const COUNT = "IIF($$2 < 0, 0, $2)";
// Other types are cut off at 8,000 bytes. https://learn.microsoft.com/sql/t-sql/functions/replicate-transact-sql
const repeated = (text: string): string => `REPLICATE(CAST(${text} AS NVARCHAR(max)), ${COUNT})`;
// SUBSTRING counts a negative position from before the start. https://learn.microsoft.com/sql/t-sql/functions/substring-transact-sql
const POSITION = `IIF($$2 < 0, ${LENGTH} + $$2 + 1, $2)`;

// A noncharacter stands for the separator, while the text becomes a JSON list. More of them give an empty part past the last.
// https://learn.microsoft.com/sql/t-sql/functions/string-escape-transact-sql
// https://learn.microsoft.com/sql/t-sql/functions/json-value-transact-sql
function splitPart(): string {
  const parts = `REPLACE(${byCodePoint("$1")}, $2, NCHAR(64976)) + REPLICATE(NCHAR(64976), $3)`;
  const list = `'["' + REPLACE(${byCodePoint(`STRING_ESCAPE(${parts}, 'json')`)}, NCHAR(64976), '","') + '"]'`;
  return `(JSON_VALUE(${list}, CONCAT('$[', ISNULL($$3 - 1, 0), ']')) COLLATE DATABASE_DEFAULT)`;
}

// https://learn.microsoft.com/sql/t-sql/functions/trim-transact-sql
function renderTrim(node: CallNode, c: Compiler): string {
  const [text, characters] = node.args;
  if (!text || !characters) return plainCall(node, c);
  return rewritten(
    c,
    "trim() of two arguments",
    "FROM stands between them",
    `TRIM(${c.render(characters)} FROM ${c.render(text)})`,
  );
}

/** The characters to trim cannot be of a type without a length. */
function withShortCharacters(render: Call): Call {
  return (node, c) => {
    const [text, characters] = node.args;
    if (!text || !characters || characters.kind === "bind" || storedType(characters.type).size !== null)
      return render(node, c);
    const sql = `CAST(${c.render(characters)} AS NVARCHAR(4000))`;
    const short = rawNode(rewritten(c, "trimming by text without a length", "it is cast", sql));
    return render({ ...node, args: [text, short] }, c);
  };
}

// Both need two values to join, and skip a NULL. https://learn.microsoft.com/sql/t-sql/functions/concat-ws-transact-sql
function joining(fewest: number): Call {
  return (node, c) =>
    node.args.length === fewest - 1
      ? rewritten(c, `${node.name}() of one value`, "a NULL is added", `${node.name}(${c.list(node.args)}, NULL)`)
      : plainCall(node, c);
}

/** Only a collation whose name ends in SC counts a surrogate pair as one character. */
function renderLength(node: CallNode, c: Compiler): string {
  const [text] = node.args;
  if (!text || node.args.length > 1) return plainCall(node, c);
  const sql = hasType(text, "binary")
    ? `DATALENGTH(${c.render(text)})`
    : `(LEN(CAST(${c.render(text)} AS NVARCHAR(max)) COLLATE Latin1_General_100_CI_AS_SC + '.') - 1)`;
  return rewritten(c, `${node.name}()`, "LEN counts up to a last character that keeps trailing spaces in", sql);
}

/** `+` adds where a side is a number, and SUBSTRING takes none. */
function converted(argument: ExpressionNode, role: "text" | "count", c: Compiler): ExpressionNode {
  if (role === "count" || mayBeText(argument.type) || hasType(argument, "binary", "json", "jsonb")) return argument;
  const sql = `CAST(${c.render(argument)} AS NVARCHAR(max))`;
  return rawNode(rewritten(c, "text function for this type", "the value is cast", sql));
}

/** The first character may be a sign, so the search for the number's end starts at the second. */
function leading(characters: string, type: string): string {
  const end = `PATINDEX('%[^${characters}]%', SUBSTRING(LTRIM($1), 2, 400) + ' ')`;
  return `COALESCE(TRY_CAST(LEFT(LTRIM($1), ${end}) AS ${type}), 0 * LEN($1))`;
}

export function textFunctions(): Rules["functions"] {
  const patterns = functionPatterns({
    btrim: ["TRIM($1)", "TRIM($2 FROM $1)"],
    substr: [`SUBSTRING($1, ${POSITION}, ${WHOLE})`, `SUBSTRING($1, ${POSITION}, IIF($$3 < 0, 0, $3))`],
    lpad: [`LEFT(LEFT(${repeated("$3")}, GREATEST($$2 - ${LENGTH}, 0)) + $$1, ${COUNT})`],
    rpad: [`LEFT($$1 + ${repeated("$3")}, ${COUNT})`],
    repeat: [repeated("$1")],
    split_part: [splitPart()],
    // https://learn.microsoft.com/sql/t-sql/functions/charindex-transact-sql
    "instr strpos": [`CHARINDEX($2, ${byCodePoint("$1")})`],
    // https://learn.microsoft.com/sql/t-sql/functions/nchar-transact-sql
    chr: ["NCHAR($1)"],
    // Empty text is cast to 0. https://learn.microsoft.com/sql/t-sql/functions/try-cast-transact-sql
    integer_or_null: ["TRY_CAST(NULLIF($1, '') AS BIGINT)"],
    number_or_null: ["TRY_CAST(NULLIF($1, '') AS FLOAT)"],
    leading_integer: [leading("0-9", "BIGINT")],
    leading_number: [leading("0-9.eE+-", "FLOAT")],
  });
  const finding = (render: Call): Call =>
    differsWhere(1, (part) => part === "", "finds empty text at 0, and not at 1.", render);
  const end = differsBelow(1, 0, "refuses a negative count. Use func.substr().");
  const substring = (node: CallNode, c: Compiler): string =>
    node.args.length === 2
      ? rewritten(
          c,
          "substring() without a length",
          "the largest stands in",
          `${node.name}(${c.list(node.args)}, ${WHOLE})`,
        )
      : plainCall(node, c);
  const functions = {
    ...patterns,
    // https://learn.microsoft.com/sql/t-sql/functions/format-transact-sql
    ...numberFormats((number, places, grouped) =>
      grouped
        ? `FORMAT(${number()}, 'N${places}', 'en-US')`
        : `CAST(CAST(${number()} AS DECIMAL(38, ${places})) AS VARCHAR(41))`,
    ),
    ...lackingFunctions({
      "regexp_replace regexp_replace_all regexp_like regexp_substr": "like(), func.patindex() or func.replace()",
      "md5 sha1": "func.hashbytes()",
      initcap: "upper() and lower() of the parts",
      printf: "func.formatmessage()",
    }),
    ...renamedFunctions({ octet_length: "datalength" }),
    trim: withShortCharacters(renderTrim),
    btrim: withShortCharacters(patterns.btrim!),
    ltrim: withShortCharacters(plainCall),
    rtrim: withShortCharacters(plainCall),
    concat: joining(2),
    concat_ws: joining(3),
    substring: differsBelow(
      1,
      0,
      "counts a negative position from before the start, and not from the end. Use func.right().",
      differsBelow(2, 0, "refuses a negative length. Use func.substr().", substring),
    ),
    left: end,
    right: end,
    lpad: withDefault(3, "' '", patterns.lpad!),
    rpad: withDefault(3, "' '", patterns.rpad!),
    leading_number: (node: CallNode, c: Compiler): string =>
      differs(
        c,
        "leading_number()",
        'gives 0 where a sign, an "e" or a second point follows the number.',
        patterns.leading_number!(node, c),
      ),
    split_part: partsFromStart(patterns.split_part!),
    instr: firstOccurrenceOnly(finding(patterns.instr!)),
    strpos: finding(patterns.strpos!),
    replace: replaceOrRemove,
    length: renderLength,
    char_length: renderLength,
    character_length: renderLength,
    len: (node: CallNode, c: Compiler): string =>
      differs(c, "len()", "leaves trailing spaces out of len(). Use func.char_length().", plainCall(node, c)),
  };
  return convertingArguments(functions, converted);
}
