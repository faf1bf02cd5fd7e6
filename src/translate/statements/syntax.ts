// Questions about a syntax tree, and changed copies of one.
import { definitionOf } from "../../sql/functions/all.js";
import type * as Syntax from "../../syntax/tree/index.js";

export type Part = Syntax.Expression | Syntax.Query | Syntax.Source;

export function isQuery({ kind }: { readonly kind: string }): boolean {
  return kind === "select" || kind === "setOperation" || kind === "values";
}

/** Visits each node that has a kind, and goes on into it unless the visit gives false. */
export function walk(tree: unknown, visit: (part: Part) => boolean): void {
  if (typeof tree !== "object" || tree === null) return;
  if (Array.isArray(tree)) {
    for (const child of tree) walk(child, visit);
    return;
  }
  const fields = tree as Record<string, unknown>;
  if (fields.kind !== undefined && !visit(tree as Part)) return;
  for (const name in fields) {
    const child = fields[name];
    if (typeof child === "object" && child !== null) walk(child, visit);
  }
}

/** The parts that pass the test, outside subqueries and outside one another. */
export function findParts<Found extends Part>(tree: unknown, test: (part: Part) => part is Found): Found[] {
  const found: Found[] = [];
  walk(tree, (part) => {
    if (!test(part)) return !isQuery(part);
    found.push(part);
    return false;
  });
  return found;
}

/** A copy in which each part is what `change` gives for it. Where that is undefined, its own parts are changed. */
export function replaceParts<Tree>(tree: Tree, change: (part: Part) => Part | undefined): Tree {
  if (typeof tree !== "object" || tree === null) return tree;
  if (Array.isArray(tree)) return tree.map((each) => replaceParts(each, change)) as Tree;
  const changed = "kind" in tree ? change(tree as unknown as Part) : undefined;
  if (changed) return changed as Tree;
  return Object.fromEntries(Object.entries(tree).map(([key, each]) => [key, replaceParts(each, change)])) as Tree;
}

export function isColumn(part: Part): part is Syntax.ColumnReference {
  return part.kind === "column";
}

export function isAggregateCall(part: Part): part is Syntax.Call {
  if (part.kind !== "call" || part.over) return false;
  const { aggregate } = definitionOf(part.name);
  return aggregate === "of one argument" ? part.args.length === 1 : aggregate === true;
}

export function isWindowCall(part: Part): part is Syntax.Call {
  return part.kind === "call" && part.over !== null;
}

/** Whether the SELECT makes one row of many. */
export function isGrouped({ groupBy, items, having, orderBy }: Syntax.Select): boolean {
  return groupBy !== null || findParts([items, having, orderBy], isAggregateCall).length > 0;
}

export function conjunctsOf(condition: Syntax.Expression | null): Syntax.Expression[] {
  if (condition === null) return [];
  return condition.kind === "logical" && condition.operator === "AND"
    ? condition.operands.flatMap(conjunctsOf)
    : [condition];
}

/** The name that is all of an expression. */
export function bareName(expression: Syntax.Expression): Syntax.Name | null {
  return expression.kind === "column" && expression.qualifiers.length === 0 ? expression.name : null;
}

export function wholeNumber(expression: Syntax.Expression): number | null {
  return expression.kind === "number" && /^\d+$/.test(expression.text) ? Number(expression.text) : null;
}

export function nameAt({ start, end }: Syntax.Span, text: string): Syntax.Name {
  return { start, end, text, quoted: false };
}

export function columnAt(at: Syntax.Span, table: Syntax.Name, name: Syntax.Name): Syntax.ColumnReference {
  return { kind: "column", start: at.start, end: at.end, qualifiers: [table], name, outerJoin: false };
}

export function allOf(operands: readonly Syntax.Expression[]): Syntax.Expression | null {
  if (operands.length < 2) return operands[0] ?? null;
  return { kind: "logical", operator: "AND", operands, start: operands[0]!.start, end: operands.at(-1)!.end };
}

export function selectOf(
  { start, end }: Syntax.Span,
  values: readonly Syntax.Expression[],
  from: readonly Syntax.Source[],
  where: Syntax.Expression | null,
): Syntax.Select {
  return {
    kind: "select",
    start,
    end,
    with: null,
    distinct: false,
    distinctOn: [],
    items: values.map((expression) => ({ expression, alias: null, start: expression.start, end: expression.end })),
    into: null,
    from,
    where,
    connectBy: null,
    groupBy: null,
    having: null,
    windows: [],
    qualify: null,
    orderBy: [],
    limit: null,
    locks: [],
    hints: [],
    opaqueClauses: [],
  };
}
