// What follows the brackets of an aggregate or a window function.
import { unordered } from "../../rewrites/build.js";
import type { Aggregate, WindowDefinition, WindowOptions } from "../../sql/builders/expressions/call.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { defineWindow, named } from "../builders.js";
import type { Context } from "../context.js";
import { asTest, noteUntypedMember } from "../expressions/conversions.js";
import { type CallSite, rulesOf } from "../expressions/rules.js";
import { call, numberOf } from "../expressions/values.js";
import { withOrdering } from "../statements/queries/null-order.js";

/** The window with what it inherits from the named ones, or null where one of those is missing. */
function resolved(window: Syntax.Window, { context }: CallSite): Syntax.Window | null {
  let result = window;
  const seen = new Set<Syntax.Window>();
  for (let name = window.base; name;) {
    const base = context.window(name);
    if (!base || seen.has(base)) return null;
    seen.add(base);
    result = {
      ...result,
      partitionBy: base.partitionBy.length > 0 ? base.partitionBy : result.partitionBy,
      orderBy: result.orderBy.length > 0 ? result.orderBy : base.orderBy,
      frame: result.frame ?? base.frame,
    };
    name = base.base;
  }
  return result;
}

/** Undefined for a distance that is computed. */
function edgeOf({ side, offset }: Syntax.FrameBound, site: CallSite): unknown {
  if (side === "CURRENT ROW") return 0;
  if (!offset) return null;
  const precedes = side === "PRECEDING";
  const interval =
    offset.kind === "number" ? null : rulesOf(site).dates.readFrameOffset(offset, precedes, site.context);
  if (interval) return interval;
  const distance = numberOf(site.read(offset));
  return distance === null ? undefined : precedes ? 0 - distance : distance;
}

const oneOrList = <Item>(items: readonly Item[]): Item | readonly Item[] => (items.length === 1 ? items[0]! : items);

function windowOptions(written: Syntax.Window, site: CallSite): WindowOptions | null {
  const window = resolved(written, site);
  if (!window || window.frame?.exclude) return null;
  const { partitionBy, orderBy, frame } = window;
  const edges = frame ? [edgeOf(frame.from, site), edgeOf(frame.to, site)] : [];
  if (edges.includes(undefined)) return null;
  return {
    ...(partitionBy.length > 0 && { partitionBy: oneOrList(partitionBy.map((key) => site.read(key))) }),
    ...(orderBy.length > 0 && { orderBy: oneOrList(orderBy.map((key) => site.context.sortKey(key))) }),
    ...(frame && { [frame.unit.toLowerCase()]: edges }),
  };
}

/** The windows of each query's WINDOW clause, each built once. */
const DEFINED = new WeakMap<Context, Map<Syntax.Window, WindowDefinition>>();

export function forgetWindows(context: Context): void {
  DEFINED.delete(context);
}

/** The named window that an OVER refers to, with what the OVER adds. Null where it names none, or replaces a part. */
function sharedWindow(over: Syntax.Window, site: CallSite): WindowDefinition | null {
  const { context } = site;
  const base = over.base && context.window(over.base);
  if (!base) return null;
  const defined = DEFINED.get(context) ?? new Map<Syntax.Window, WindowDefinition>();
  if (!defined.has(base)) {
    const options = windowOptions(base, site);
    if (!options) return null;
    DEFINED.set(context, defined.set(base, named(defineWindow(options), over.base!.text)));
  }
  const window = defined.get(base)!;
  const whole = resolved(base, site)!;
  const reorders = over.orderBy.length > 0 && whole.orderBy.length > 0;
  if (over.partitionBy.length > 0 || reorders || (over.frame && whole.frame)) return null;
  const added = windowOptions({ ...over, base: null }, site);
  return added && (Object.keys(added).length > 0 ? window.extend(added) : window);
}

/** The aggregates whose result shows the order of the rows. */
export const COLLECTING: ReadonlySet<string> = new Set(["group_concat", "string_agg", "listagg", "array_agg"]);

type Argument = Expression | string | number | null;

/** With DISTINCT, PostgreSQL wants the key to be the very argument, down to its parameters. */
function innerSortKey(key: Syntax.Ordering, value: Argument | undefined, site: CallSite): Expression {
  const { at, context } = site;
  const [written] = at.args;
  if (!at.distinct || !written || !value || typeof value !== "object") return context.sortKey(key);
  const isConverted = value.node.kind === "cast" && written.kind !== "cast";
  if (!isConverted && context.textOf(written) === context.textOf(key.expression))
    return withOrdering(value, key, context.mayBeNull(value), context.reading.statements);
  const sorted = context.sortKey(key);
  if (unordered(sorted.node) !== value.node)
    context.note(
      key,
      "differs",
      "order of distinct values",
      "PostgreSQL sorts distinct values by their text only, and refuses another key.",
    );
  return sorted;
}

/** `func.name(…)` with the site's DISTINCT, ORDER BY, FILTER and OVER. Null where Aludel cannot say one of those. */
export function aggregate(site: CallSite, name: string, ...args: readonly Argument[]): Expression | null {
  const { distinct, orderBy, filter, over, keep, ignoreNulls } = site.at;
  if (keep || ignoreNulls) return null;
  const [first, ...rest] = args;
  if (first && name !== "count") noteUntypedMember(first as Expression, site);
  let result = call(name, ...(distinct && first ? [(first as Expression).distinct(), ...rest] : args)) as Aggregate;
  if (orderBy.length > 0) result = result.withinGroup(...orderBy.map((key) => innerSortKey(key, first, site)));
  else if (site.context.rowOrder?.length && !distinct && !over && COLLECTING.has(name))
    result = result.withinGroup(...site.context.rowOrder);
  if (filter) result = result.filter(asTest(site.read(filter), site));
  if (!over) return result;
  const shared = sharedWindow(over, site);
  if (shared) return result.over(shared);
  const options = windowOptions(over, site);
  return options && (Object.keys(options).length > 0 ? result.over(options) : result.over());
}
