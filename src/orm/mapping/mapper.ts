import type { BundleNode, ColumnDefinition, ColumnNode, TableNode } from "../../sql/nodes/index.js";
import { type ColumnAccess, columnAccess } from "./column-access.js";
import { type Declaration, declarationOf } from "./declaration.js";
import { comparesExactly } from "./key-types.js";
import type { Link, Property, Side } from "./properties.js";
import { positionOf } from "./references.js";

/** The key under which a class made by `Model` keeps its table. */
export const TABLE: unique symbol = Symbol("table");

/** The key under which it keeps its version column, or null. */
export const VERSION: unique symbol = Symbol("version");

export type MappedClass = (new () => object) & { readonly [TABLE]: TableNode; readonly [VERSION]: ColumnNode | null };

/** MySQL's ON UPDATE can be declared as a part of the default's text. */
function isComputed({ serverComputed, serverDefault }: ColumnDefinition): boolean {
  return serverComputed || (serverDefault?.kind === "text" && /\bon\s+update\b/i.test(serverDefault.parts.join("")));
}

/** What is known of one mapped class. Columns go by their position in the table. */
export class Mapper {
  readonly type: MappedClass;
  readonly name: string;
  readonly table: TableNode;
  readonly bundle: BundleNode;
  readonly columns: readonly ColumnDefinition[];
  readonly keys: readonly string[];
  readonly access: ColumnAccess;
  readonly positions: ReadonlyMap<string | symbol, number>;
  readonly primaryKey: readonly number[];
  /** False where the database may find a row by a key that differs from its own, as in case. */
  readonly hasExactKey: boolean;
  /** The columns that the database may set in any INSERT or UPDATE. */
  readonly computed: readonly number[];
  /** The position of the column that counts the row's updates, or null. */
  readonly version: number | null;
  /** Empty until the mapper is configured. */
  readonly properties = new Map<string | symbol, Property>();
  /** The foreign keys of this class that some relationship follows, from either end. */
  links: readonly Link[] = [];
  /** This class's ends of many-to-many relationships. */
  readonly sides: Side[] = [];
  configured = false;
  /** The handler of its objects' proxies. */
  traps: ProxyHandler<object> | null = null;

  constructor(type: MappedClass) {
    const table = type[TABLE];
    this.type = type;
    this.name = typeof type.name === "string" && type.name !== "" ? type.name : table.name;
    this.table = table;
    this.bundle = { kind: "bundle", owner: this, source: table, columns: table.columns };
    this.columns = table.columns.map((column) => column.definition!);
    this.keys = table.columns.map((column) => column.key);
    this.access = columnAccess(this.keys);
    this.positions = new Map(this.keys.map((key, position) => [key, position]));
    this.primaryKey = table.primaryKey.map(positionOf);
    this.computed = this.columns.filter(isComputed).map(positionOf);
    this.version = type[VERSION] && table.columns.indexOf(type[VERSION]);
    this.hasExactKey = table.primaryKey.every((column) => comparesExactly(column, column));
  }

  /** The relationships among the class's static fields so far, which learn here whose they are. */
  declarations(): Map<string, Declaration> {
    const found = new Map<string, Declaration>();
    for (let type = this.type; TABLE in type; type = Object.getPrototypeOf(type)) {
      for (const key of Object.keys(type)) {
        const declaration = declarationOf(Object.getOwnPropertyDescriptor(type, key)!.value);
        if (!declaration || found.has(key)) continue;
        found.set(key, declaration);
        if (declaration.name !== null) continue;
        declaration.name = `${this.name}.${key}`;
        declaration.table = this.table;
      }
    }
    return found;
  }
}

const mappers = new WeakMap<object, Mapper>();

export function isMappedClass(value: unknown): value is MappedClass {
  return typeof value === "function" && TABLE in value;
}

/** It may not be configured yet, because the classes that it refers to may not exist. */
export function mapperOf(type: MappedClass): Mapper {
  let mapper = mappers.get(type);
  if (!mapper) mappers.set(type, (mapper = new Mapper(type)));
  if (!mapper.configured) mapper.declarations();
  return mapper;
}
