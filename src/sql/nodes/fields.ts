import type { AnyNode, NodeOf } from "./index.js";

/** What a field is to walking, copying and the cache key. */
export type Role =
  | "child" // a node, or null
  | "children" // a list of nodes, or null
  | "chain" // a Chain of nodes
  | "atom" // a primitive, or null
  | "atoms" // a list of primitives and long-lived objects
  | "identity" // a long-lived object, or null
  | "type"
  | "types"
  | "value" // a bound value: never part of a key
  | "cells" // the cells of a RowsNode
  | "construct" // a user's CustomExpression
  | "schema" // a DdlAction
  | "derived"; // follows from the other fields

type Fields = { readonly [Kind in AnyNode["kind"]]: Readonly<Record<Exclude<keyof NodeOf<Kind>, "kind">, Role>> };

const ORDERED = { orderBy: "children", limit: "child", offset: "child", fetch: "atom" } as const;
const WRITING = { table: "child", owner: "identity", returning: "children" } as const;

/** Each node's fields, listed once, in the order that it is built in. The type checker refuses a list that leaves one out. */
export const FIELDS: Fields = {
  column: {
    type: "type",
    id: "atom",
    key: "atom",
    name: "atom",
    source: "child",
    definition: "derived",
    output: "derived",
  },
  bind: {
    type: "type",
    name: "atom",
    named: "atom",
    value: "value",
    deferred: "atom",
    inferred: "derived",
    shape: "atom",
    memberTypes: "types",
  },
  keyword: { type: "derived", word: "atom" },
  text: { type: "type", parts: "atoms", children: "children" },
  binary: { type: "type", operator: "atom", left: "child", right: "child", detail: "atom" },
  like: {
    type: "derived",
    left: "child",
    right: "child",
    form: "atom",
    ignoreCase: "atom",
    negated: "atom",
    escape: "atom",
  },
  between: { type: "derived", operand: "child", low: "child", high: "child", negated: "atom" },
  logical: { type: "derived", operator: "atom", items: "children" },
  unary: { type: "derived", operator: "atom", operand: "child" },
  ordering: { type: "derived", operand: "child", direction: "atom", nulls: "atom" },
  tuple: { type: "derived", items: "children" },
  array: { type: "type", items: "children" },
  case: { type: "type", conditions: "children", results: "children", otherwise: "child", simple: "atom" },
  cast: { type: "type", operand: "child" },
  coerce: { type: "type", operand: "child" },
  collate: { type: "derived", operand: "child", collation: "atom" },
  label: { type: "derived", name: "atom", operand: "child" },
  reference: { type: "derived", name: "atom", position: "atom" },
  call: { type: "type", path: "atoms", name: "atom", args: "children" },
  filter: { type: "derived", operand: "child", condition: "child" },
  withinGroup: { type: "derived", operand: "child", orderBy: "children" },
  frame: { unit: "atom", start: "atom", startDistance: "child", end: "atom", endDistance: "child", measure: "atom" },
  over: { type: "derived", operand: "child", partitionBy: "children", orderBy: "children", frame: "child" },
  extract: { type: "derived", field: "atom", operand: "child" },
  interval: { type: "derived", unit: "atom", amount: "child", rest: "child" },
  dateAdd: { type: "type", operand: "child", sign: "atom", interval: "child" },
  dateDiff: { type: "derived", unit: "atom", from: "child", to: "child" },
  dateTrunc: { type: "type", unit: "atom", operand: "child" },
  dateFormat: { type: "derived", operand: "child", format: "atom" },
  dateParse: { type: "derived", operand: "child", format: "atom" },
  clock: { type: "type" },
  member: { type: "type", operand: "child", key: "child", unwrapped: "atom", fromEnd: "atom" },
  scalar: { type: "derived", query: "child" },
  exists: { type: "derived", query: "child" },
  nestedRows: { type: "type", query: "child" },
  jsonObject: { type: "type", values: "children" },
  custom: { type: "type", construct: "construct" },

  table: {
    id: "atom",
    name: "atom",
    schema: "atom",
    columns: "children",
    // Only a declared table has these, and its id stands for them.
    primaryKey: "derived",
    autoIncrement: "derived",
    foreignKeys: "derived",
    indexes: "derived",
    constraints: "derived",
    fullText: "derived",
    primaryKeyName: "derived",
    suffix: "derived",
    statements: "derived",
    view: "derived",
  },
  alias: { name: "atom", target: "child", columns: "derived" },
  subquery: { name: "atom", query: "child", lateral: "atom", outputs: "derived", columns: "derived" },
  cte: { name: "atom", query: "child", recursive: "atom", restates: "child", outputs: "derived", columns: "derived" },
  values: { name: "atom", rows: "child", columns: "children" },
  tableFunction: {
    name: "atom",
    call: "child",
    form: "atom",
    ordinality: "atom",
    lateral: "atom",
    columns: "children",
  },
  series: { name: "atom", first: "child", last: "child", step: "child", direction: "atom", columns: "derived" },
  textSource: { name: "derived", text: "child", columns: "derived" },
  excluded: { table: "child", columns: "derived" },
  join: { joinKind: "atom", left: "child", right: "child", on: "child", spelling: "atom", using: "atoms" },

  bundle: { owner: "identity", source: "child", columns: "children" },
  option: { expand: "identity", settings: "atoms", children: "children" },
  joinStep: { joinKind: "atom", left: "child", right: "child", on: "child", using: "atoms" },
  lock: { read: "atom", keyShare: "atom", wait: "atom", of: "children" },
  hint: { source: "child", text: "atom", dialect: "atom" },
  correlation: { except: "atom", sources: "children" },
  rows: { keys: "atoms", height: "atom", many: "atom", cells: "cells" },
  conflict: { target: "children", targetWhere: "child", set: "child", where: "child" },

  select: {
    items: "children",
    from: "children",
    joins: "children",
    where: "chain",
    groupBy: "children",
    having: "chain",
    distinct: "children",
    lock: "child",
    correlation: "child",
    extras: "children",
    text: "child",
    ...ORDERED,
  },
  compound: { operator: "atom", members: "children", ...ORDERED },
  insert: { ...WRITING, rows: "child", query: "child", queryKeys: "atoms", conflict: "child" },
  update: { ...WRITING, rows: "child", ordered: "atom", where: "chain", orderBy: "children", limit: "child" },
  delete: { ...WRITING, where: "chain", orderBy: "children", limit: "child" },
  ddl: { action: "schema", conditional: "atom" },
};
