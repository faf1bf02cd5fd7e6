// WITH.
import type { Cte } from "../../../sql/builders/statements/cte.js";
import type { Query } from "../../../sql/builders/statements/query.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { commented } from "../../builders.js";
import { Scope } from "../../names/scope.js";
import { freeName, isNamed } from "../../names/spelling.js";
import { Untranslatable } from "../../untranslatable.js";
import type { CteFinder, Placement, ReadCte, ReadQuery } from "../placement.js";
import { conjunctsOf, isQuery, walk } from "../syntax.js";
import { type Conversions, recursionTypes } from "./common-types.js";
import { withStepCount } from "./limited-recursion.js";
import { columnsOption, renamedColumns } from "./sources.js";

function readsTable(query: unknown, name: Syntax.Name, { translation, rules }: Scope): boolean {
  let found = false;
  walk(query, (part) => {
    if (part.kind === "table" && part.table.qualifiers.length === 0)
      found ||= isNamed(translation.spell(name), part.table.name, rules);
    return !found;
  });
  return found;
}

function nameFor(table: Syntax.CommonTable, { statement, translation }: Scope): string {
  const name = translation.spell(table.name);
  statement.commonTables.push(table);
  return freeName(translation.findings.isRenamed(table) ? `${name}_cte` : name, statement.cteNames);
}

function asCte(
  table: Syntax.CommonTable,
  name: string,
  { query, names: own }: ReadQuery,
  recursive: boolean,
  scope: Scope,
): ReadCte {
  const names = renamedColumns(own, table.columns, scope);
  if (recursive && names.includes(null))
    throw new Untranslatable(table.name, "*", "A recursive CTE needs the columns of its *. Give the table's schema.");
  const columns = columnsOption(names, table.columns);
  const options = { ...(recursive && { recursive }), ...(columns && { columns }) };
  const cte: Cte = recursive || columns ? query.cte(name, options) : query.cte(name);
  return { cte, names, isPartial: recursive };
}

/** The members of a run of unions, each with whether UNION ALL joins it to those before it. */
function unionMembers(query: Syntax.Query, isOutermost = true): { member: Syntax.Query; all: boolean }[] {
  const hasClauses = query.with !== null || query.limit !== null || query.orderBy.length > 0;
  if (query.kind !== "setOperation" || query.operator !== "UNION" || (hasClauses && !isOutermost))
    return [{ member: query, all: true }];
  const [first, ...others] = query.operands;
  return [...unionMembers(first!, false), ...others.map((member) => ({ member, all: query.all }))];
}

const MAX_STEPS = 1000;

/** A step that runs while a value is below a large constant may well be taken that often. */
function noteManySteps(step: Syntax.Query, scope: Scope): void {
  const isFar = (test: Syntax.Expression): boolean =>
    test.kind === "binary" &&
    test.operator.startsWith("<") &&
    test.right.kind === "number" &&
    Number(test.right.text) > MAX_STEPS;
  const bound = step.kind === "select" ? conjunctsOf(step.where).find(isFar) : undefined;
  const message = "By default, MySQL refuses a recursion of more than 1,000 steps, and MariaDB stops it there.";
  if (bound) scope.note(bound, "differs", "long recursion", message);
}

