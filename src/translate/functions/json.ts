import type { Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { cast, t, typeCoerce } from "../builders.js";
import { castTo, jsonConstant } from "../expressions/casts.js";
import { memberBehind } from "../expressions/conversions.js";
import type { FunctionRule } from "../expressions/rules.js";
import { call, kindOf, textOf } from "../expressions/values.js";
import { taking } from "./signature.js";
import { aggregate } from "./windows.js";

export type Path = readonly (string | number)[];

const STEP = /\.(?:"([^"\\]*)"|([^.["*\s]+))|\[\s*(?:(\d+)|#-(\d+)|last\s*(?:-\s*(\d+))?)\s*\]/y;

/** The keys and indexes of a path such as `$.box."the width"[0]`. Null for one that can name several members. */
export function jsonPath(path: Expression): Path | null {
  const text = textOf(path)?.replace(/^(lax|strict)\s+/i, "");
  if (!text?.startsWith("$")) return null;
  const steps: (string | number)[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < text.length;) {
    const match = STEP.exec(text);
    if (!match) return null;
    const [, quoted, key, index, fromEnd, beforeLast = 0] = match;
    steps.push(quoted ?? key ?? (index ? Number(index) : fromEnd ? -Number(fromEnd) : -1 - Number(beforeLast)));
  }
  return steps;
}

/** A value that the source reads as a JSON document. */
export function asDocument(value: Expression): Expression {
  const kind = kindOf(value);
  if (kind === "json") return value;
  const text = textOf(value);
  const known = memberBehind(value) ?? (text === null ? null : jsonConstant(text, t.json()));
  return known ?? (kind === "unknown" ? typeCoerce(value, t.json()) : cast(value, t.json()));
}

export function memberAt(document: Expression, path: Path | null): Expression | null {
  return path && asDocument(document).get(path.length === 1 ? path[0]! : path);
}

export const extracting = (convert: (member: Expression) => Expression): FunctionRule =>
  taking("any text", (_, document, path) => {
    const member = memberAt(document!, jsonPath(path!));
    return member && convert(member);
  });

const building =
  (name: string): FunctionRule =>
  (args, { at }) =>
    at.onNull === "ABSENT" || at.returning ? null : call(name, ...args);

const collecting = (name: string, signature: string): FunctionRule =>
  taking(signature, (site, ...args) =>
    site.at.onNull === "ABSENT" || site.at.returning ? null : aggregate(site, name, ...args),
  );

/** `json_array` and `json_arrayagg`, for a database that leaves NULLs out of them unless told otherwise. */
export const onlyKeepingNulls: FunctionRule = (args, site) => {
  const keepsAll = site.at.onNull === "NULL" || !args.some((each) => site.context.mayBeNull(each));
  return keepsAll
    ? (site.at.name === "json_array" ? building("json_build_array") : collecting("json_agg", "any"))(args, site)
    : null;
};

export const JSON_FUNCTIONS: Vocabulary<FunctionRule> = {
  json_value: taking("any text", (site, document, path) => {
    const text = memberAt(document!, jsonPath(path!))?.asString() ?? null;
    return text && site.at.returning ? castTo(site.at.returning, text, false, site) : text;
  }),
  "json_extract json_query": extracting((member) => member),
  "json_build_object jsonb_build_object json_object jsonb_object": building("json_build_object"),
  "json_build_array jsonb_build_array json_array jsonb_array": building("json_build_array"),
  "json_agg jsonb_agg json_arrayagg": collecting("json_agg", "any"),
  "json_object_agg jsonb_object_agg json_objectagg": collecting("json_object_agg", "text any"),
  "json_group_array jsonb_group_array": collecting("json_group_array", "any"),
  "json_group_object jsonb_group_object": collecting("json_group_object", "text any"),
  "to_json to_jsonb": taking("any", (_, value) => call("to_json", value!)),
  "json_array_length jsonb_array_length": taking("any text?", (_, document, path) => {
    const list = path ? memberAt(document!, jsonPath(path)) : asDocument(document!);
    return list && call("json_array_length", list);
  }),
};
