// https://dev.mysql.com/doc/refman/8.4/en/json-functions.html
import type { Compiler } from "../../../compiler/compiler.js";
import { bare } from "../../../compiler/render/precedence.js";
import type { RuleDifferences, Rules } from "../../../compiler/rules.js";
import { jsonPath, jsonPathParameter } from "../../../rewrites/expressions/encoders.js";
import { byName, renamedFunctions } from "../../../rewrites/functions/vocabulary.js";
import { hasType } from "../../../rewrites/inspect.js";
import { jsonCalls } from "../../../rewrites/json/calls.js";
import { written } from "../../../rewrites/json/nested-rows.js";
import { rewritten } from "../../../rewrites/notes.js";
import type { CallNode, ExpressionNode, MemberNode } from "../../../sql/nodes/index.js";
import { isJson } from "../../../sql/types/sql-type.js";
import { has } from "./features.js";

const mysqlPath = (key: never): string => jsonPath(key, (index) => (index === -1 ? "last" : `last${index + 1}`));

function extracted(node: MemberNode, c: Compiler): string {
  const document = c.render(node.operand);
  const path = jsonPathParameter(node, c, mysqlPath);
  if (!node.fromEnd || has(c, "jsonType")) return `JSON_EXTRACT(${document}, ${path})`;
  // MariaDB 10.11 parses a constant path once, and counts from the end rightly only in the first row.
  const sql = `JSON_EXTRACT(${document}, CONCAT(${path}, LEFT(RAND(), 0)))`;
  return rewritten(c, "reliable index from the end in a constant path", "the path is computed for each row", sql);
}

export function renderMember(node: MemberNode, c: Compiler): string {
  const member = extracted(node, c);
  if (!node.unwrapped) return member;
  const text = `JSON_UNQUOTE(${member})`;
  const unlessNull = (value: string): string => `CASE ${member} WHEN 'null' THEN NULL ELSE ${value} END`;
  switch (node.type.name) {
    case "boolean": {
      const sql = `CASE ${text} WHEN 'true' THEN true WHEN '1' THEN true WHEN 'false' THEN false WHEN '0' THEN false END`;
      return rewritten(c, "CAST of JSON to boolean", "CASE reads the member's text", sql);
    }
    case "integer":
      if (has(c, "jsonType")) return unlessNull(`CAST(${member} AS SIGNED INTEGER)`);
      return rewritten(
        c,
        "CAST of a JSON string",
        "it is unquoted first",
        unlessNull(`CAST(${text} AS SIGNED INTEGER)`),
      );
    case "double":
      return unlessNull(`${member}+0.0000000000000000000000`);
    default:
      return unlessNull(text);
  }
}

/** A boolean is a number unless it is a comparison's result, and JSON can be mere text. */
export function markedAsJson(node: ExpressionNode, c: Compiler): ExpressionNode {
  if (hasType(node, "boolean")) return written`${node} != 0`;
  if (!isJson(node.type)) return node;
  if (!has(c, "jsonType")) return written`JSON_EXTRACT(${node}, '$')`;
  const { kind } = bare(node);
  return kind === "nestedRows" || kind === "jsonObject" ? node : written`CAST(${node} AS JSON)`;
}

function toJson(node: CallNode, c: Compiler): string {
  const sql = `JSON_EXTRACT(JSON_ARRAY(${c.list(node.args)}), '$[0]')`;
  return rewritten(c, `${node.name}()`, "the value passes through an array", sql);
}

export function jsonRules(rules: Rules): RuleDifferences {
  return {
    expressions: jsonCalls(rules, {
      value: markedAsJson,
      ownForms: ["dateTime", "time", "uuid", "binary"],
      ofNoRows: "null",
      literal: (json) => (json === "[]" ? "JSON_ARRAY()" : "JSON_OBJECT()"),
    }),
    functions: {
      ...renamedFunctions({
        "json_build_object jsonb_build_object": "json_object",
        "json_build_array jsonb_build_array": "json_array",
        "json_agg jsonb_agg json_group_array": "json_arrayagg",
        "json_object_agg jsonb_object_agg json_group_object": "json_objectagg",
        "json_array_length jsonb_array_length": "json_length",
      }),
      ...byName({ "to_json to_jsonb": toJson }, (render) => render),
    },
  };
}
