// https://duckdb.org/docs/stable/data/json/json_functions
import type { Compiler } from "../../../compiler/compiler.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import { objectMembers } from "../../../compiler/render/nested.js";
import { bare } from "../../../compiler/render/precedence.js";
import { castTypeName } from "../../../compiler/render/type-names.js";
import type { Renderer, RuleDifferences, Rules } from "../../../compiler/rules.js";
import { callNode } from "../../../rewrites/build.js";
import { innerCall } from "../../../rewrites/functions/aggregates.js";
import { byName, lackingFunctions, renamedFunctions } from "../../../rewrites/functions/vocabulary.js";
import { jsonCalls } from "../../../rewrites/json/calls.js";
import { jsonComparisons } from "../../../rewrites/json/comparisons.js";
import { gatheringWith, orderedBy, written } from "../../../rewrites/json/nested-rows.js";
import { rewritten } from "../../../rewrites/notes.js";
import { CompileError } from "../../../sql/errors.js";
import { isCallOf } from "../../../sql/functions/all.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { isReal, storedType } from "../../../sql/types/sql-type.js";

type Step = string | number;

/** A path cannot name the keys "" and "*". A pointer can, but does not tell an index from a key. */
function path(keyOrPath: Step | readonly Step[]): string {
  const steps = [keyOrPath].flat();
  if (steps.some((step) => step === "" || step === "*"))
    return steps.map((step) => `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
  const own = (step: Step): string => (typeof step === "string" ? `."${step.replace(/["\\]/g, "\\$&")}"` : `[${step}]`);
  return `$${steps.map(own).join("")}`;
}

export function jsonMember({ operand, key, type, unwrapped }: nodes.MemberNode, c: Compiler): string {
  const step = key.kind === "bind" ? c.bind(key, { encode: path, cast: "" }) : c.render(key);
  const args = `${c.render(operand)}, ${step}`;
  if (!unwrapped) return `json_extract(${args})`;
  const text = `json_extract_string(${args})`;
  if (type.name !== "string") return `CAST(${text} AS ${castTypeName(type, c)})`;
  // The other databases put a space after each comma and colon.
  const spaced = `regexp_replace(replace(json_pretty(${text}), ',' || chr(10), ', ' || chr(10)), '\\n *', '', 'g')`;
  const sql = `CASE WHEN json_type(${args}) IN ('ARRAY', 'OBJECT') THEN ${spaced} ELSE ${text} END`;
  return rewritten(c, "usual spacing in JSON", "an array or an object is spaced anew", sql);
}

/** With its keys in order and 2.0 as 2. A list of values keeps the order of its keys, so beside one only the spaces go. */
function respelt(side: nodes.ExpressionNode, isList: boolean): nodes.ExpressionNode {
  const text = isList ? written`json(${side})` : written`json_normalize(${side})`;
  return bare(side).kind === "bind" ? text : written`regexp_replace(${text}, '^(-?[0-9]+)[.]0$', '\\1')`;
}

type Wrapped = nodes.CallNode | nodes.FilterNode | nodes.OverNode | nodes.WithinGroupNode;

const callUnder = (node: Wrapped): nodes.CallNode => innerCall(node.kind === "over" ? node.operand : node);

function withCall<Node extends Wrapped>(node: Node, call: nodes.CallNode): Node {
  return node.kind === "call" ? (call as Node) : { ...node, operand: withCall(node.operand as Wrapped, call) };
}

/** Its own JSON aggregates are macros, which take no DISTINCT, FILTER or ORDER BY. */
function gathering<Node extends Wrapped>(plain: Renderer<Node>): Renderer<Node> {
  return (node, c) => {
    const call = callUnder(node);
    if (call.kind !== "call") return plain(node, c);
    const noted = (sql: string): string => rewritten(c, `aggregate ${call.name}()`, "its own functions stand in", sql);
    if (isCallOf(call, "json_agg"))
      return noted(`to_json(${plain(withCall(node, callNode("array_agg", call.args)), c)})`);
    const [key, value] = call.args;
    if (!isCallOf(call, "json_object_agg") || !key || !value) return plain(node, c);
    const member = written`to_json(CAST(${key} AS VARCHAR)) || ':' || coalesce(to_json(${value}), 'null')`;
    const members = plain(withCall(node, callNode("string_agg", [member, rawNode("','")])), c);
    return noted(`CAST('{' || ${members} || '}' AS JSON)`);
  };
}

/** A value of a nested row, in the form that the driver gives it. */
function nestedValue(node: nodes.ExpressionNode, c: Compiler): string {
  const sql = c.render(node);
  const type = storedType(node.type);
  if (type.name === "binary") return `hex(${sql})`;
  if (type.name === "numeric") return `CAST(${sql} AS VARCHAR)`;
  const item = type.name === "array" ? storedType(type.inner!).name : null;
  if (item === "numeric") return `CAST(${sql} AS VARCHAR[])`;
  if (item === "binary")
    throw new CompileError("DuckDB cannot nest a list of binary values. Select it beside the nested rows.");
  if (type.name !== "double") return sql;
  // JSON has no infinity and no NaN.
  const number = isReal(type) ? `CAST(CAST(${sql} AS VARCHAR) AS DOUBLE)` : sql;
  return `CASE WHEN isfinite(${sql}) THEN to_json(${number}) ELSE to_json(to_json(${sql}) || '') END`;
}

function jsonObject(node: nodes.JsonObjectNode, c: Compiler): string {
  return `json_object(${objectMembers(node, c, (key, value) => `${key}, ${nestedValue(value, c)}`).join(", ")})`;
}

export function jsonRules(rules: Rules): RuleDifferences {
  const { call, filter, over, withinGroup } = rules.expressions;
  const expressions = {
    ...rules.expressions,
    call: gathering(call),
    filter: gathering(filter),
    over: gathering(over),
    withinGroup: gathering(withinGroup),
  };
  return {
    expressions: {
      ...jsonCalls(
        { ...rules, expressions },
        { value: (node) => node, ownForms: ["dateTime", "binary"], ofNoRows: "null", literal: (json) => `'${json}'` },
      ),
      jsonObject,
      nestedRows: gatheringWith(
        ({ row, orderBy }) => written`coalesce(to_json(list(${row}${orderedBy(orderBy)})), '[]')`,
      ),
    },
    operators: jsonComparisons(rules, respelt),
    functions: {
      ...lackingFunctions({
        "jsonb_group_array jsonb_group_object": "jsonArrayFrom() or jsonObject()",
        json_unquote: "get() and asString()",
        [`json_each_text json_table json_array_elements json_array_elements_text jsonb_array_elements
          json_object_keys`]: "json_each()",
      }),
      ...renamedFunctions({
        "json_build_object jsonb_build_object": "json_object",
        "json_build_array jsonb_build_array": "json_array",
        to_jsonb: "to_json",
        jsonb_each: "json_each",
      }),
      // Its own is unsigned, so that nothing greater could be subtracted from it.
      ...byName({ "json_array_length jsonb_array_length": "json_array_length" }, (name): Renderer<nodes.CallNode> => {
        return (node, c) => `CAST(${plainCall(node, c, name)} AS INTEGER)`;
      }),
    },
  };
}
