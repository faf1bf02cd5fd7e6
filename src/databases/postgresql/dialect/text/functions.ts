// https://www.postgresql.org/docs/15/functions-string.html
import type { Compiler } from "../../../../compiler/compiler.js";
import { plainCall } from "../../../../compiler/render/expressions.js";
import { bare } from "../../../../compiler/render/precedence.js";
import type { Rules } from "../../../../compiler/rules.js";
import { functionPatterns } from "../../../../rewrites/functions/patterns.js";
import { lackingFunctions, renamedFunctions } from "../../../../rewrites/functions/vocabulary.js";
import { hasType, isOneOf } from "../../../../rewrites/inspect.js";
import { rewritten } from "../../../../rewrites/notes.js";
import { digitPicture, numberFormats } from "../../../../rewrites/numbers/formatting.js";
import { NUMBER_PATTERNS } from "../../../../rewrites/numbers/from-text.js";
import {
  type Call,
  convertingArguments,
  differsBelow,
  differsWhere,
  firstOccurrenceOnly,
  replaceOrRemove,
} from "../../../../rewrites/text/functions.js";
import { isCallOf } from "../../../../sql/functions/all.js";
import { isCaseSensitive } from "../../../../sql/nodes/case-sensitive.js";
import type { CallNode, ExpressionNode } from "../../../../sql/nodes/index.js";
import { rawNode } from "../../../../sql/nodes/query-nodes.js";
import { outcomesOf } from "../../../../sql/types/adopt.js";
import { isInteger, storedType } from "../../../../sql/types/sql-type.js";
import { isNotText } from "../expressions.js";
import { foldable } from "./matching.js";

/** Whether the database has it as an INTEGER. A count or a sum is a BIGINT there, which no text function takes. */
function isNarrowInteger(wrapped: ExpressionNode): boolean {
  const node = bare(wrapped);
  if (node.kind === "binary")
    return isOneOf(node.operator, "add", "sub", "mul", "mod") && [node.left, node.right].every(isNarrowInteger);
  if (node.kind === "unary") return isNarrowInteger(node.operand);
  if (node.kind === "case") return outcomesOf(node)!.every(isNarrowInteger);
  if (node.kind === "call" && isCallOf(node, "max", "min", "abs")) return node.args.every(isNarrowInteger);
  if (node.kind === "call") return isCallOf(node, "length", "char_length", "octet_length", "instr", "strpos");
  const isStated = node.kind === "bind" || node.kind === "cast" || (node.kind === "column" && node.definition !== null);
  return isStated && hasType(node, "integer", "smallInteger") && storedType(node.type).size !== 64;
}

function converted(argument: ExpressionNode, role: "text" | "count", c: Compiler): ExpressionNode {
  const isNumber = isInteger(argument.type) || hasType(argument, "double", "numeric");
  if (role === "text" ? !isNotText(argument) : !isNumber || isNarrowInteger(argument)) return argument;
  const sql = `CAST(${c.render(argument)} AS ${role === "text" ? "TEXT" : "INTEGER"})`;
  return rawNode(rewritten(c, "text function for this type", "the value is cast", sql));
}

function changingCase(node: CallNode, c: Compiler): string {
  if (!isCaseSensitive(node)) return plainCall(node, c);
  const changed = plainCall({ ...node, args: node.args.map(foldable) }, c);
  return `(${changed} COLLATE "C")`;
}

/** The notes look at the arguments as they were given, and so come before the casts. */
const counted = (render: Call): Call =>
  differsBelow(
    1,
    0,
    "counts a negative position from before the start, and not from the end. Use func.right().",
    differsBelow(2, 0, "refuses a negative length. Use func.left().", render),
  );

/** With text in second place, substring() matches a pattern. */
function substring(render: Call): Call {
  const ofPositions = counted(render);
  return (node, c) => (node.args[1] && hasType(node.args[1], "string", "text") ? render : ofPositions)(node, c);
}

/** The length is there to pass a NULL on. */
const leading = (pattern: string, type: string): string =>
  `coalesce(CAST(substring($1, ${pattern}) AS ${type}), 0 * length($1))`;

export function textFunctions(): Rules["functions"] {
  const renamed = renamedFunctions({ instr: "strpos", len: "length" });
  const functions = {
    ...renamed,
    ...functionPatterns({
      unicode: ["nullif(ascii($1), 0)"],
      regexp_replace_all: ["regexp_replace($1, $2, $3, 'g')"],
      leading_integer: [leading(NUMBER_PATTERNS.leadingInteger, "BIGINT")],
      leading_number: [leading(NUMBER_PATTERNS.leadingNumber, "FLOAT")],
      integer_or_null: [`CAST(substring($1, ${NUMBER_PATTERNS.onlyInteger}) AS BIGINT)`],
      number_or_null: [`CAST(substring($1, ${NUMBER_PATTERNS.onlyNumber}) AS FLOAT)`],
    }),
    // https://www.postgresql.org/docs/15/functions-formatting.html
    ...numberFormats((number, places, grouped) =>
      grouped
        ? `to_char(CAST(${number()} AS NUMERIC), ${digitPicture(places, true)})`
        : `CAST(round(CAST(${number()} AS NUMERIC), ${places}) AS TEXT)`,
    ),
    ...lackingFunctions({ printf: "format()", sha1: "sha256()" }),
    lower: changingCase,
    upper: changingCase,
    initcap: changingCase,
    instr: firstOccurrenceOnly(renamed.instr!),
    replace: replaceOrRemove,
    split_part: differsWhere(2, (part) => part === 0, "refuses part 0. Count from 1, or from -1.", plainCall),
  };
  const converting = convertingArguments(functions, converted);
  return { ...converting, substr: counted(converting.substr!), substring: substring(converting.substring!) };
}
