// What goes into a table's `indexes` and `constraints` options.
import { checkCall, checkOptions, type OptionKinds } from "../arguments.js";
import { toExpression } from "../builders/coerce.js";
import type { AnyExpression, Condition } from "../builders/typing.js";
import { ArgumentError } from "../errors.js";
import type { ForeignKeyOptions } from "../nodes/index.js";
import { checkName, isPlainObject } from "../values.js";
import { checkForeignKeyOptions, checkTarget, type ColumnTarget, FOREIGN_KEY_OPTIONS } from "./column-spec.js";
import { SqlFor } from "./variants.js";

export interface IndexOptions {
  readonly unique?: boolean;
  /** Indexes only the rows where this holds. */
  readonly where?: Condition | SqlFor<Condition>;
  /** Columns that the index holds besides its keys, on PostgreSQL and SQL Server. */
  readonly include?: readonly IndexKey[];
  /** PostgreSQL's index method, such as `"gin"`. */
  readonly using?: string;
}

/** A column by key or as a column, or an expression. */
export type IndexKey = string | AnyExpression | SqlFor<string | AnyExpression>;

/** An index, for a table's `indexes` option and for `createIndex`. */
export interface Index extends IndexOptions {
  readonly name: string;
  readonly columns: readonly IndexKey[];
}

interface Named {
  readonly name?: string;
}

interface UniqueOptions extends Named {
  /** Makes the constraint deferrable, on PostgreSQL and Oracle. `"DEFERRED"` checks it at COMMIT. */
  readonly initially?: ForeignKeyOptions["initially"];
}

/** A rule on a table's rows, for its `constraints` option. */
export type Constraint =
  | (UniqueOptions & { readonly kind: "unique" | "primaryKey"; readonly columns: readonly IndexKey[] })
  | (Named & { readonly kind: "check"; readonly condition: Condition | string | SqlFor<Condition> })
  | (ForeignKeyOptions & {
      readonly kind: "foreignKey";
      readonly columns: readonly IndexKey[];
      readonly targets: readonly ColumnTarget[];
    });

/** @internal */
export const INDEX_OPTIONS: OptionKinds<IndexOptions> = {
  unique: "boolean",
  where: "any",
  using: "string",
  include: "any",
};
const NAME_OPTION: OptionKinds<Named> = { name: "string" };

function checkKeys(keys: readonly unknown[], method: string): void {
  for (const key of keys) if (typeof key !== "string" && !(key instanceof SqlFor)) toExpression(key, method);
}

function splitOptions<Options extends object>(
  rest: readonly unknown[],
  method: string,
  kinds: OptionKinds<Options>,
): [IndexKey[], Options | undefined] {
  const options = isPlainObject(rest.at(-1)) ? (rest.at(-1) as Options) : undefined;
  const columns = (options ? rest.slice(0, -1) : rest).flat() as IndexKey[];
  if (columns.length === 0) throw new ArgumentError(`${method}() needs at least one column.`);
  checkKeys(columns, method);
  checkOptions(method, options, kinds);
  return [columns, options];
}

/**
 * An index on columns or expressions.
 * @example metadata.table("order", columns, { indexes: [index("ix_order_user", "user_id", "placed_at")] })
 */
export function index(name: string, ...columns: readonly IndexKey[] | [...IndexKey[], IndexOptions]): Index {
  const [keys, options] = splitOptions<IndexOptions>(columns, "index", INDEX_OPTIONS);
  return { ...options, name: checkName(name, "An index's name"), columns: keys };
}

/**
 * Forbids two rows that agree on all these columns.
 * @example unique("team_id", "name", { name: "one_name_a_team" })
 */
export function unique(...columns: readonly IndexKey[] | [...IndexKey[], UniqueOptions]): Constraint {
  const [keys, options] = splitOptions<UniqueOptions>(columns, "unique", { ...NAME_OPTION, initially: "any" });
  checkForeignKeyOptions({ initially: options?.initially });
  return { ...options, kind: "unique", columns: keys };
}

/** A primary key whose columns are in another order than the table's. */
export function primaryKey(...columns: readonly IndexKey[] | [...IndexKey[], Named]): Constraint {
  const [keys, options] = splitOptions<Named>(columns, "primaryKey", NAME_OPTION);
  return { ...options, kind: "primaryKey", columns: keys };
}

/**
 * Forbids rows where a condition is false.
 * @example metadata.table("item", columns, (c) => ({ constraints: [check(c.quantity.gt(0))] }))
 */
export function check(condition: Condition | string | SqlFor<Condition>, options?: Named): Constraint {
  checkCall("check", arguments, 1, NAME_OPTION);
  if (condition === undefined) throw new ArgumentError("check() takes a condition, not undefined.");
  return { ...options, kind: "check", condition };
}

/**
 * A foreign key of several columns.
 * @example foreignKey(["order_id", "line"], ["order_line.order_id", "order_line.line"], { onDelete: "CASCADE" })
 */
export function foreignKey(
  columns: readonly IndexKey[],
  targets: readonly ColumnTarget[],
  options: ForeignKeyOptions = {},
): Constraint {
  checkCall("foreignKey", arguments, 2, FOREIGN_KEY_OPTIONS);
  if (!Array.isArray(columns) || !Array.isArray(targets) || columns.length === 0 || columns.length !== targets.length) {
    throw new ArgumentError("foreignKey() takes a list of columns, and a list of as many columns that they refer to.");
  }
  checkKeys(columns, "foreignKey");
  for (const target of targets) checkTarget(target, "foreignKey");
  return { ...checkForeignKeyOptions(options), kind: "foreignKey", columns, targets };
}
