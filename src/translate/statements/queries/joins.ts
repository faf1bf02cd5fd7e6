// Reads FROM into a tree of joins, and gives the scope its names.
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { TextClause } from "../../../sql/builders/expressions/text.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { and, func } from "../../builders.js";
import { type Column, newColumn, type Relation, valueOf } from "../../names/relation.js";
import { columnsNamed, guessColumn } from "../../names/resolve.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import { allOf, findParts, isColumn } from "../syntax.js";
import { verbatim } from "../verbatim.js";
import { isSemiJoin } from "./semi-joins.js";
import { derivedRelation, tableRelation } from "./sources.js";
import { functionRelation } from "./table-functions.js";

interface Names {
  readonly relations: readonly Relation[];
  /** In the order of `*`. */
  readonly columns: readonly Column[];
}

export interface Leaf extends Names {
  readonly kind: "leaf";
  /** What stands in FROM, where that is not the relation's source. */
  readonly text: TextClause | null;
}

export interface Joined extends Names {
  readonly kind: "join";
  readonly at: Syntax.Span;
  readonly type: Syntax.Join["type"];
  readonly left: From;
  readonly right: From;
  readonly on: Expression | null;
}

export type From = Leaf | Joined;

type JoinSyntax = Omit<Syntax.Join, "kind" | "left" | "right">;

export function leafOf(relation: Relation, text: TextClause | null = null): Leaf {
  return { kind: "leaf", relations: [relation], columns: relation.columns, text };
}

/** Makes the columns of these parts of FROM the ones that names find. */
export function show(parts: readonly Names[], scope: Scope): void {
  const [only] = parts;
  scope.relations = parts.length === 1 ? only!.relations : parts.flatMap(({ relations }) => relations);
  scope.columns = parts.length === 1 ? only!.columns : ([] as Column[]).concat(...parts.map(({ columns }) => columns));
}

function opaqueLeaf(syntax: Syntax.OpaqueSource, scope: Scope): Leaf {
  const { translation } = scope;
  scope.note(syntax, "differs", "FROM", "Aludel has no counterpart for this source. It stays as it was written.");
  const name = syntax.alias && translation.spell(syntax.alias);
  const relation = { at: syntax, name, source: null, table: null, columns: [], isOpen: true, guessedAs: null };
  return leafOf(relation, verbatim(syntax, translation));
}

function sharedColumn(side: From, name: Syntax.Name, scope: Scope): Column {
  const [known] = columnsNamed(side.columns, name, scope);
  if (known) return known;
  const [open, other] = side.relations.filter(({ isOpen }) => isOpen);
  if (!open) throw new Untranslatable(name, "USING", `One side of this join has no column ${name.text}.`);
  if (other) {
    const message = `Without a schema, ${name.text} is taken to be a column of ${open.name ?? "the first table"}.`;
    scope.note(name, "differs", "USING", message);
  }
  return guessColumn(open, name, scope);
}

function naturalNames(syntax: JoinSyntax, left: From, right: From, scope: Scope): Syntax.Name[] {
  if ([...left.relations, ...right.relations].some(({ isOpen }) => isOpen))
    throw new Untranslatable(syntax, "NATURAL JOIN", "A natural join needs the schema of its tables.");
  return left.columns
    .map(({ name }) => ({ text: name, quoted: true, start: syntax.start, end: syntax.end }))
    .filter((name) => columnsNamed(right.columns, name, scope, false).length > 0);
}

/** A join by USING or NATURAL, in which each pair of columns becomes one. */
function merging(syntax: JoinSyntax, left: From, right: From, scope: Scope): Pick<Joined, "on" | "columns"> {
  const names = syntax.natural ? naturalNames(syntax, left, right, scope) : syntax.using;
  scope.hasMergedColumns = true;
  const merged = new Map<Column, Column>();
  const dropped = new Set<Column>();
  const equalities = names.map((name) => {
    const [ours, theirs] = [sharedColumn(left, name, scope), sharedColumn(right, name, scope)];
    const either = (): Expression => func.coalesce(valueOf(ours), valueOf(theirs));
    if (syntax.type === "FULL") merged.set(ours, newColumn(ours.relation, ours.name, ours.key, either()));
    else merged.set(ours, syntax.type === "RIGHT" ? theirs : ours);
    dropped.add(theirs);
    return valueOf(ours).eq(valueOf(theirs));
  });
  const rest = right.columns.filter((column) => !dropped.has(column));
  const columns = scope.rules.mergedColumnsFirst
    ? [...merged.values(), ...left.columns.filter((column) => !merged.has(column)), ...rest]
    : [...left.columns.map((column) => merged.get(column) ?? column), ...rest];
  return { on: equalities.length > 1 ? and(...equalities) : (equalities[0] ?? null), columns };
}

