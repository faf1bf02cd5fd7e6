// JSON and arrays. https://www.postgresql.org/docs/15/functions-json.html and functions-array.html
import type { Vocabulary } from "../../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { caseWhen, func, t } from "../../../translate/builders.js";
import { arrayItems } from "../../../translate/expressions/array-text.js";
import { noteUntranslated } from "../../../translate/expressions/as-written.js";
import { jsonConstant } from "../../../translate/expressions/casts.js";
import { asText } from "../../../translate/expressions/conversions.js";
import type { FunctionRule, OperatorRule } from "../../../translate/expressions/rules.js";
import {
  call,
  constantOf,
  kindOf,
  numberOf,
  plain,
  textOf,
  typeNameOf,
} from "../../../translate/expressions/values.js";
import { joinedValues } from "../../../translate/functions/aggregates.js";
import { asDocument, memberAt, type Path } from "../../../translate/functions/json.js";
import { either, keepingName, taking } from "../../../translate/functions/signature.js";
import { lengthOf } from "../../../translate/functions/substrings.js";

/** A step that is all digits is taken for an index. */
function pathOf(steps: readonly unknown[] | null | undefined): Path | null {
  if (!steps?.every((step) => typeof step === "string")) return null;
  return steps.map((step) => (/^-?\d+$/.test(step) ? Number(step) : step));
}

function writtenPath(value: Expression): Path | null {
  const { node } = value;
  if (node.kind === "array") return pathOf(node.items.map((item) => item.kind === "bind" && item.value));
  return pathOf(arrayItems(textOf(value) ?? ""));
}

const member = (left: Expression, key: Expression): Expression =>
  (typeNameOf(left) === "hstore" ? left : asDocument(left)).get(plain(key));

/** Beside JSON, a string is a document. */
const operandBeside = (left: Expression, right: Expression): Expression =>
  (kindOf(left) === "json" && textOf(right) !== null && jsonConstant(textOf(right)!, t.jsonb())) || right;

/** The other dialects say that they lack these. */
const ownComparison =
  (symbol: string): OperatorRule =>
  (left, right) =>
    left.boolOp(symbol)(symbol.startsWith("?") ? plain(right) : operandBeside(left, right));

const joinContainers: OperatorRule = (left, right, site) => {
  const kinds = [kindOf(left), kindOf(right)];
  const isJson = kinds[0] === "json" && (kinds[1] === "json" || textOf(right) !== null);
  if (!isJson && !kinds.includes("array") && typeNameOf(left) !== "hstore" && typeNameOf(left) !== "tsvector")
    return null;
  noteUntranslated(site, "|| for JSON and arrays");
  return left.op("||")(operandBeside(left, right));
};

export const CONTAINER_OPERATORS: Vocabulary<OperatorRule> = {
  "->": member,
  "->>": (left, key) => member(left, key).asString(),
  "#>": (left, path) => memberAt(left, writtenPath(path)),
  "#>>": (left, path) => memberAt(left, writtenPath(path))?.asString() ?? null,
  ...Object.fromEntries(["@>", "<@", "?", "?|", "?&", "@@"].map((symbol) => [symbol, ownComparison(symbol)])),
  "||": joinContainers,
};

/** `array_to_string(array_agg(x), ', ')` needs no array. */
const joinedAggregate = taking("any text", (site, _, separator) => {
  const [inner] = site.at.args;
  if (inner?.kind !== "call" || inner.name !== "array_agg" || inner.args.length !== 1) return null;
  const innerSite = { ...site, at: inner };
  const value = site.read(inner.args[0]!);
  // With DISTINCT, the values can be sorted by their text only.
  if (inner.distinct && kindOf(value) !== "text") return null;
  const text = joinedValues(innerSite, asText(value, site), separator, "");
  // A group that holds nothing but NULLs gives empty text.
  return text && !inner.filter && !inner.over && site.context.mayBeNull(value)
    ? func.coalesce(text, caseWhen([func.count().gt(0), ""]))
    : text;
});

/** `array_length(string_to_array(x, ','), 1)` needs no array. It is NULL for empty text. */
const countedParts = taking("any integer", (site, _, dimension) => {
  const [inner] = site.at.args;
  if (
    inner?.kind !== "call" ||
    inner.name !== "string_to_array" ||
    inner.args.length !== 2 ||
    numberOf(dimension!) !== 1
  )
    return null;
  const [text, separator] = inner.args.map((each) => asText(site.read(each), site)) as [Expression, Expression];
  if (Array.from(textOf(separator) ?? "").length !== 1) return null;
  return func
    .nullif(lengthOf(text), 0)
    .sub(lengthOf(call("replace", text, separator, "")))
    .add(1);
});

const typed =
  (type: () => object): FunctionRule =>
  (args, { at }) =>
    func[at.name]!(...args.map(plain), { type: type() });

export const CONTAINER_FUNCTIONS: Vocabulary<FunctionRule> = {
  "json_extract_path jsonb_extract_path": taking("any text...", (_, document, ...steps) =>
    memberAt(document!, pathOf(steps.map(constantOf))),
  ),
  "json_extract_path_text jsonb_extract_path_text": taking(
    "any text...",
    (_, document, ...steps) => memberAt(document!, pathOf(steps.map(constantOf)))?.asString() ?? null,
  ),
  array_to_string: either(
    joinedAggregate,
    typed(() => t.string()),
  ),
  array_length: either(
    countedParts,
    typed(() => t.integer()),
  ),
  array_position: typed(() => t.integer()),
  cardinality: taking("any", (_, items) =>
    caseWhen([items!.isNot(null), func.coalesce(func.array_length(items, 1, { type: t.integer() }), 0)]),
  ),
  string_to_array: typed(() => t.array(t.string())),
  [`array_append row_to_json to_tsvector to_tsquery plainto_tsquery phraseto_tsquery websearch_to_tsquery ts_rank
    ts_rank_cd ts_headline`]: keepingName("any..."),
};
