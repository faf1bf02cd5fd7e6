// Finds what a name in an expression stands for, from the innermost query outwards.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { didYouMean } from "../../sql/near-name.js";
import { isInteger } from "../../sql/types/sql-type.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { column as looseColumn, literal, sql } from "../builders.js";
import { findParts, isColumn } from "../statements/syntax.js";
import { type Column, newColumn, type Relation, valueOf, writtenName } from "./relation.js";
import type { Scope } from "./scope.js";
import { isNamed } from "./spelling.js";

/** The columns of this name. Where case counts, one in another case is found only if `loosely`. */
export function columnsNamed(columns: readonly Column[], name: Syntax.Name, scope: Scope, loosely = true): Column[] {
  const lowerName = name.text.toLowerCase();
  const found = columns.filter((column) => column.lowerName === lowerName);
  if (found.length === 0 || scope.rules.nameCase === "ignored") return found;
  const exact = found.filter((column) => isNamed(column.name, name, scope.rules));
  return exact.length > 0 || !loosely ? exact : found;
}

/** The item of this scope's FROM that the qualifiers name. */
export function relationNamed(qualifiers: readonly Syntax.Name[], scope: Scope): Relation | undefined {
  const name = qualifiers.at(-1)!;
  const lowerName = name.text.toLowerCase();
  const found = scope.relations.filter((relation) => relation.name?.toLowerCase() === lowerName);
  if (found.length < 2) return found[0];
  const schema = qualifiers.at(-2)?.text.toLowerCase();
  const isInSchema = ({ table }: Relation): boolean =>
    (table?.schema?.toLowerCase() ?? scope.rules.defaultSchema) === schema;
  return found.find(isInSchema) ?? found.find((relation) => isNamed(relation.name!, name, scope.rules)) ?? found[0];
}

/** A column that the text shows an undeclared source to have. */
export function guessColumn(relation: Relation, written: Syntax.Name, { translation }: Scope): Column {
  const name = translation.spell(written);
  if (relation.guessedAs !== null) translation.findings.addColumn(relation.guessedAs, name);
  const { source, guessedAs } = relation;
  const loose = looseColumn(name);
  const owner = source ?? (relation.name === null ? null : looseColumn(relation.name));
  const value = guessedAs === null && owner ? sql`${owner}.${loose}` : loose;
  return newColumn(relation, name, name, value);
}

/** The value of a column of `owner`, for a place in `scope`. */
export function useColumn(column: Column, at: Syntax.Span, scope: Scope, owner = scope): Expression {
  owner.used.add(column);
  if (owner !== scope) {
    owner.usedInside.add(column);
    // Aludel writes each column with its table's name, which a nearer source must then not have.
    const name = writtenName(column.relation);
    for (let inner = scope; inner !== owner && name !== undefined; inner = inner.outer!) {
      for (const each of inner.relations) if (writtenName(each) === name) scope.translation.findings.rename(each.at);
    }
  }
  return owner.ungrouped?.(column, at) ?? valueOf(column);
}

function rowId(relations: readonly Relation[], name: Syntax.Name, { rules }: Scope): Column | undefined {
  if (relations.length !== 1 || !rules.rowIdNames.includes(name.text.toLowerCase())) return undefined;
  const [key, ...others] = relations[0]!.table?.node.primaryKey ?? [];
  if (!key || others.length > 0 || !isInteger(key.type)) return undefined;
  return relations[0]!.columns.find((column) => column.key === key.key);
}

/** The item of the select list that has this alias. */
export function aliasedItem(name: Syntax.Name, { select, translation, rules }: Scope): Syntax.SelectItem | undefined {
  return select?.items.find(({ alias }) => alias !== null && isNamed(translation.spell(alias), name, rules));
}

