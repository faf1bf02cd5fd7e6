import { sourcesIn } from "../../../compiler/render/from-list.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { Delete } from "../../../sql/builders/statements/delete.js";
import type { Source } from "../../../sql/builders/statements/source.js";
import type { Update } from "../../../sql/builders/statements/update.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { deleteFrom, update } from "../../builders.js";
import { type Relation, relationOf } from "../../names/relation.js";
import { Scope } from "../../names/scope.js";
import { freeName } from "../../names/spelling.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Placement, ReadWrite } from "../placement.js";
import { type From, leafOf, readFrom, show } from "../queries/joins.js";
import { readCount } from "../queries/limits.js";
import { columnAt, selectRows } from "../queries/rows.js";
import { keepApart } from "../queries/sources.js";
import { conjunctsOf } from "../syntax.js";
import { type Assigned, cellsOf, readAssignments, withReturning } from "./target.js";

type Change = Syntax.Update | Syntax.Delete;

function tablesIn(source: Syntax.Source): Syntax.TableSource[] {
  if (source.kind === "join") return [...tablesIn(source.left), ...tablesIn(source.right)];
  return source.kind === "table" ? [source] : [];
}

/** Whether the source is more than tables and conditions, which is all that Aludel's UPDATE and DELETE take. */
function needsSubquery(source: Syntax.Source): boolean {
  if (source.kind !== "join")
    return source.kind === "opaque" || source.kind === "function" || (source.kind === "derived" && source.lateral);
  return (
    (source.type !== "INNER" && source.type !== "CROSS") || needsSubquery(source.left) || needsSubquery(source.right)
  );
}

function joinConditions(part: From): Expression[] {
  return part.kind === "leaf"
    ? []
    : [...joinConditions(part.left), ...joinConditions(part.right), ...(part.on ? [part.on] : [])];
}

/** The table among the sources that a name after UPDATE or DELETE stands for. */
function tableCalled(name: Syntax.Name, sources: readonly Syntax.Source[]): Syntax.TableSource | undefined {
  const tables = sources.flatMap(tablesIn);
  const isCalled = (other: Syntax.Name): boolean => other.text.toLowerCase() === name.text.toLowerCase();
  return (
    tables.find(({ alias, table }) => isCalled(alias ?? table.name)) ?? tables.find(({ table }) => isCalled(table.name))
  );
}

/** The table of a join whose columns MySQL's UPDATE sets. */
function assignedTable({ target, set }: Syntax.Update, { translation }: Scope): Syntax.TableSource {
  const owners = set
    .flatMap(({ columns }) => columns)
    .map(({ qualifiers, name }) => {
      if (qualifiers.length > 0) return tableCalled(qualifiers.at(-1)!, [target]);
      const hasIt = ({ table }: Syntax.TableSource): boolean | undefined =>
        translation.catalog
          .find(table)
          ?.node.columns.some((column) => column.name.toLowerCase() === name.text.toLowerCase());
      return tablesIn(target).find(hasIt);
    });
  if (owners[0] && owners.every((owner) => owner === owners[0])) return owners[0];
  throw new Untranslatable(set[0]!, "UPDATE", "Aludel updates one table at a time, and must know which that is.");
}

interface Changed {
  readonly target: Relation;
  readonly where: readonly Expression[];
  readonly assigned: readonly Assigned[];
}

/** The rows come from a subquery that has their primary key and their new values. */
function throughKey(
  from: readonly From[],
  { target, where, assigned }: Changed,
  at: Syntax.Span,
  scope: Scope,
): Changed {
  const table = target.table!;
  const { primaryKey } = table.node;
  if (primaryKey.length === 0)
    throw new Untranslatable(
      at,
      "join",
      `To change rows through this join, Aludel needs the primary key of ${table.name}.`,
    );
  const computed = assigned.filter(({ value }) => value.node.kind !== "bind");
  const taken = new Set(primaryKey.map(({ name }) => name.toLowerCase()));
  const items = [
    ...primaryKey.map(({ key }) => target.source!.c[key]!),
    ...computed.map(({ node, value }) => value.label(freeName(`new_${node.name}`, taken))),
  ];
  const source: Source = selectRows(items, { from, where, limit: null, order: [] }, scope).subquery();
  const own = relationOf(target.at, target.name, table, { table });
  show([leafOf(own)], scope);
  return {
    target: own,
    where: primaryKey.map(({ key }, position) => table.c[key]!.eq(columnAt(source, position))),
    assigned: assigned.map((each) =>
      computed.includes(each) ? { ...each, value: columnAt(source, primaryKey.length + computed.indexOf(each)) } : each,
    ),
  };
}

