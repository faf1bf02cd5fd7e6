import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { Selectable } from "../../../sql/builders/typing.js";
import { didYouMean } from "../../../sql/near-name.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { column as looseColumn, sql } from "../../builders.js";
import { shownValue } from "../../dates/index.js";
import type { Column, Relation } from "../../names/relation.js";
import { columnsNamed, relationNamed, useColumn } from "../../names/resolve.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";

/** One column of a result, or a `*` whose columns are unknown. */
export interface Item {
  /** What the text calls it. Null for such a `*`. */
  readonly name: string | null;
  readonly value: Expression;
  /** The value as the select list has it, with its label. */
  readonly selected: Expression;
  /** Null for a column that a `*` stands for. */
  readonly syntax: Syntax.SelectItem | null;
  /** The column that a `*` gave unchanged. */
  readonly column: Column | null;
}

/** The name that PostgreSQL makes up for an expression. */
function functionName(syntax: Syntax.Expression, scope: Scope): string | null {
  switch (syntax.kind) {
    case "column":
      return scope.translation.spell(syntax.name);
    case "call":
      return syntax.name;
    case "cast":
    case "collate":
      return functionName(syntax.operand, scope);
    case "extract":
    case "exists":
    case "array":
      return syntax.kind;
    case "subquery": {
      const first = syntax.query.kind === "select" ? syntax.query.items[0] : undefined;
      return first?.alias ? scope.translation.spell(first.alias) : first ? functionName(first.expression, scope) : null;
    }
    default:
      return null;
  }
}

const showsAs = ({ node }: Expression, name: string): boolean =>
  node.kind === "column" && node.name.toLowerCase() === name.toLowerCase() && !node.output?.owner;

/** Whether the rows leave the statement as they are, for the user or as a view. */
const isFinal = ({ placement: { role, convert } }: Scope): boolean =>
  role === "result" || (role === "rows" && !convert);

function plainItem(syntax: Syntax.SelectItem, scope: Scope): Item {
  const { expression, alias } = syntax;
  const value = scope.value(expression);
  scope.itemValues.set(syntax, value);
  const shown = (isFinal(scope) && shownValue(value, syntax, scope)) || value;
  const isNamed = expression.kind === "column" ? value.node.kind !== "bind" : scope.rules.itemNames === "function";
  const name = alias ? scope.translation.spell(alias) : isNamed ? functionName(expression, scope) : null;
  if (!name) return { name: scope.textOf(expression), value, selected: shown, syntax, column: null };
  if (!alias && showsAs(shown, name)) return { name, value, selected: shown, syntax, column: null };
  const selected = scope.translation.comments.attach(shown.label(name), syntax.start, syntax.end);
  return { name, value, selected, syntax, column: null };
}

function starRelations(star: Syntax.Star, scope: Scope): readonly Relation[] {
  if (star.qualifiers.length === 0) {
    if (scope.relations.length > 0) return scope.relations;
    throw new Untranslatable(star, "*", "There is no table for * to stand for.");
  }
  const relation = relationNamed(star.qualifiers, scope);
  if (relation) return [relation];
  const { text } = star.qualifiers.at(-1)!;
  const known = scope.relations.flatMap(({ name }) => name ?? []);
  throw new Untranslatable(star, "unknown table", `Nothing in FROM is called ${text}.${didYouMean(text, known)}`);
}

function unknownColumns(star: Syntax.Star, [relation]: readonly Relation[], scope: Scope): Item {
  const isQualified = star.qualifiers.length > 0;
  const isMerged = !isQualified && scope.hasMergedColumns;
  if (isMerged || star.exclude.length > 0 || star.replace.length > 0)
    throw new Untranslatable(star, "*", "The columns of this * cannot be told without the schema.");
  const value = isQualified ? sql`${relation!.source ?? looseColumn(relation!.name!)}.*` : sql`*`;
  return { name: null, value, selected: value, syntax: null, column: null };
}

function starItems(star: Syntax.Star, scope: Scope): Item[] {
  if (star.hasOtherModifiers)
    throw new Untranslatable(star, "*", "Of what may follow *, Aludel reads EXCLUDE and REPLACE of plain names.");
  const relations = starRelations(star, scope);
  if (relations.some(({ isOpen }) => isOpen)) return [unknownColumns(star, relations, scope)];
  const columns = star.qualifiers.length === 0 ? scope.columns : relations[0]!.columns;
  const named = (name: Syntax.Name): Column[] => {
    const found = columnsNamed(columns, name, scope);
    if (found.length === 0) throw new Untranslatable(name, "unknown column", `This * has no column ${name.text}.`);
    return found;
  };
  const excluded = star.exclude.flatMap(named);
  return columns
    .filter((column) => !excluded.includes(column))
    .map((column) => {
      const { name } = column;
      const replacement = star.replace.find((each) => named(each.name).includes(column));
      const value = replacement ? scope.value(replacement.expression) : useColumn(column, star, scope);
      const isUnchanged = value.node.kind === "column" && value.node.source === column.relation.source?.node;
      const shown = (isFinal(scope) && shownValue(value, star, scope)) || value;
      // A column that is named by its text has a numbered name here, as it has in the subquery.
      const keepsName = showsAs(value, name) || !/^\w+$/.test(name);
      const selected = shown === value && isUnchanged && keepsName ? value : shown.label(name);
      return { name, value, selected, syntax: null, column: selected === value ? column : null };
    });
}

export function readItems(written: readonly Syntax.SelectItem[], scope: Scope): Item[] {
  scope.clause = "select";
  scope.itemValues.clear();
  const items: Item[] = [];
  for (const item of written) {
    if (item.expression.kind === "star") items.push(...starItems(item.expression, scope));
    else items.push(plainItem(item, scope));
  }
  const { convert } = scope.placement;
  if (!convert || items.some(({ name }) => name === null)) return items;
  return items.map((item, position) => {
    const converted = convert(item.value, position, item.syntax?.expression ?? written[0]!, scope);
    if (converted === item.value) return item;
    const hasName = item.selected.node.kind === "label" || item.selected.node.kind === "column";
    return { ...item, selected: hasName ? converted.label(item.name!) : converted, column: null };
  });
}

/** The arguments of `select`, in which a source stands for all of its columns. */
export function selectables(items: readonly Item[]): Selectable[] {
  const list: Selectable[] = [];
  for (let position = 0; position < items.length; position += 1) {
    const source = items[position]!.column?.relation.source;
    const columns = source?.node.columns ?? [];
    const isWhole = source && columns.every((node, index) => items[position + index]?.selected.node === node);
    list.push(isWhole ? source : items[position]!.selected);
    if (isWhole) position += columns.length - 1;
  }
  return list;
}

/** The item that `1`, `2` and so on stand for. */
export function itemAt(position: number, at: Syntax.Span, items: readonly Item[]): Item {
  if (items.slice(0, position).some(({ name }) => name === null))
    throw new Untranslatable(at, "position", "The columns of * cannot be counted without the schema.");
  const item = items[position - 1];
  if (!item) throw new Untranslatable(at, "position", `The select list has no column ${position}.`);
  return item;
}

/** The item that is written just like this expression. Two question marks are two parameters. */
export function itemLike(syntax: Syntax.Expression, items: readonly Item[], scope: Scope): Item | undefined {
  const text = scope.textOf(syntax);
  if (text.includes("?")) return undefined;
  return items.find((item) => item.syntax !== null && scope.textOf(item.syntax.expression) === text);
}
