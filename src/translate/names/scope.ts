import { type Context as Facts, OUTERMOST } from "../../compiler/caveats/context.js";
import { canBeNull } from "../../compiler/caveats/null-order.js";
import type { NoteKind } from "../../compiler/notes.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { Query } from "../../sql/builders/statements/query.js";
import { AludelError } from "../../sql/errors.js";
import type { SourceNode } from "../../sql/nodes/index.js";
import type * as Syntax from "../../syntax/tree/index.js";
import type { Context } from "../context.js";
import { readCondition, readExpression } from "../expressions/index.js";
import type { Reading } from "../reading.js";
import type { Placement, StatementState } from "../statements/placement.js";
import { withOrdering } from "../statements/queries/null-order.js";
import { leastOf } from "../statements/queries/ungrouped.js";
import type { Clause, StatementRules } from "../statements/rules.js";
import { parameterFor, verbatim } from "../statements/verbatim.js";
import type { Translation } from "../translation.js";
import { Untranslatable } from "../untranslatable.js";
import { resolve } from "./resolve.js";
import type { Column, Relation } from "./relation.js";
import { isNamed } from "./spelling.js";

/** What one SELECT or one write can name, as far as it has been read. */
export class Scope implements Context {
  readonly statement: StatementState;
  readonly translation: Translation;
  readonly reading: Reading;
  readonly rules: StatementRules;
  readonly outer: Scope | null;
  readonly readValues = new Map<Syntax.Expression, Expression>();

  clause: Clause = "from";
  relations: readonly Relation[] = [];
  /** What a name without a table can stand for, in the order of `*`. */
  columns: readonly Column[] = [];
  /** Whether USING or NATURAL has made one column of two. */
  hasMergedColumns = false;
  /** The values of the select list's items that have been read. */
  readonly itemValues = new Map<Syntax.SelectItem, Expression>();
  /** The names that mean an alias although a column has that name too. */
  aliasesFirst: ReadonlySet<Syntax.ColumnReference> | null = null;
  /** The columns that were named since WHERE, and those of them that a subquery named. */
  readonly used = new Set<Column>();
  readonly usedInside = new Set<Column>();
  /** What stands for a column that is not grouped, at a place outside any aggregate. */
  ungrouped: ((column: Column, at: Syntax.Span) => Expression | undefined) | null = null;
  /** What is known about NULL here. */
  facts: Facts;
  rowOrder: readonly Expression[] = [];
  rowNumber: (() => Expression) | null = null;
  /** The aggregates that pick a row of their group. One without an order has found its value in a subquery. */
  readonly picks = new Map<Syntax.Call, { value: Expression; order: readonly Expression[] }>();

  constructor(
    readonly placement: Placement,
    readonly select: Syntax.Select | null = null,
  ) {
    this.statement = placement.statement;
    this.translation = placement.statement.translation;
    this.reading = this.translation.reading;
    this.rules = this.reading.statements;
    this.outer = placement.outer;
    this.facts = this.outer ? { ...OUTERMOST, optional: this.outer.facts.optional } : OUTERMOST;
  }

  note(at: Syntax.Span, kind: NoteKind, feature: string, message: string): void {
    this.translation.note(at, kind, feature, message);
  }

  textOf(at: Syntax.Span): string {
    return this.translation.textOf(at);
  }

  column(reference: Syntax.ColumnReference): Expression {
    return resolve(reference, this);
  }

  pseudoColumn(column: Syntax.PseudoColumn): Expression {
    if (column.name.toUpperCase() === "ROWNUM" && this.rowNumber) return this.rowNumber();
    return this.asWritten(column, column.name, `${column.name} has no counterpart here on other databases.`);
  }

  placeholder(placeholder: Syntax.Placeholder): Expression {
    return parameterFor(placeholder);
  }

  subquery(query: Syntax.Query, use?: Placement["use"]): Query {
    return this.statement.readQuery(query, { ...this.inner("expression"), use }).query;
  }

  window(name: Syntax.Name): Syntax.Window | null {
    const isIt = (each: Syntax.Select["windows"][number]): boolean =>
      isNamed(this.translation.spell(each.name), name, this.rules);
    return this.select?.windows.find(isIt)?.window ?? null;
  }

  mayBeNull(expression: Expression): boolean {
    return canBeNull(expression.node, this.facts);
  }

  sortKey(ordering: Syntax.Ordering): Expression {
    const key = this.value(ordering.expression);
    return withOrdering(key, ordering, this.mayBeNull(key), this.rules);
  }

  firstOfGroup(call: Syntax.Call, value: Expression, order: readonly Expression[]): Expression {
    if (this.picks.get(call)?.order.length !== 0) this.picks.set(call, { value, order });
    return leastOf(this.picks.get(call)!.value);
  }

  value(syntax: Syntax.Expression): Expression {
    return this.guarded(syntax, readExpression);
  }

  condition(syntax: Syntax.Expression): Expression {
    return this.guarded(syntax, readCondition);
  }

  /** The placement of a query within this one. One in FROM sees only what this one sees, unless it is lateral. */
  inner(role: Placement["role"]): Placement {
    const { statement, ctes } = this.placement;
    return { statement, ctes, role, outer: role === "from" ? this.outer : this };
  }

  /** Records that an outer join may leave these sources' columns NULL. */
  makeOptional(relations: readonly Relation[]): void {
    const { optional } = this.facts;
    const added = relations.flatMap(({ source }): SourceNode[] => (source ? [source.node] : []));
    if (optional !== "all") this.facts = { ...this.facts, optional: [...optional, ...added] };
  }

  /** A part of the text as a fragment, with a note that gives the reason. */
  asWritten(at: Syntax.Span, feature: string, reason: string): Expression {
    this.note(at, "differs", feature, `${reason} It stays as it was written.`);
    return verbatim(at, this.translation);
  }

  private guarded(syntax: Syntax.Expression, read: typeof readExpression): Expression {
    try {
      return read(syntax, this);
    } catch (error) {
      if (!(error instanceof AludelError) || error instanceof Untranslatable) throw error;
      return this.asWritten(syntax, "expression", error.message);
    }
  }
}
