// What a select list is called: in rows, in a subquery's `.c`, and in the SQL.
import { maskQuoted } from "../../syntax/fragments.js";
import { withRoomFor } from "../types/numbers/decimals.js";
import { type SqlType, UNKNOWN } from "../types/sql-type.js";
import type {
  ColumnNode,
  DmlNode,
  ExpressionNode,
  ItemNode,
  QueryNode,
  SelectNode,
  SourceNode,
  TextNode,
} from "./index.js";
import { MAX_NESTING, tooDeep } from "./nesting.js";

export interface OutputColumn {
  /** Unique within the list, and the same in every dialect. */
  readonly key: string;
  readonly node: ExpressionNode;
  /** The name in SQL, or where `owner` is set the stem that the compiler numbers. */
  readonly name: string;
  /** What the numbered name belongs to, so that every use of it agrees. */
  readonly owner: object | null;
  /** "nested": only where an enclosing query refers to the column. */
  readonly label: "always" | "nested" | "never";
}

type Naming = Pick<OutputColumn, "name" | "owner" | "label"> & { readonly key: string; readonly numberKey: boolean };

export function sourceColumns(source: SourceNode): readonly ColumnNode[] {
  if (source.kind !== "join") return source.columns;
  return namedSources(source).flatMap(sourceColumns);
}

/** The tables, aliases and subqueries of a join, from left to right. */
export function namedSources(source: SourceNode): Exclude<SourceNode, { kind: "join" }>[] {
  if (source.kind !== "join") return [source];
  const found: Exclude<SourceNode, { kind: "join" }>[] = [];
  const pending: SourceNode[] = [source];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind !== "join") found.push(next);
    else if (next.spelling === "right") pending.push(next.left, next.right);
    else pending.push(next.right, next.left);
  }
  return found;
}

export function allNamedSources(sources: readonly SourceNode[]): Exclude<SourceNode, { kind: "join" }>[] {
  // Not flatMap, which costs as much as the rest of a small SELECT.
  const found: Exclude<SourceNode, { kind: "join" }>[] = [];
  for (const source of sources) for (const part of namedSources(source)) found.push(part);
  return found;
}

export function itemExpressions(items: readonly ItemNode[]): ExpressionNode[] {
  const expressions: ExpressionNode[] = [];
  for (const item of items) {
    if ("type" in item) expressions.push(item);
    else for (const column of item.kind === "bundle" ? item.columns : sourceColumns(item)) expressions.push(column);
  }
  return expressions;
}

/** The member whose select list names the columns of a set operation. */
export function firstSelect(query: QueryNode): SelectNode {
  let member = query;
  while (member.kind === "compound") member = member.members[0]!;
  return member;
}

/** What each member of a set operation selects in one place. */
export function selectedAt(query: QueryNode, position: number): (ExpressionNode | undefined)[] {
  if (query.kind === "select") return [itemExpressions(query.items)[position]];
  return query.members.flatMap((member) => selectedAt(member, position));
}

/** The type of a query's column, where its first member selects `first`. A number has room for every member's. */
export function columnType(query: QueryNode, position: number, first: ExpressionNode): SqlType {
  if (query.kind === "select") return first.type;
  return withRoomFor(
    first.type,
    selectedAt(query, position).filter((node) => node !== undefined),
  );
}

export function firstType(query: QueryNode): SqlType {
  const [first] = itemExpressions(firstSelect(query).items);
  return first ? columnType(query, 0, first) : UNKNOWN;
}

/** Whether textual SQL in a select list may stand for several columns. */
export function isWildcard(node: ExpressionNode): boolean {
  if (node.kind !== "text") return false;
  let outside = maskQuoted(node.parts.join("?"), "?");
  for (let before = ""; before !== outside;) {
    before = outside;
    outside = outside.replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  }
  return /,|(^|\.)\*$/.test(outside.trim());
}

function nameText(node: TextNode): Naming {
  const text = node.parts.join("?").trim();
  const [, bare, quoted] = /(?:^(?:\w+\.)?|\sAS\s+)(?:([a-z_]\w*)|"([^"]+)")$/i.exec(text) ?? [];
  const name = bare ?? quoted ?? (isWildcard(node) ? text : undefined);
  if (name !== undefined) return { key: name, numberKey: false, name, owner: null, label: "never" };
  return {
    key: "anon",
    numberKey: true,
    name: "anon",
    owner: node,
    label: node.children.length > 0 ? "always" : "nested",
  };
}

function nameOf(node: ExpressionNode, depth = 0): Naming {
  if (depth > MAX_NESTING) throw tooDeep();
  switch (node.kind) {
    case "column":
      return { key: node.key, numberKey: false, name: node.name, owner: node.output?.owner ?? null, label: "nested" };
    case "label":
      return { key: node.name, numberKey: false, name: node.name, owner: null, label: "always" };
    case "call":
      return { key: node.name, numberKey: true, name: node.name, owner: node, label: "always" };
    case "text":
      return nameText(node);
    case "cast":
    case "coerce":
      if (node.operand.kind === "text") break;
      return { ...nameOf(node.operand, depth + 1), label: "always" };
    case "collate":
      if (node.collation || node.operand.kind === "text") break;
      return { ...nameOf(node.operand, depth + 1), label: "always" };
    case "unary":
      if (node.operand.kind !== "column") break;
      if (node.operator === "neg") return { key: "anon", numberKey: true, name: "anon", owner: node, label: "nested" };
      return { ...nameOf(node.operand, depth + 1), label: node.operator === "not" ? "always" : "nested" };
  }
  return { key: "anon", numberKey: true, name: "anon", owner: node, label: "always" };
}

export function outputsOfItems(items: readonly ItemNode[]): OutputColumn[] {
  const nodes = itemExpressions(items);
  const namings = nodes.map((node) => nameOf(node));
  const names = new Map<object | string, ExpressionNode>();
  const keys = new Set<string>();
  let lastNumbers: Map<string, number> | undefined;
  let givenKeys: Set<string> | undefined;

  function numberedKey(stem: string): string {
    givenKeys ??= new Set(namings.filter((naming) => !naming.numberKey).map((naming) => naming.key));
    lastNumbers ??= new Map();
    let number = (lastNumbers.get(stem) ?? 0) + 1;
    while (givenKeys.has(`${stem}_${number}`) || keys.has(`${stem}_${number}`)) number += 1;
    lastNumbers.set(stem, number);
    return `${stem}_${number}`;
  }

  return nodes.map((node, index) => {
    const { key: stem, numberKey, name, owner, label } = namings[index]!;
    const key = numberKey || keys.has(stem) ? numberedKey(stem) : stem;
    keys.add(key);
    const holder = names.get(owner ?? name);
    if (holder === undefined || label === "never") {
      names.set(owner ?? name, node);
      return { key, node, name, owner, label };
    }
    // Another column of a name already taken is id_1; the same one again is id__1.
    const isOther = holder !== node && (node.kind === "column" || node.kind === "label") && !names.has(node);
    if (isOther) names.set(node, node);
    return { key, node, name: isOther ? name : `${name}_`, owner: isOther ? node : {}, label: "always" };
  });
}

export function outputsOf(statement: QueryNode | DmlNode): OutputColumn[] {
  return outputsOfItems("returning" in statement ? statement.returning : firstSelect(statement).items);
}
