// Conditions that hide rows of a table from a whole statement. They are applied where a table is written into the SQL,
// so no join, alias, subquery or rewrite can get past them.
import { extendChain, NONE } from "../sql/nodes/chain.js";
import type {
  DmlNode,
  ExpressionNode,
  NamedSourceNode,
  SelectNode,
  SourceNode,
  TableNode,
} from "../sql/nodes/index.js";
import { rawNode, selectNode } from "../sql/nodes/query-nodes.js";
import type { Compiler } from "./compiler.js";
import { BINDING } from "./render/precedence.js";
import { AS_EXPRESSION, newScope, type Scope } from "./render/scope.js";

export interface Restriction {
  readonly table: TableNode;
  /** Outside its subqueries, it names no other table. */
  readonly condition: ExpressionNode;
}

/** A table can be declared twice, and some databases ignore the case of its name. */
export function isSameTable(a: TableNode, b: TableNode): boolean {
  return a.name.toLowerCase() === b.name.toLowerCase() && a.schema?.toLowerCase() === b.schema?.toLowerCase();
}

function tableOf(source: SourceNode): TableNode | null {
  const target = source.kind === "alias" ? source.target : source;
  return target.kind === "table" ? target : null;
}

/** The tables of a FROM that no outer join fills with NULLs, so that WHERE can filter them. */
function requiredTables(source: SourceNode): TableNode[] {
  if (source.kind !== "join") return source.kind === "table" ? [source] : [];
  if (source.joinKind === "full") return [];
  return [...requiredTables(source.left), ...(source.joinKind === "left" ? NONE : requiredTables(source.right))];
}

/** The restrictions of one statement, while it is rendered. */
export class Restrictor {
  private readonly filtered = new WeakMap<Scope, readonly SourceNode[]>();

  constructor(
    private active: readonly Restriction[],
    private readonly c: Compiler,
  ) {}

  restricts(source: SourceNode): boolean {
    return this.of(tableOf(source)).length > 0;
  }

  /** What the current SELECT, whose FROM this is, must add to its WHERE. */
  conditionsFor(from: readonly SourceNode[]): ExpressionNode[] {
    const tables = from.flatMap(requiredTables);
    this.filtered.set(this.c.scope, tables);
    return tables.flatMap((table) => this.rendered(table));
  }

  /** A subquery to stand in for a restricted source that no WHERE filters, or null for any other source. */
  replacementFor(source: SourceNode): string | null {
    const { c } = this;
    if (!this.restricts(source) || this.filtered.get(c.scope)?.includes(source)) return null;
    const table = tableOf(source)!;
    const query: SelectNode = { ...selectNode([rawNode("*")]), from: [table] };
    const rows = this.apart(newScope(null, NONE), () => c.subquery(query, AS_EXPRESSION));
    return rows + c.rules.syntax.tableAlias + this.nameOf(source as NamedSourceNode);
  }

  /** A subquery's name can have no schema, so a restricted table's columns never name one. */
  nameOf(source: NamedSourceNode): string {
    return source.kind === "table" && this.restricts(source) ? this.c.quote(source.name) : this.c.sourceName(source);
  }

  /** The statement, changing only rows that can be seen. */
  limit(node: DmlNode): DmlNode {
    const { table } = node;
    if (!this.restricts(table)) return node;
    if (node.kind !== "insert") return { ...node, where: extendChain(node.where, this.rendered(table)) };
    const { conflict } = node;
    if (!conflict?.set) return node;
    // MySQL orders an upsert's assignments by the columns that its condition reads, so it gets the nodes where it can.
    const own = this.of(table);
    const added = own.every((each) => each.table === table) ? own.map((each) => each.condition) : this.rendered(table);
    const items = conflict.where ? [conflict.where, ...added] : added;
    const where: ExpressionNode = { kind: "logical", type: items[0]!.type, operator: "and", items };
    return { ...node, conflict: { ...conflict, where } };
  }

  /** What is correlated within this scope does not make the statement's own subquery a correlated one. */
  private apart(scope: Scope, render: () => string): string {
    const { c } = this;
    const { reach } = c;
    const sql = c.within(scope, render);
    c.reach = reach;
    return sql;
  }

  private of(table: TableNode | null): readonly Restriction[] {
    return table ? this.active.filter((each) => isSameTable(each.table, table)) : NONE;
  }

  /** In a scope of their own, so that their subqueries cannot be correlated with the statement's tables. */
  private rendered(table: TableNode): ExpressionNode[] {
    const { c, active } = this;
    const own = this.of(table);
    // A condition may read its own table, and then sees all of it.
    this.active = active.filter((each) => !own.includes(each));
    const conditions = own.map((each) => {
      const scope = newScope(null, [each.table]);
      scope.qualifiers = new Map([[each.table, `${c.quote(table.name)}.`]]);
      return rawNode(this.apart(scope, () => c.condition(each.condition, BINDING.and)));
    });
    this.active = active;
    return conditions;
  }
}
