import { checkArity, checkCall, checkUnary } from "../sql/arguments.js";
import { AS_BUNDLE } from "../sql/builders/coerce.js";
import type { Columns } from "../sql/builders/statements/source.js";
import type { Input, NEEDED, Output, SOURCE } from "../sql/builders/typing.js";
import { ArgumentError } from "../sql/errors.js";
import type { BundleNode } from "../sql/nodes/index.js";
import { Table } from "../sql/schema/table.js";
import { describe } from "../sql/values.js";
import { configure } from "./mapping/configure.js";
import { startClassBody } from "./mapping/declaration.js";
import { type MappedClass, mapperOf, TABLE, VERSION } from "./mapping/mapper.js";
import { toVersionColumn } from "./mapping/version.js";
import { initialize, trapsFor } from "./objects/attributes.js";
import { toJson, toLogged } from "./objects/show.js";
import { stateOf } from "./objects/state.js";
import { Target } from "./objects/target.js";
import type { Entity } from "./typing.js";

type ColumnValues<Shape> = { readonly [K in keyof Shape]?: Input<Shape[K]> | undefined };
type Attributes<Shape> = { -readonly [K in keyof Shape]: Output<Shape[K]> };
type RelatedValues<T, Shape> = {
  readonly [
    K in keyof T as K extends keyof Shape ? never : NonNullable<T[K]> extends Entity | readonly Entity[] ? K : never
  ]?: T[K] | undefined;
};

/** What `Model(table)` gives: a class to extend, which can stand wherever its table can. */
export interface ModelClass<Shape, Name extends string, Needed extends PropertyKey> {
  /** A new object, in no session yet. A column that is left out gets its default at the flush. */
  new (values?: ColumnValues<Shape>): Attributes<Shape> & Entity;
  /** The table's columns, by key. */
  readonly c: Columns<Shape, Name>;
  /**
   * Like `new`, and its type knows the relationships that the class declares.
   * @example User.create({ name: "fay", addresses: [new Address({ email_address: "fay@example.com" })] })
   */
  create<T>(this: new () => T, values?: NoInfer<ColumnValues<Shape> & RelatedValues<T, Shape>>): T;
  readonly [SOURCE]: { shape: Shape & object; name: Name; outer: never };
  readonly [NEEDED]: Needed;
}

export interface ModelOptions<Shape = Record<string, unknown>> {
  /** An integer column that each UPDATE raises. A write to a row that has another version throws `StaleDataError`. */
  readonly version?: keyof Shape & string;
}

class Mapped extends Target {
  constructor(values?: unknown) {
    const mapper = configure(mapperOf(new.target as unknown as MappedClass));
    if (arguments.length > 1) checkArity(`new ${mapper.name}`, arguments, 1);
    super(mapper, trapsFor(mapper));
    if (values !== undefined) initialize(Target.stateOf(this, mapper), values);
    return Target.objectOf(this) as this;
  }

  static create(values?: unknown): object {
    checkUnary("create", arguments);
    return new this(values);
  }

  static get [AS_BUNDLE](): BundleNode {
    return mapperOf(this as unknown as MappedClass).bundle;
  }

  toJSON(): Record<string, unknown> {
    return toJson(stateOf(this));
  }

  [Symbol.for("nodejs.util.inspect.custom")](): object {
    const state = stateOf(this);
    return state ? toLogged(state) : this;
  }
}

/**
 * The base of a class whose objects are rows of `table`. Each column becomes an attribute.
 * @example
 * class User extends Model(users) {
 *   static addresses = relationship(() => Address, { backPopulates: "user" });
 *   declare addresses: Address[];
 * }
 */
export function Model<Shape, Name extends string, Needed extends PropertyKey>(
  table: Table<Shape, Name, Needed>,
  options?: ModelOptions<NoInfer<Shape>>,
): ModelClass<Shape, Name, Needed> {
  checkCall<ModelOptions>("Model", arguments, 1, { version: "string" });
  if (!(table instanceof Table))
    throw new ArgumentError(`Model() takes a table from metadata.table(), not ${describe(table)}.`);
  const { node } = table;
  if (node.primaryKey.length === 0) {
    throw new ArgumentError(
      `"${node.name}" has no primary key to tell its objects apart. Add primaryKey() to a column.`,
    );
  }
  class Base extends Mapped {
    static readonly [TABLE] = node;
    static readonly [VERSION] = toVersionColumn(node, options?.version);

    static get c(): unknown {
      // A class that is used only through its columns must still claim its relationships.
      mapperOf(this);
      return table.c;
    }
  }
  Object.defineProperty(Base, "name", { value: node.name });
  // Otherwise assigning a column of this name would replace the object's prototype.
  if (Object.hasOwn(table.c, "__proto__")) Object.defineProperty(Base.prototype, "__proto__", { writable: true });
  startClassBody(node);
  return Base as unknown as ModelClass<Shape, Name, Needed>;
}