function recursiveCte(table: Syntax.CommonTable, query: Syntax.Query, placement: Placement, scope: Scope): ReadCte {
  const counted = withStepCount(table, query);
  if (counted) {
    const read = recursiveCte(counted, counted.query as Syntax.Query, placement, scope);
    return { ...read, names: read.names.slice(0, -1) };
  }
  const members = unionMembers(query);
  const steps = members.filter(({ member }) => readsTable(member, table.name, scope));
  const [first, ...others] = members.filter((each) => !steps.includes(each));
  if (!first || query.with)
    throw new Untranslatable(
      table.name,
      "recursion",
      "A recursive CTE must be a UNION of rows to start from and a step.",
    );
  const clause = query.limit ?? query.orderBy[0];
  if (clause)
    throw new Untranslatable(
      clause,
      "recursion",
      "Most databases take no ORDER BY or LIMIT in a recursive CTE. End it with WHERE.",
    );

  for (const { member } of steps) noteManySteps(member, scope);
  const { readQuery } = scope.statement;
  const name = nameFor(table, scope);
  function readMembers({ start: convert, step }: Conversions): { partial: ReadCte; added: Query[] } {
    const start = readQuery(first!.member, { ...placement, convert });
    const anchor = others.reduce((left: Query, { member, all }) => {
      const { query: right } = readQuery(member, { ...placement, convert });
      return all ? left.unionAll(right) : left.union(right);
    }, start.query);
    const partial = asCte(table, name, { query: anchor, names: start.names }, true, scope);
    const ctes: CteFinder = (written) =>
      isNamed(scope.translation.spell(table.name), written, scope.rules) ? partial : placement.ctes?.(written);
    return {
      partial,
      added: steps.map(({ member }) => readQuery(member, { ...placement, ctes, convert: step }).query),
    };
  }
  const plain = readMembers({});
  const conversions = recursionTypes(plain.partial.cte, plain.added, scope);
  const { partial, added } = conversions ? readMembers(conversions) : plain;
  const isAll = steps[0] === members[0] ? members[1]!.all : steps.every(({ all }) => all);
  return { ...partial, cte: isAll ? partial.cte.unionAll(...added) : partial.cte.union(...added), isPartial: false };
}

function readCte(table: Syntax.CommonTable, mayRecurse: boolean, placement: Placement, scope: Scope): ReadCte {
  const [clause] = table.opaqueClauses;
  if (clause) throw new Untranslatable(clause, "recursion", "Aludel has no counterpart for SEARCH and CYCLE.");
  if (!isQuery(table.query)) {
    if (table.columns.length > 0)
      throw new Untranslatable(table.name, "column list", "Name the columns in RETURNING instead.");
    const { write, names } = scope.statement.readWrite(table.query as Syntax.Write, placement);
    return { cte: write.cte(nameFor(table, scope)) as Cte, names, isPartial: false };
  }
  const query = table.query as Syntax.Query;
  if (mayRecurse && query.kind === "setOperation" && readsTable(query, table.name, scope))
    return recursiveCte(table, query, placement, scope);
  const read = scope.statement.readQuery(query, placement);
  return asCte(table, nameFor(table, scope), read, false, scope);
}

export interface WithClause {
  readonly placement: Placement;
  /** The CTEs that write and that nothing has read so far. They must run all the same. */
  readonly unreadWrites: () => Cte[];
}

/** The placement of a query or a write, with the CTEs of its WITH clause in view. A CTE that an earlier one names is read first. */
export function readWith(clause: Syntax.With, around: Placement): WithClause {
  const scope = new Scope(around);
  const { translation, rules } = scope;
  const mayRecurse = clause.recursive || rules.implicitRecursion;
  const read = new Map<Syntax.CommonTable, ReadCte | null>();
  const used = new Set<Syntax.CommonTable>();
  const positions = new Map(clause.tables.map(({ name }, position) => [name.text.toLowerCase(), position]));

  function define(position: number): ReadCte {
    const table = clause.tables[position]!;
    read.set(table, null);
    const ctes = finder(mayRecurse ? Infinity : position);
    const before = translation.comments.take(clause.tables[position - 1]?.end ?? clause.start, table.query.start);
    const result = readCte(
      table,
      mayRecurse,
      { statement: around.statement, outer: around.outer, role: "from", ctes },
      scope,
    );
    commented(result.cte, before);
    read.set(table, result);
    return result;
  }

  function finder(visible: number): CteFinder {
    return (name) => {
      const position = positions.get(name.text.toLowerCase()) ?? Infinity;
      const table = position < visible ? clause.tables[position] : undefined;
      // While a CTE is being read, its name means what it means outside.
      if (!table || read.get(table) === null || !isNamed(translation.spell(table.name), name, rules))
        return around.ctes?.(name);
      used.add(table);
      return read.get(table) ?? define(position);
    };
  }

  for (const [position, table] of clause.tables.entries()) if (!read.has(table)) define(position);
  return {
    placement: { ...around, ctes: finder(Infinity) },
    unreadWrites: () =>
      clause.tables.filter((table) => !used.has(table) && !isQuery(table.query)).map((table) => read.get(table)!.cte),
  };
}
