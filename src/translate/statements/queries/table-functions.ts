// Functions that give rows: in FROM, and in a select list, from where they move to FROM.
import type { FunctionCall } from "../../../sql/builders/expressions/call.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { Source } from "../../../sql/builders/statements/source.js";
import type { ExpressionOf } from "../../../sql/builders/typing.js";
import { definitionOf } from "../../../sql/functions/all.js";
import { isInteger, storedType } from "../../../sql/types/sql-type.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { func, series } from "../../builders.js";
import { shifted } from "../../dates/amounts.js";
import { dateSeries } from "../../dates/index.js";
import { lengthOf } from "../../dates/intervals.js";
import { intervalOf } from "../../dates/marks.js";
import { asDate, toInstant } from "../../dates/values.js";
import { type Relation, relationOf } from "../../names/relation.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import type { StatementRules } from "../rules.js";
import * as tree from "../syntax.js";
import { aliasFor, derivedRelation } from "./sources.js";

type Whole = number | ExpressionOf<"number">;

/** The functions that give one column, and can stand in a select list. */
const SINGLE_COLUMN: ReadonlySet<string> = new Set([
  "generate_series",
  "unnest",
  "string_to_table",
  "regexp_split_to_table",
  "json_array_elements",
  "json_array_elements_text",
  "jsonb_array_elements",
  "jsonb_array_elements_text",
  "json_object_keys",
  "jsonb_object_keys",
]);

function wholeSeries({ args, name }: Syntax.Call, scope: Scope): Source | null {
  const given = args.map((arg): Whole | null => {
    const value = scope.value(arg);
    const { node } = value;
    if (node.kind === "bind" && !node.named) return Number.isInteger(node.value) ? (node.value as number) : null;
    return isInteger(node.type) || storedType(node.type).name === "unknown" ? (value as Whole) : null;
  });
  const bounds = given.length === 1 && scope.rules.seriesAreLists ? [0, ...given] : given;
  if (bounds.length < 2 || bounds.length > 3 || bounds.includes(null)) return null;
  if (name === "range") {
    const [, end, step = 1] = bounds as Whole[];
    if (typeof step !== "number") return null;
    bounds[1] = typeof end === "number" ? end - Math.sign(step) : ((end as Expression).sub(Math.sign(step)) as Whole);
  }
  return series(...(bounds as [Whole, Whole, Whole]));
}

/** A series of timestamps. That of `range` stops a second short of its end. */
function instantSeries(call: Syntax.Call, scope: Scope): Source | null {
  if (call.name !== "range") return dateSeries(call, scope) as Source | null;
  if (call.args.length !== 3 || call.args[2]!.kind !== "interval") return null;
  const [start, end, step] = call.args.map((arg) => scope.value(arg));
  const seconds = lengthOf(intervalOf(step!)?.amounts ?? {});
  if (typeof seconds !== "number" || seconds === 0 || !Number.isInteger(seconds)) return null;
  const last = shifted(toInstant(asDate(end!, { at: call, context: scope })), { seconds: -Math.sign(seconds) });
  return dateSeries(call, scope, [start!, last, step!]) as Source | null;
}

/** DuckDB's column answers to the function's name beside the alias. */
function singleColumn({ call, alias, columns }: Syntax.FunctionSource, scope: Scope): Syntax.Name {
  let isCalledSo = false;
  tree.walk(scope.rules.seriesAreLists ? scope.select : null, (part) => {
    isCalledSo ||= tree.isColumn(part) && part.name.text.toLowerCase() === call.name;
    return !isCalledSo;
  });
  return columns[0] ?? (alias && !isCalledSo ? alias : tree.nameAt(call, call.name));
}

function generalRelation(syntax: Syntax.FunctionSource, name: string, single: string, scope: Scope): Relation {
  const { call, withOrdinality } = syntax;
  const { translation } = scope;
  if (syntax.columnTypes.length > 0 || call.qualifiers.length > 0)
    throw new Untranslatable(syntax, "function in FROM", "Aludel has no counterpart for this function.");
  if (!definitionOf(call.name).rows || !SINGLE_COLUMN.has(call.name))
    scope.note(
      call,
      "differs",
      "function in FROM",
      `${call.name}() is called as it is. Other databases lack it, or give other columns.`,
    );
  const built: FunctionCall = func[call.name]!(...call.args.map((arg) => scope.value(arg)));
  const listed = syntax.columns.map((each) => translation.spell(each));
  const isSingle = SINGLE_COLUMN.has(call.name) && call.args.length > 0;
  const guessedAs = listed.length > 0 || isSingle ? null : `function at ${syntax.start}`;
  const names = guessedAs !== null ? translation.findings.columnsOf(guessedAs) : listed.length > 0 ? listed : [single];
  const ordinal = !withOrdinality ? null : listed.length > 1 ? names.pop()! : guessedAs === null ? "ordinality" : null;
  if (withOrdinality && ordinal === null)
    throw new Untranslatable(syntax, "WITH ORDINALITY", "List the function's columns after its alias.");
  const options = { name: aliasFor(syntax, scope) ?? name, ...(ordinal !== null && { withOrdinality: ordinal }) };
  const valued = built.tableValued(...names, options);
  const source = (guessedAs === null ? valued.renderDerived() : valued) as Source;
  const relation = relationOf(syntax, name, source, { guessedAs });
  // The one column of PostgreSQL's JSON functions has the name `value` too.
  if (isSingle && listed.length === 0 && call.name.includes("elements"))
    return {
      ...relation,
      columns: [{ ...relation.columns[0]!, name: "value", lowerName: "value" }, ...relation.columns.slice(1)],
    };
  return relation;
}

