// https://duckdb.org/docs/stable/sql/functions/text and regular_expressions
import type { Compiler } from "../../../compiler/compiler.js";
import { EXPRESSIONS, plainCall } from "../../../compiler/render/expressions.js";
import { bare } from "../../../compiler/render/precedence.js";
import type { Renderer, RuleDifferences, Rules } from "../../../compiler/rules.js";
import { functionPatterns } from "../../../rewrites/functions/patterns.js";
import { byName, lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import { hasType } from "../../../rewrites/inspect.js";
import { rewritten, unsupported } from "../../../rewrites/notes.js";
import { castNode } from "../../../rewrites/numbers/calls.js";
import { numberFormats } from "../../../rewrites/numbers/formatting.js";
import { NUMBER_PATTERNS } from "../../../rewrites/numbers/from-text.js";
import { lengthToCutTo } from "../../../rewrites/text/casts.js";
import {
  type Call,
  convertingArguments,
  differsBelow,
  differsWhere,
  firstOccurrenceOnly,
  replaceOrRemove,
  withDefault,
} from "../../../rewrites/text/functions.js";
import { literalLike } from "../../../rewrites/text/like.js";
import { BY_CODE_POINT } from "../../../sql/nodes/case-sensitive.js";
import type {
  BinaryNode,
  CallNode,
  CastNode,
  CollateNode,
  ExpressionNode,
  LikeNode,
} from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { isFractional } from "../../../sql/types/numbers/decimals.js";
import { isInteger, storedType, TEXT } from "../../../sql/types/sql-type.js";
import { widest } from "./decimals.js";

const isNumber = ({ type }: ExpressionNode): boolean => isInteger(type) || isFractional(type);

/** Whether the value is known to be something that DuckDB will not read as text by itself. */
const isNotText = (node: ExpressionNode): boolean =>
  isNumber(node) || hasType(node, "boolean", "date", "time", "dateTime", "uuid");

const asText = (node: ExpressionNode): ExpressionNode => (isNotText(node) ? castNode(node, TEXT) : node);

/** Nearly every computed integer is a BIGINT or wider, which lpad() and chr() do not take. */
function isNarrowInteger(wrapped: ExpressionNode): boolean {
  const node = bare(wrapped);
  const isStated = node.kind === "bind" || node.kind === "cast" || (node.kind === "column" && !node.output);
  return isStated && hasType(node, "integer", "smallInteger") && storedType(node.type).size !== 64;
}

function converted(argument: ExpressionNode, role: "text" | "count", c: Compiler): ExpressionNode {
  if (role === "text" ? !isNotText(argument) : !isNumber(argument) || isNarrowInteger(argument)) return argument;
  const sql = `CAST(${c.render(argument)} AS ${role === "text" ? "VARCHAR" : "INTEGER"})`;
  return rawNode(rewritten(c, "text function for this type", "the value is cast", sql));
}

function renderPattern(node: LikeNode, c: Compiler): string {
  const sql = literalLike({ ...node, left: asText(node.left) }, c, node.ignoreCase ? "ILIKE" : "LIKE");
  return isNotText(node.left) ? rewritten(c, "LIKE for this type", "the value is cast to text", sql) : sql;
}

// https://duckdb.org/docs/stable/sql/expressions/collations
function renderCollate(node: CollateNode, c: Compiler): string {
  if (node.collation === BY_CODE_POINT) {
    const operand = hasType(node, "enum") ? castNode(node.operand, TEXT) : node.operand;
    return EXPRESSIONS.collate({ ...node, operand, collation: "C" }, c);
  }
  const sql = EXPRESSIONS.collate(node, c);
  return /^(rtrim|ucs_basic|.*-x-icu|.*\.utf-?8|utf8.*|latin1.*)$/i.test(node.collation)
    ? unsupported(c, `collation ${node.collation}`, 'Use "C", NOCASE, NOACCENT or a language such as de.', sql)
    : sql;
}

function cutToLength(plain: Renderer<CastNode>): Renderer<CastNode> {
  return (node, c) => {
    const length = lengthToCutTo(node);
    if (length === null) return plain(node, c);
    return rewritten(c, "length of a VARCHAR", "left() cuts the text", `left(${plain(node, c)}, ${length})`);
  };
}

const matches = ({ left, right }: BinaryNode, c: Compiler): string =>
  `regexp_matches(${c.list([asText(left), right])})`;

/** Without characters, it also takes off the other spaces of Unicode. */
const trimming = (name: string): Call => withDefault(2, "' '", (node, c) => plainCall(node, c, name));

const counting =
  (ofBytes: string, ofText: string): Call =>
  (node, c) =>
    plainCall(node, c, node.args[0] && hasType(node.args[0], "binary") ? ofBytes : ofText);

const isEmpty = (value: unknown): boolean => value === "";

/** An empty separator would split the text into its characters. One that is longer than the text splits nothing. */
function splitPart(node: CallNode, c: Compiler): string {
  const [text, separator, part] = node.args;
  if (!text || !separator || !part) return plainCall(node, c);
  const given = c.operand(separator);
  const own = `CASE ${given} WHEN '' THEN ${c.operand(text)} || '.' ELSE ${given} END`;
  const sql = `split_part(${c.render(text)}, ${own}, ${c.render(part)})`;
  return rewritten(c, "split_part() that keeps text whole", "an empty separator is replaced", sql);
}

/** regexp_extract() gives empty text where nothing matches. */
const found = (pattern: string, type: string): string =>
  `CAST(nullif(regexp_extract($1, ${pattern}, 1), '') AS ${type})`;
/** The length is there to pass a NULL on. */
const leading = (pattern: string, type: string): string => `coalesce(${found(pattern, type)}, 0 * length($1))`;

function formatNumber(number: () => string, places: number, grouped: boolean): string {
  const fixed = (): string => `CAST(CAST(CAST(${number()} AS VARCHAR) AS ${widest(places)}) AS VARCHAR)`;
  if (!grouped) return fixed();
  // format() groups a decimal only by way of a double, so the whole part is grouped as text, from its end.
  const thousands = `reverse(regexp_replace(reverse(split_part(${fixed()}, '.', 1)), '(\\d{3})\\B', '\\1,', 'g'))`;
  return places === 0 ? thousands : `(${thousands} || right(${fixed()}, ${places + 1}))`;
}

function textFunctions(): Rules["functions"] {
  const functions = convertingArguments(
    {
      ...functionPatterns({
        unicode: ["nullif(unicode($1), -1)"],
        regexp_like: ["regexp_matches($1, $2)", "regexp_matches($1, $2, $3)"],
        regexp_substr: ["regexp_extract_all($1, $2)[1]"],
        regexp_replace_all: ["regexp_replace($1, $2, $3, 'g')"],
        leading_integer: [leading(NUMBER_PATTERNS.leadingInteger, "BIGINT")],
        leading_number: [leading(NUMBER_PATTERNS.leadingNumber, "DOUBLE")],
        integer_or_null: [found(NUMBER_PATTERNS.onlyInteger, "BIGINT")],
        number_or_null: [found(NUMBER_PATTERNS.onlyNumber, "DOUBLE")],
      }),
      ...numberFormats(formatNumber),
      ...lackingFunctions({ initcap: "upper() and lower() on the parts" }),
      ...byName({ "trim btrim": "trim", ltrim: "ltrim", rtrim: "rtrim" }, trimming),
      ...byName({ "lpad rpad": "refuses to fill with empty text." }, (does) =>
        withDefault(3, "' '", differsWhere(2, isEmpty, does, plainCall)),
      ),
      upper: (node, c) =>
        rewritten(c, "upper() that leaves ß as it is", "ẞ is changed back", `replace(${plainCall(node, c)}, 'ẞ', 'ß')`),
      length: counting("octet_length", "length"),
      octet_length: counting("octet_length", "strlen"),
      instr: firstOccurrenceOnly(plainCall),
      replace: replaceOrRemove,
      split_part: splitPart,
    },
    converted,
  );
  const does = "takes the characters before the position for a negative length. Use func.left().";
  return {
    ...functions,
    ...byName({ "substr substring": does }, (_, name) => differsBelow(2, 0, does, functions[name])),
  };
}

export function textRules({ expressions }: Rules): RuleDifferences {
  return {
    expressions: { like: renderPattern, collate: renderCollate, cast: cutToLength(expressions.cast) },
    operators: { regexp: matches, notRegexp: (node, c) => `NOT ${matches(node, c)}` },
    functions: textFunctions(),
  };
}
