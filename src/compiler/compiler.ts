import { ArgumentError } from "../sql/errors.js";
import { NONE } from "../sql/nodes/chain.js";
import type { BindNode, DmlNode, ExpressionNode, NamedSourceNode, QueryNode, SourceNode } from "../sql/nodes/index.js";
import { MAX_NESTING, tooDeep } from "../sql/nodes/nesting.js";
import type { OutputColumn } from "../sql/nodes/outputs.js";
import { cteRoot } from "../sql/nodes/source-nodes.js";
import { STRAY_TEXT } from "../sql/types/compared-type.js";
import { type SqlType, storedType } from "../sql/types/sql-type.js";
import type { Dialect } from "./dialect.js";
import { Names, quoterFor } from "./names.js";
import type { Note, NoteKind } from "./notes.js";
import { MARKER, type Parameter, parameter, Parameters, type ValueIndex } from "./parameters.js";
import { Growth } from "./render/growth.js";
import { bare, BINDING, bindingOf, isPredicate } from "./render/precedence.js";
import { newScope, type Placement, type Scope } from "./render/scope.js";
import { nameIn } from "./render/type-names.js";
import { WithClause } from "./render/with-clause.js";
import type { Restrictor } from "./restrictions.js";
import type { Renderer, Rules } from "./rules.js";

const INDENT = "    ";
// A query takes about this many times the stack of an operator.
const QUERY_DEPTH = 3;

function refuseStrayText({ rules, title }: Dialect): void {
  if (rules.syntax.textAmongNumbers) return;
  throw new ArgumentError(
    `A number or a boolean is compared with text that is no number, which ${title} cannot do. Convert the value first.`,
  );
}

/** The state of rendering one statement, and the steps that every renderer shares. */
export class Compiler {
  readonly rules: Rules;
  names: Names;
  readonly quote: (name: string) => string;
  parameters: Parameters;
  readonly notes: Note[] = [];
  ctes = new WithClause();
  scope: Scope = newScope(null, NONE);
  /** A line break and the current indent. */
  newline = "\n";
  /** Whether an operator encloses what is being rendered. */
  inOperator = false;
  /** The INSERT returns its generated key although it was not asked to. */
  implicitOutputs: readonly OutputColumn[] | null = null;
  /** The depth of the outermost scope that a subquery has taken a source from. */
  reach = Infinity;
  /** Null where the statement may see every row. */
  restrictor: Restrictor | null = null;
  private depth = 0;
  private constants = false;

  constructor(
    readonly dialect: Dialect,
    /** Every value is written into the SQL. */
    public inlineValues: boolean,
    index: ValueIndex | null,
    public growth: Growth,
  ) {
    this.rules = dialect.rules;
    this.quote = quoterFor(dialect.rules.syntax);
    this.names = new Names(dialect.rules.syntax.maxNameLength);
    this.parameters = new Parameters(this.names, index);
  }

  /** The node's own SQL, whether it stands as a value or as a condition. */
  dispatch(node: ExpressionNode): string {
    if ((this.depth += 1) > MAX_NESTING) throw tooDeep();
    const sql = (this.rules.expressions[node.kind] as Renderer<ExpressionNode>)(node, this);
    this.depth -= 1;
    this.growth.check(sql.length);
    return sql;
  }

  /** An expression where a value is wanted. */
  render(node: ExpressionNode): string {
    const { conditionAsValue } = this.rules.clauses;
    return conditionAsValue && isPredicate(node) ? conditionAsValue(bare(node), this) : this.dispatch(node);
  }

  list(nodes: readonly ExpressionNode[]): string {
    return nodes.map((node) => this.render(node)).join(", ");
  }

  /** A value beside an operator of this binding, in parentheses where it could otherwise regroup. */
  operand(node: ExpressionNode, binding: number = BINDING.product): string {
    const { inOperator } = this;
    this.inOperator = true;
    const sql = this.render(node);
    this.inOperator = inOperator;
    return bindingOf(node) <= binding ? `(${sql})` : sql;
  }

  /** An expression where a condition is wanted, beside an operator of this binding. */
  condition(node: ExpressionNode, binding = -1): string {
    if (this.needsComparison(node)) {
      const test = `${this.operand(node, BINDING.comparison)} = 1`;
      return binding >= BINDING.comparison ? `(${test})` : test;
    }
    const sql = this.dispatch(bare(node));
    return bindingOf(node) <= binding ? `(${sql})` : sql;
  }

  /** Whether the node is a boolean value that this database cannot use as a condition. */
  needsComparison(node: ExpressionNode): boolean {
    return (
      !this.rules.syntax.nativeBoolean &&
      storedType(node.type).name === "boolean" &&
      !isPredicate(node) &&
      bare(node).kind !== "text"
    );
  }

  query(node: QueryNode, placement: Placement): string {
    if (node.kind === "select" && node.text) return this.dispatch(node.text);
    if ((this.depth += QUERY_DEPTH) > MAX_NESTING) throw tooDeep();
    const { inOperator } = this;
    this.inOperator = false;
    const { statements } = this.rules;
    const sql =
      node.kind === "select" ? statements.select(node, this, placement) : statements.compound(node, this, placement);
    this.inOperator = inOperator;
    this.depth -= QUERY_DEPTH;
    this.growth.check(sql.length);
    return sql;
  }