/** Joins two parts that have been read. */
export function joinOf(syntax: JoinSyntax, left: From, right: From, scope: Scope): Joined {
  const { type } = syntax;
  if (isSemiJoin(syntax)) throw new Untranslatable(syntax, `${type} JOIN`, "Write this join as a test with EXISTS.");
  show([left, right], scope);
  const { relations } = scope;
  const { on, columns } =
    syntax.natural || syntax.using.length > 0
      ? merging(syntax, left, right, scope)
      : { columns: scope.columns, on: syntax.on && scope.condition(syntax.on) };
  if (type === "LEFT" || type === "FULL") scope.makeOptional(right.relations);
  if (type === "RIGHT" || type === "FULL") scope.makeOptional(left.relations);
  return { kind: "join", at: syntax, type, left, right, on, relations, columns };
}

/** `before` is what a lateral source can name. `target` is the table that the statement writes to. */
function readSource(syntax: Syntax.Source, before: readonly From[], scope: Scope, target?: Syntax.Source): From {
  if (syntax.kind === "table") return leafOf(tableRelation(syntax, scope, syntax === target));
  if (syntax.kind === "opaque") return opaqueLeaf(syntax, scope);
  if (syntax.kind === "join") {
    const left = readSource(syntax.left, before, scope, target);
    return joinOf(syntax, left, readSource(syntax.right, [...before, left], scope, target), scope);
  }
  show(before, scope);
  return leafOf(syntax.kind === "derived" ? derivedRelation(syntax, scope).relation : functionRelation(syntax, scope));
}

export function crossJoin(left: Syntax.Source, right: Syntax.Source): Syntax.Join {
  const { start, end } = right;
  return { kind: "join", type: "CROSS", natural: false, left, right, on: null, using: [], start, end };
}

/** Where a comma is a join like any other, `a, b JOIN c` joins c to both. */
function joinedFromLeft(left: Syntax.Source, right: Syntax.Source): Syntax.Source {
  return right.kind === "join" ? { ...right, left: joinedFromLeft(left, right.left) } : crossJoin(left, right);
}

/** The inner joins, with each ON that names a later table moved to the last of them. */
function withLateConditions(source: Syntax.Source): Syntax.Source {
  const joins: Syntax.Join[] = [];
  for (let part = source; part.kind === "join"; part = part.left) joins.push(part);
  if (joins.length < 2 || joins.some(({ type }) => type !== "INNER" && type !== "CROSS")) return source;
  const later = new Set<string>();
  const late = joins.filter(({ on, right }) => {
    const isLate = findParts(on, isColumn).some(({ qualifiers }) =>
      later.has(qualifiers.at(-1)?.text.toLowerCase() ?? ""),
    );
    const name = right.kind === "join" ? null : (right.alias ?? (right.kind === "table" ? right.table.name : null));
    if (name) later.add(name.text.toLowerCase());
    return isLate;
  });
  if (late.length === 0 || joins[0]!.natural || joins[0]!.using.length > 0) return source;
  const last = joins.reduceRight(
    (left, join) => ({ ...join, left, on: late.includes(join) ? null : join.on }),
    joins.at(-1)!.left,
  ) as Syntax.Join;
  return { ...last, on: allOf([last, ...late].flatMap(({ on }) => on ?? [])) };
}

export function readFrom(written: readonly Syntax.Source[], scope: Scope, target?: Syntax.Source): From[] {
  let sources = written;
  if (scope.rules.commaIsJoin && sources.some(({ kind }, position) => position > 0 && kind === "join"))
    sources = [sources.reduce(joinedFromLeft)];
  // A database without LATERAL can stand in for it only in a join.
  else if (sources.some((source, position) => position > 0 && source.kind === "derived" && source.lateral))
    sources = [sources.reduce(crossJoin)];
  if (scope.rules.commaIsJoin) sources = sources.map(withLateConditions);
  const parts: From[] = [];
  for (const source of sources) parts.push(readSource(source, parts, scope, target));
  show(parts, scope);
  return parts;
}