function aliasValue(name: Syntax.Name, scope: Scope, mayBeColumn: boolean): Expression | undefined {
  const { clause, itemValues } = scope;
  const item = scope.rules.aliasesIn.includes(clause) ? aliasedItem(name, scope) : undefined;
  if (!item) return undefined;
  const isRead = itemValues.has(item);
  if (isRead && !mayBeColumn) return itemValues.get(item);
  // The select list knows the items before this one.
  if (!isRead && clause === "select" && item.end > name.start) return undefined;
  // In `lower(name) AS name`, the name must be a column's too, even where no schema says so.
  const lowerName = name.text.toLowerCase();
  if (findParts(item, isColumn).some((each) => each.name.text.toLowerCase() === lowerName)) return undefined;
  if (isRead) return itemValues.get(item);
  scope.clause = "select";
  itemValues.set(item, scope.value(item.expression));
  scope.clause = clause;
  return itemValues.get(item);
}

function unknownColumn(reference: Syntax.ColumnReference, owner: string, known: readonly Column[], scope: Scope): void {
  const { text } = reference.name;
  const near = didYouMean(
    text,
    known.map(({ name }) => name),
  );
  scope.note(reference, "differs", "unknown column", `${owner} no column ${text}.${near}`);
}

function qualified(reference: Syntax.ColumnReference, scope: Scope): Expression {
  const { qualifiers, name } = reference;
  const known: string[] = [];
  for (let owner: Scope | null = scope; owner; owner = owner.outer) {
    const relation = relationNamed(qualifiers, owner);
    if (!relation) {
      for (const each of owner.relations) if (each.name !== null) known.push(each.name);
      continue;
    }
    const column =
      columnsNamed(relation.columns, name, scope)[0] ??
      (relation.isOpen ? guessColumn(relation, name, scope) : rowId([relation], name, scope));
    if (column) return useColumn(column, reference, scope, owner);
    unknownColumn(reference, `${relation.table?.name ?? relation.name} has`, relation.columns, scope);
    const loose = looseColumn(scope.translation.spell(name));
    return relation.source ? sql`${relation.source}.${loose}` : loose;
  }
  const { text } = qualifiers.at(-1)!;
  return scope.asWritten(reference, "unknown table", `Nothing in FROM is called ${text}.${didYouMean(text, known)}`);
}

/** Whether a query around this one has, or may have, a column of this name. */
function mayBeOutside(name: Syntax.Name, { outer }: Scope): boolean {
  if (!outer) return false;
  const isHere = outer.relations.some(({ isOpen }) => isOpen) || columnsNamed(outer.columns, name, outer).length > 0;
  return isHere || mayBeOutside(name, outer);
}

function unqualified(reference: Syntax.ColumnReference, scope: Scope, loosely: boolean): Expression | undefined {
  const { name } = reference;
  for (let owner: Scope | null = scope; owner; owner = owner.outer) {
    const preferred = owner.aliasesFirst?.has(reference) && aliasValue(name, owner, false);
    if (preferred) return preferred;
    const [column, other] = columnsNamed(owner.columns, name, scope, loosely);
    if (column && other && other.relation !== column.relation) {
      const both = `${column.relation.name ?? "a subquery"} and ${other.relation.name ?? "a subquery"}`;
      scope.note(reference, "differs", "ambiguous column", `Both ${both} have ${name.text}. The first is taken.`);
    }
    const open = column ? [] : owner.relations.filter(({ isOpen }) => isOpen);
    if (column) return useColumn(column, reference, scope, owner);
    const alias = aliasValue(name, owner, open.length > 0);
    if (alias) return alias;
    const key = rowId(owner.relations, name, scope);
    if (key) return useColumn(key, reference, scope, owner);
    if (open.length === 0) continue;
    if (open.length > 1 || open[0]!.guessedAs === null || mayBeOutside(name, owner))
      return looseColumn(scope.translation.spell(name));
    return useColumn(guessColumn(open[0]!, name, scope), reference, scope, owner);
  }
  return undefined;
}

export function resolve(reference: Syntax.ColumnReference, scope: Scope): Expression {
  if (reference.qualifiers.length > 0) return qualified(reference, scope);
  const found = unqualified(reference, scope, false) ?? unqualified(reference, scope, true);
  if (found) return found;
  const { name } = reference;
  if (scope.rules.quotedStrings && scope.translation.text[name.start] === '"') return literal(name.text);
  const [only, second] = scope.relations;
  const owner = only?.table && !second ? `${only.table.name} has` : "The tables of this query have";
  unknownColumn(reference, owner, scope.columns, scope);
  return looseColumn(scope.translation.spell(name));
}