function readChanged(
  syntax: Change,
  sources: readonly Syntax.Source[],
  written: Syntax.TableSource,
  scope: Scope,
): Changed {
  if (syntax.or !== null && syntax.or !== "ABORT")
    throw new Untranslatable(syntax, syntax.or, `Aludel has ${syntax.or} only for an INSERT.`);
  const isIndirect = sources.some(needsSubquery);
  const from = readFrom(sources, scope, isIndirect ? undefined : written);
  const target = scope.relations.find(({ at }) => at === written)!;
  if (!target.table) throw new Untranslatable(written, "target", "Aludel writes only to a table.");
  if (!isIndirect) keepApart(target, scope);
  scope.clause = "where";
  const where = conjunctsOf(syntax.where).map((condition) => scope.condition(condition));
  const assigned = syntax.kind === "update" ? readAssignments(syntax.set, target, scope) : [];
  if (isIndirect) return throughKey(from, { target, where, assigned }, written, scope);
  const all = [...from.flatMap(joinConditions), ...where];
  // Aludel takes the other tables from the conditions and the values, and would leave out one that none of them names.
  const named = sourcesIn([...all, ...assigned.map(({ value }) => value)].map(({ node }) => node));
  const unnamed = scope.relations.find((each) => each !== target && !named.includes(each.source!.node));
  if (unnamed)
    throw new Untranslatable(unnamed.at, "join", "No condition names a column of this table together with its name.");
  return { target, where: all, assigned };
}

function narrowed<Write extends Update | Delete>(
  start: Write,
  { where }: Changed,
  syntax: Change,
  scope: Scope,
): Write {
  const { orderBy, limit } = syntax;
  if (limit && (limit.percent || limit.offset))
    throw new Untranslatable(limit, "limit", "Aludel limits a write to a plain number of rows.");
  let write: Update | Delete = where.length > 0 ? start.where(...where) : start;
  const count = readCount(limit?.count ?? null, scope);
  if (orderBy.length > 0) write = write.orderBy(...orderBy.map((ordering) => scope.sortKey(ordering)));
  return (count === null ? write : write.limit(count)) as Write;
}

function refuseCommonTable({ table }: Syntax.TableSource, { rules, placement }: Scope): void {
  if (rules.targetInFrom && placement.ctes?.(table.name))
    throw new Untranslatable(table, "target", "Aludel writes only to a table, not through a CTE.");
}

export function readUpdate(syntax: Syntax.Update, placement: Placement): ReadWrite {
  const scope = new Scope(placement);
  const { target, from } = syntax;
  const listed = target.kind === "table" && scope.rules.targetInFrom ? tableCalled(target.table.name, from) : undefined;
  const written = listed ?? (target.kind === "table" ? target : assignedTable(syntax, scope));
  refuseCommonTable(written, scope);
  const changed = readChanged(syntax, listed ? from : [target, ...from], written, scope);
  const write = narrowed<Update>(update(changed.target.table!), changed, syntax, scope).values(
    cellsOf(changed.assigned),
  );
  return withReturning(write, syntax, changed.target, "inserted", scope);
}

export function readDelete(syntax: Syntax.Delete, placement: Placement): ReadWrite {
  const scope = new Scope(placement);
  const { targets, from, using } = syntax;
  const [target, second] = targets;
  if (second) throw new Untranslatable(second, "DELETE", "Aludel deletes from one table at a time.");
  const listed = tableCalled(target!.table.name, from);
  refuseCommonTable(listed ?? target!, scope);
  const changed = readChanged(syntax, listed ? from : [target!, ...from, ...using], listed ?? target!, scope);
  return withReturning(
    narrowed<Delete>(deleteFrom(changed.target.table!), changed, syntax, scope),
    syntax,
    changed.target,
    "deleted",
    scope,
  );
}