/** `unnest` of an array that is written out is VALUES, which needs no arrays. */
function unnestedRows({ call, withOrdinality, start, end }: Syntax.FunctionSource): Syntax.Values | null {
  const [array, second] = call.args;
  if (call.name !== "unnest" || second || array?.kind !== "array" || array.items.length === 0) return null;
  if (
    tree.findParts(array.items, (part) => part.kind === "column" || part.kind === "array" || part.kind === "subquery")
      .length > 0
  )
    return null;
  const rows = array.items.map((item, index): Syntax.Expression[] =>
    withOrdinality ? [item, { kind: "number", text: String(index + 1), start, end }] : [item],
  );
  return { kind: "values", rows, with: null, orderBy: [], limit: null, locks: [], start, end };
}

export function functionRelation(syntax: Syntax.FunctionSource, scope: Scope): Relation {
  const { call, alias, columns } = syntax;
  const name = alias ? scope.translation.spell(alias) : call.name;
  const single = (!columns[0] && scope.rules.functionColumn) || scope.translation.spell(singleColumn(syntax, scope));
  const rows = unnestedRows(syntax);
  if (rows) {
    const names = [
      singleColumn(syntax, scope),
      ...(syntax.withOrdinality ? [columns[1] ?? tree.nameAt(call, "ordinality")] : []),
    ];
    return derivedRelation(
      { ...syntax, kind: "derived", query: rows, alias: alias ?? call.written, columns: names, lateral: false },
      scope,
    ).relation;
  }
  const isSeries = call.name === "generate_series" || (call.name === "range" && scope.rules.seriesAreLists);
  const source = isSeries && !syntax.withOrdinality ? (instantSeries(call, scope) ?? wholeSeries(call, scope)) : null;
  if (!source) return generalRelation(syntax, name, single, scope);
  const written = aliasFor(syntax, scope);
  return relationOf(syntax, name, written ? source.alias(written) : source, { names: [single] });
}

const isSeriesCall = (part: tree.Part): part is Syntax.Call =>
  part.kind === "call" && (part.name === "range" || part.name === "generate_series");

/** The SELECT, with a function of its select list that gives rows moved to FROM. */
export function withFunctionInFrom(syntax: Syntax.Select, rules: StatementRules): Syntax.Select {
  const givesRows = (part: tree.Part): part is Syntax.Call =>
    part.kind === "call" && (rules.seriesAreLists ? part.name === "unnest" : SINGLE_COLUMN.has(part.name));
  const [call, second] = tree.findParts(syntax.items, givesRows);
  if (!call) return syntax;
  const isOfAggregates = tree.isGrouped(syntax);
  const readsRows = (item: Syntax.SelectItem): boolean =>
    tree
      .findParts(item, (part) => tree.isColumn(part) || tree.isAggregateCall(part) || givesRows(part))
      .some((part) => part !== call);
  if (
    second ||
    tree.findParts(syntax.items, tree.isWindowCall).length > 0 ||
    (isOfAggregates && (syntax.groupBy || syntax.having || syntax.items.some(readsRows)))
  )
    throw new Untranslatable(second ?? call, `${call.name}()`, `Move ${call.name}() from the select list to FROM.`);

  const table = tree.nameAt(call, `${call.name}_rows`);
  const column = tree.nameAt(call, call.name);
  // An aggregate among the arguments reads the query's own rows, and the series is then all of FROM.
  const args = tree.replaceParts(call.args, (part) => {
    if (!tree.isAggregateCall(part)) return tree.isQuery(part) ? part : undefined;
    return {
      kind: "subquery",
      start: part.start,
      end: part.end,
      query: tree.selectOf(part, [part], syntax.from, syntax.where),
    };
  });
  const { start, end } = call;
  const source: Syntax.FunctionSource = {
    kind: "function",
    call: rules.seriesAreLists && args.length === 1 && isSeriesCall(args[0]!) ? args[0] : { ...call, args },
    alias: table,
    columns: [column],
    columnTypes: [],
    lateral: true,
    withOrdinality: false,
    start,
    end,
  };
  const items = tree.replaceParts(syntax.items, (part) =>
    part === call ? tree.columnAt(call, table, column) : tree.isQuery(part) ? part : undefined,
  );
  return isOfAggregates
    ? { ...syntax, items, from: [source], where: null }
    : { ...syntax, items, from: [...syntax.from, source] };
}
