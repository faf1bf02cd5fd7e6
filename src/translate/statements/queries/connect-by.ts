// Oracle's CONNECT BY, as the recursive CTE that gives the same rows.
import type * as Syntax from "../../../syntax/tree/index.js";
import type { Translation } from "../../translation.js";
import { Untranslatable } from "../../untranslatable.js";
import { columnAt, findParts, isGrouped, isQuery, nameAt, type Part, replaceParts, selectOf } from "../syntax.js";

/** What needs a row's path or its place in the tree, which the CTE does not have. */
function needsPath(part: Part): part is Syntax.Expression {
  if (part.kind === "unary") return part.operator === "PRIOR" || part.operator === "CONNECT_BY_ROOT";
  if (part.kind === "pseudoColumn") return part.name.toUpperCase().startsWith("CONNECT_BY");
  return part.kind === "call" && part.name === "sys_connect_by_path";
}

export function asRecursion(
  syntax: Syntax.Select,
  connectBy: Syntax.ConnectBy,
  translation: Translation,
): Syntax.Select {
  const [table, second] = syntax.from;
  const { items, where, groupBy, having, orderBy } = syntax;
  const [path] = findParts([items, where, groupBy, having, orderBy], needsPath);
  const isPlain = !table || (table.kind === "table" && !second && translation.catalog.find(table.table));
  if (path || !isPlain || connectBy.noCycle || connectBy.orderSiblings) {
    const reason = "Aludel takes CONNECT BY on one table of the schema, and with LEVEL alone. Write a recursive CTE.";
    throw new Untranslatable(path ?? connectBy, "CONNECT BY", reason);
  }
  const span = { start: connectBy.start, end: connectBy.end };
  const [cte, parent, level] = [nameAt(span, "hierarchy"), nameAt(span, "parent_row"), nameAt(span, "row_level")];
  const own = table?.kind === "table" ? (table.alias ?? table.table.name) : cte;
  // Without a table there is one row on each level.
  const isLevel = (part: Part): boolean =>
    part.kind === "pseudoColumn" && (table ? /^level$/i : /^(level|rownum)$/i).test(part.name);
  const one: Syntax.Expression = { kind: "number", text: "1", ...span };
  const deeper: Syntax.Expression = {
    kind: "binary",
    operator: "+",
    left: columnAt(span, parent, level),
    right: one,
    ...span,
  };
  const ofRow = <Tree>(tree: Tree, row: Syntax.Name): Tree =>
    replaceParts(tree, (part) => {
      if (part.kind === "unary" && part.operator === "PRIOR") return ofRow(part.operand, parent);
      if (part.kind === "column") return columnAt(part, row, part.name);
      return isLevel(part) ? deeper : isQuery(part) ? part : undefined;
    });
  const readAs = (alias: Syntax.Name): Syntax.TableSource => ({
    kind: "table",
    table: { qualifiers: [], name: cte, ...span },
    alias,
    columns: [],
    hints: [],
    ...span,
  });
  const member = (
    depth: Syntax.Expression,
    from: readonly Syntax.Source[],
    condition: Syntax.Expression | null,
  ): Syntax.Select => {
    const columns: Syntax.Star[] = table
      ? [{ kind: "star", qualifiers: [own], exclude: [], replace: [], ...span }]
      : [];
    const select = selectOf(span, columns, from, condition);
    return { ...select, items: [...select.items, { expression: depth, alias: level, ...span }] };
  };
  const operands = [
    member(one, syntax.from, connectBy.startWith),
    member(deeper, [...syntax.from, readAs(parent)], ofRow(connectBy.condition, own)),
  ];
  const query: Syntax.SetOperation = {
    kind: "setOperation",
    operator: "UNION",
    all: true,
    operands,
    with: null,
    orderBy: [],
    limit: null,
    locks: [],
    ...span,
  };
  if (table && orderBy.length === 0 && !isGrouped(syntax))
    translation.note(
      connectBy,
      "differs",
      "CONNECT BY",
      "Oracle gives each row before its children. The translation gives the same rows in any order.",
    );

  const clauses = replaceParts({ items, where, groupBy, having, orderBy }, (part) => {
    if (isLevel(part)) return columnAt(part, own, level);
    return isQuery(part) ? part : undefined;
  });
  const shown = clauses.items.map((item, index): Syntax.SelectItem => {
    const { expression } = item;
    if (expression.kind === "star") return { ...item, expression: { ...expression, exclude: [level] } };
    return !item.alias && isLevel(items[index]!.expression)
      ? { ...item, alias: nameAt(item, translation.textOf(item)) }
      : item;
  });
  const common: Syntax.CommonTable = { name: cte, columns: [], materialized: null, query, opaqueClauses: [], ...span };
  return {
    ...syntax,
    ...clauses,
    items: shown,
    connectBy: null,
    from: [readAs(own)],
    with: { recursive: true, tables: [common], ...span },
  };
}