  /** SQL of several lines, in parentheses and one level further in. */
  nested(render: () => string): string {
    const { newline } = this;
    this.newline = newline + INDENT;
    const sql = render();
    this.newline = newline;
    return `(${sql})`;
  }

  subquery(node: QueryNode, placement: Placement): string {
    return this.nested(() => this.query(node, placement));
  }

  source(node: SourceNode): string {
    if ((this.depth += 1) > MAX_NESTING) throw tooDeep();
    const sql =
      this.restrictor?.replacementFor(node) ?? (this.rules.sources[node.kind] as Renderer<SourceNode>)(node, this);
    this.depth -= 1;
    this.growth.check(sql.length);
    return sql;
  }

  /** An INSERT, an UPDATE or a DELETE. */
  write(node: DmlNode): string {
    return (this.rules.statements[node.kind] as Renderer<DmlNode>)(this.restrictor?.limit(node) ?? node, this);
  }

  within<T>(scope: Scope, render: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    const result = render();
    this.scope = outer;
    return result;
  }

  /** Renders with a source's columns prefixed by `prefix`, which is empty or ends in a dot. Subqueries are not affected. */
  qualifying<T>(source: NamedSourceNode, prefix: string, render: () => T): T {
    const { scope } = this;
    const { qualifiers } = scope;
    scope.qualifiers = new Map(qualifiers).set(source, prefix);
    const result = render();
    scope.qualifiers = qualifiers;
    return result;
  }

  /** Renders a subquery, and tells whether it took a source from the current query or from one around it. */
  watchingCorrelation(render: () => string): { sql: string; correlated: boolean } {
    const { reach } = this;
    this.reach = Infinity;
    const sql = render();
    const correlated = this.reach <= this.scope.depth;
    this.reach = Math.min(reach, this.reach);
    return { sql, correlated };
  }

  /** How the SQL refers to a source. */
  sourceName(source: NamedSourceNode): string {
    switch (source.kind) {
      case "table":
        return source.schema === null
          ? this.quote(source.name)
          : `${this.quote(source.schema)}.${this.quote(source.name)}`;
      case "excluded":
        return "excluded";
      default: {
        if (source.name !== null) return this.quote(this.names.fitted(source.name));
        const stem = source.kind === "alias" ? (source.target.name ?? "anon") : "anon";
        return this.quote(this.names.of(source.kind === "cte" ? cteRoot(source) : source, stem));
      }
    }
  }

  outputName({ owner, name }: OutputColumn): string {
    return this.quote(owner ? this.names.of(owner, name) : this.names.fitted(name));
  }

  /** What follows the placeholder of a value of this type. */
  castOf(type: SqlType): string {
    const name = this.dialect.bindCasts ? nameIn(this.rules.bindCasts, storedType(type), this) : undefined;
    return name ? `::${name}` : "";
  }

  parameterOf(node: BindNode): Parameter {
    return this.parameters.of(node, this.constants);
  }

  /** A placeholder, or with `inline` the value itself. A cached statement stays right either way. */
  bind(
    node: BindNode,
    options?: {
      inline?: boolean;
      cast?: string;
      encode?: (value: never) => unknown;
      prefix?: string;
      empty?: string;
      opening?: string;
    },
  ): string {
    if (node.type === STRAY_TEXT || node.memberTypes.includes(STRAY_TEXT)) refuseStrayText(this.dialect);
    const used = this.parameterOf(node);
    if (options?.encode) used.encode = options.encode;
    const inline = this.inlineValues || (options?.inline ?? false);
    return this.parameters.marker(
      used,
      options?.cast ?? this.castOf(node.type),
      inline,
      options?.prefix,
      options?.empty,
      options?.opening,
    );
  }

  /** The placeholder of a value that is no part of the statement: the dialect's own, or a column's client default. */
  generated(name: string, type: SqlType, generate: () => unknown): string {
    return this.parameters.marker(
      this.parameters.add(parameter(name, type, -1, generate)),
      this.castOf(type),
      this.inlineValues,
    );
  }

  /** Renders an expression from the schema, whose values are the same in every statement. */
  constant(render: () => string): string {
    const { constants } = this;
    this.constants = true;
    const sql = render();
    this.constants = constants;
    return sql;
  }

  /** Renders with every value written into the SQL, for a place that takes no parameter. */
  inlined(render: () => string): string {
    const { inlineValues } = this;
    this.inlineValues = true;
    const sql = render();
    this.inlineValues = inlineValues;
    return sql;
  }

  /** A template keeps functions that may have closed over this compiler, so it forgets all that leads to the statement's values. */
  release(): void {
    this.names = new Names(this.rules.syntax.maxNameLength);
    this.parameters = new Parameters(this.names, null);
    this.ctes = new WithClause();
    this.scope = newScope(null, NONE);
    this.implicitOutputs = null;
    this.restrictor = null;
    this.growth = new Growth(null);
  }

  /** Attaches a note to a piece of SQL. It counts only if that piece ends up in the statement. */
  note(kind: NoteKind, feature: string, message: string, sql: string): string {
    const known = this.notes.findIndex((note) => note.message === message && note.kind === kind);
    const index = known === -1 ? this.notes.push({ kind, feature, message }) - 1 : known;
    return `${MARKER}<${index}${MARKER}${sql}${MARKER}>${MARKER}`;
  }
}
