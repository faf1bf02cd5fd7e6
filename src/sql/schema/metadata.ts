import { checkArity } from "../arguments.js";
import type { Query } from "../builders/statements/query.js";
import type { Columns } from "../builders/statements/source.js";
import type { SPEC } from "../builders/typing.js";
import { ArgumentError } from "../errors.js";
import type { TableNode } from "../nodes/index.js";
import { describe, isPlainObject } from "../values.js";
import type { ColumnSpec } from "./column-spec.js";
import { completeTable, declareColumns, type TableOptions } from "./declare-table.js";
import { declareView, type ViewOptions } from "./declare-view.js";
import { qualifiedName, sortByDependency } from "./foreign-keys.js";
import { CREATE_ALL, DROP_ALL, REFLECT, type SchemaHost } from "./schema-host.js";
import { Table } from "./table.js";
import type { SqlFor } from "./variants.js";

type Specs = Readonly<Record<string, ColumnSpec>>;
type Traits<Spec extends ColumnSpec> = Spec[typeof SPEC]["traits"];
type KeysWith<S extends Specs, Trait> = { [K in keyof S]: Trait extends Traits<S[K]> ? K : never }[keyof S];

type ShapeOfSpecs<S extends Specs> = {
  -readonly [K in keyof S]: S[K][typeof SPEC]["value"] | ("notNull" extends Traits<S[K]> ? never : null);
} & {};

/** The lone integer primary key, which the database numbers. */
type Numbered<S extends Specs, Key extends keyof S = KeysWith<S, "primaryKey">, All = Key> = Key extends unknown
  ? [All] extends [Key]
    ? S[Key][typeof SPEC]["value"] extends number | bigint
      ? Exclude<Key, KeysWith<S, "given">>
      : never
    : never
  : never;

type ViewQuery<Shape, First> = Query<Shape, First> | SqlFor<Query<Shape, First>>;

type NeededKeys<S extends Specs> = Exclude<KeysWith<S, "notNull">, KeysWith<S, "default"> | Numbered<S>>;

/**
 * A collection of tables that may refer to one another.
 * @example
 * const metadata = new MetaData();
 * const users = metadata.table("user_account", { id: t.integer().primaryKey(), name: t.string(30).notNull() });
 */
export class MetaData {
  /** The tables and views by name, or by `schema.name` where they have a schema. */
  readonly tables = new Map<string, Table<Record<string, unknown>, string, never>>();

  constructor() {
    checkArity("new MetaData", arguments, 0, " A schema is an option of each table.");
  }

  /** Declares a table. Where an index or a check needs the columns, give the options as a function of them. */
  table<Name extends string, S extends Specs>(
    name: Name,
    columns: S,
    options:
      | TableOptions<keyof S & string>
      | ((c: Columns<ShapeOfSpecs<S>, Name>) => TableOptions<keyof S & string>) = {},
  ): Table<ShapeOfSpecs<S>, Name, NeededKeys<S>, KeysWith<S, "generated"> & string> {
    checkArity("metadata.table", arguments, 3);
    const draft = declareColumns(name, columns);
    const table = new Table<ShapeOfSpecs<S>, Name, NeededKeys<S>, KeysWith<S, "generated"> & string>(draft.table);
    completeTable(
      draft,
      columns,
      typeof options === "function" ? options(table.c) : options,
      (key) => this.tables.get(key)?.node,
    );
    return add(this, table);
  }

  /**
   * Declares a view, which `createAll` makes after the tables. It has its query's columns, unless they are given.
   * @example const adults = metadata.view("adult", select(users.c.id, users.c.name).where(users.c.age.gte(18)));
   */
  view<Name extends string, Shape, First>(
    name: Name,
    query: ViewQuery<Shape, First>,
    options?: ViewOptions | ((c: Columns<Shape, Name>) => ViewOptions),
  ): Table<Shape, Name, never>;
  view<Name extends string, S extends Specs, Shape, First>(
    name: Name,
    columns: S,
    query: ViewQuery<Shape, First>,
    options?: ViewOptions | ((c: Columns<ShapeOfSpecs<S>, Name>) => ViewOptions),
  ): Table<ShapeOfSpecs<S>, Name, never>;
  view(name: string, ...rest: readonly unknown[]): Table {
    const columns = isPlainObject(rest[0]) ? (rest[0] as Specs) : null;
    checkArity("metadata.view", arguments, columns ? 4 : 3);
    const [query, options] = columns ? rest.slice(1) : rest;
    return add(this, new Table(declareView(name, columns, query, options as ViewOptions | undefined)));
  }

  /** The tables, each after those that it refers to. */
  get sortedTables(): Table<Record<string, unknown>, string, never>[] {
    const { sorted } = sortByDependency([...this.tables.values()].map((table) => table.node));
    return sorted.map((node) => this.tables.get(qualifiedName(node))!);
  }

  /** Creates the types, tables and views that the database lacks, with their indexes, in dependency order. */
  async createAll(engineOrConnection: SchemaHost): Promise<void> {
    checkArity("createAll", arguments, 1);
    return checkHost(engineOrConnection, "createAll")[CREATE_ALL](this);
  }

  /** Drops the views, tables and types that the database has, dependants first. */
  async dropAll(engineOrConnection: SchemaHost): Promise<void> {
    checkArity("dropAll", arguments, 1);
    return checkHost(engineOrConnection, "dropAll")[DROP_ALL](this);
  }

  /** Adds the tables and views of a live database to `tables`. */
  async reflect(engineOrConnection: SchemaHost): Promise<void> {
    checkArity("reflect", arguments, 1);
    return checkHost(engineOrConnection, "reflect")[REFLECT](this);
  }
}

function add<T extends { readonly node: TableNode }>(metadata: MetaData, table: T): T {
  const key = qualifiedName(table.node);
  if (metadata.tables.has(key)) throw new ArgumentError(`This MetaData already has a table named ${describe(key)}.`);
  metadata.tables.set(key, table as never);
  return table;
}

function checkHost(host: SchemaHost | undefined, method: string): SchemaHost {
  if (host?.[CREATE_ALL] === undefined)
    throw new ArgumentError(`${method}() takes an engine or a connection, not ${describe(host)}.`);
  return host;
}
