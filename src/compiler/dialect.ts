import type { BuiltInName } from "../sql/database-names.js";
import { nextId } from "../sql/identity.js";
import type { ValueCheck } from "./parameters.js";
import type { Rules, RuleDifferences } from "./rules.js";

/** `?`, `$1`, `:name`, `@name`, `%s` and `%(name)s`. */
export type ParamStyle = "qmark" | "dollar" | "named" | "at" | "format" | "pyformat";

export type DialectFamily = "default" | BuiltInName;

export interface DialectOptions {
  /** How placeholders are written. */
  readonly paramStyle?: ParamStyle;
  /** Whether placeholders carry their type, as in `$1::VARCHAR`. Only PostgreSQL and DuckDB have such casts. */
  readonly bindCasts?: boolean;
  /** Whether compiled statements may be reused. */
  readonly supportsStatementCache?: boolean;
}

/** One database's SQL. */
export interface Dialect extends Required<DialectOptions> {
  readonly name: string;
  /** The database's name as people write it, for messages. */
  readonly title: string;
  /** The built-in dialect that this one is, or was derived from. */
  readonly family: DialectFamily;
  /** @internal The family whose `compiles` renderers serve where this one has none. */
  readonly baseFamily?: DialectFamily;
  /** @internal Its part of a cache key. */
  readonly id: number;
  /** @internal */
  readonly rules: Rules;
  /** @internal What it asks of every value. */
  readonly valueCheck?: ValueCheck;
}

/** @internal */
export type DialectChanges = Partial<Omit<Dialect, "id" | "rules">>;

/** @internal A table of differences, or a function that makes one from the rules before it, to fall back on those. */
export type Differences = RuleDifferences | ((rules: Rules) => RuleDifferences);

function applied(rules: Rules, differences: Differences): Rules {
  const changed = typeof differences === "function" ? differences(rules) : differences;
  const tables = Object.entries(rules).map(([table, own]) => [table, { ...own, ...changed[table as keyof Rules] }]);
  return Object.fromEntries(tables);
}

/** @internal A dialect is its base and tables of differences, of which a later one wins. */
export function extendDialect(base: Dialect, changes: DialectChanges, ...differences: readonly Differences[]): Dialect {
  return {
    name: changes.name ?? base.name,
    title: changes.title ?? base.title,
    family: changes.family ?? base.family,
    baseFamily: changes.baseFamily ?? base.baseFamily,
    paramStyle: changes.paramStyle ?? base.paramStyle,
    bindCasts: changes.bindCasts ?? base.bindCasts,
    supportsStatementCache: changes.supportsStatementCache ?? base.supportsStatementCache,
    valueCheck: changes.valueCheck ?? base.valueCheck,
    id: nextId(),
    rules: differences.reduce(applied, base.rules),
  };
}
