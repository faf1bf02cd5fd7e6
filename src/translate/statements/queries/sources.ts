// The items of FROM that have a name: tables, CTEs, subqueries and text.
import type { Source } from "../../../sql/builders/statements/source.js";
import { didYouMean } from "../../../sql/near-name.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import type { AnyTable } from "../../names/catalog.js";
import { type Relation, relationOf, writtenName } from "../../names/relation.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Outputs, SortedColumn } from "../placement.js";
import { valuesSource } from "./values.js";

const PLAN_HINT = /INDEX|FORCESEEK|FORCESCAN/i;

/** The names of a source's columns, after those that its alias lists. */
export function renamedColumns(
  names: Outputs["names"],
  listed: readonly Syntax.Name[],
  scope: Scope,
): Outputs["names"] {
  if (listed.length === 0) return names;
  if (names.includes(null) || listed.length > names.length) {
    const reason = names.includes(null)
      ? "The columns that this list renames are not known. Give the table's schema."
      : `This list has ${listed.length} names for ${names.length} columns.`;
    throw new Untranslatable(listed[0]!, "column list", reason);
  }
  return names.map((name, position) => (listed[position] ? scope.translation.spell(listed[position]) : name));
}

/** The `columns` option that gives a subquery or a CTE the listed names. */
export function columnsOption(names: Outputs["names"], listed: readonly Syntax.Name[]): string[] | undefined {
  return listed.length > 0 && new Set(names).size === names.length ? (names as string[]) : undefined;
}

/** The table that a name stands for, which is declared from its use where the schema lacks it. */
export function findTable(name: Syntax.QualifiedName, scope: Scope): { table: AnyTable; guessedAs: string | null } {
  const { catalog } = scope.translation;
  scope.statement.tableNames.add(name.name.text.toLowerCase());
  const declared = catalog.find(name);
  if (declared) return { table: declared, guessedAs: null };
  const { table, key } = catalog.guess(name);
  const written = scope.textOf(name);
  if (scope.rules.systemTables.test(key.toLowerCase())) {
    const message = `${written} belongs to ${scope.reading.grammar.title}. Other databases lack it, or fill it otherwise.`;
    scope.note(name, "differs", "system table", message);
  } else {
    const near = didYouMean(name.name.text, catalog.names);
    if (near || scope.translation.metadata?.tables.size)
      scope.note(name, "differs", "unknown table", `The schema has no table ${written}.${near}`);
  }
  return { table, guessedAs: key };
}

export function noteHints(hints: readonly string[], at: Syntax.Span, scope: Scope): void {
  for (const hint of hints) {
    if (PLAN_HINT.test(hint)) scope.note(at, "rewritten", "hint", `${hint} is left out: it changes only the plan.`);
    else scope.note(at, "differs", "hint", `${hint} is left out, because it means nothing to other databases.`);
  }
}

/** The name that a source gets in the SQL: its own, or undefined for a numbered one. */
export function aliasFor(syntax: Syntax.Aliased, scope: Scope): string | undefined {
  const { translation } = scope;
  return syntax.alias && !translation.findings.isRenamed(syntax) ? translation.spell(syntax.alias) : undefined;
}

/** `isTarget` is for the table that a statement writes to, which Aludel gives no alias. */
export function tableRelation(syntax: Syntax.TableSource, scope: Scope, isTarget = false): Relation {
  const { translation } = scope;
  const { name, qualifiers } = syntax.table;
  const common = qualifiers.length === 0 && !isTarget ? scope.placement.ctes?.(name) : undefined;
  const found = common ? null : findTable(syntax.table, scope);
  const own: Source = common?.cte ?? found!.table;
  const alias = aliasFor(syntax, scope);
  const isRenamed = translation.findings.isRenamed(syntax);
  const source = isTarget ? own : alias !== undefined ? own.alias(alias) : isRenamed ? own.alias() : own;
  noteHints(syntax.hints, syntax, scope);

  let names = common?.names;
  if (syntax.columns.length > 0) {
    const declared = found?.guessedAs === null ? own.node.columns.map((column) => column.name) : [null];
    names = renamedColumns(names ?? declared, syntax.columns, scope);
  }
  const details = common ? { names, isOpen: names!.includes(null) } : { names, ...found };
  const relation = relationOf(syntax, translation.spell(syntax.alias ?? name), source, details);
  if (common?.isPartial) scope.makeOptional([relation]);
  return relation;
}

/** Gives a numbered name to any source that would have the name of the table which the statement writes to. */
export function keepApart(target: Relation, { relations, translation }: Scope): void {
  for (const each of relations)
    if (each !== target && writtenName(each) === writtenName(target)) translation.findings.rename(each.at);
}

export interface Derived {
  readonly relation: Relation;
  readonly order: readonly SortedColumn[];
}

export function derivedRelation(syntax: Syntax.QuerySource, scope: Scope, passesOrder = false): Derived {
  const name = syntax.alias && scope.translation.spell(syntax.alias);
  const alias = aliasFor(syntax, scope);
  const constant = syntax.query.kind === "values" && valuesSource(syntax.query, syntax.columns, scope);
  if (constant) return { relation: relationOf(syntax, name, alias ? constant.alias(alias) : constant), order: [] };

  const placement = scope.inner(syntax.lateral ? "lateral" : "from");
  const read = scope.statement.readQuery(syntax.query, passesOrder ? { ...placement, passesOrder } : placement);
  const names = renamedColumns(read.names, syntax.columns, scope);
  const { query, order = [] } = read;
  const columns = order.some(({ position }) => position >= names.length)
    ? undefined
    : columnsOption(names, syntax.columns);
  const method = syntax.lateral ? "lateral" : "subquery";
  const source: Source = columns ? query[method](alias, { columns }) : alias ? query[method](alias) : query[method]();
  return { relation: relationOf(syntax, name, source, { names, isOpen: names.includes(null) }), order };
}
