import { checkArity, checkCall, type OptionKinds } from "../arguments.js";
import { expressionOf } from "../builders/coerce.js";
import { Construct } from "../builders/construct.js";
import type { Expression } from "../builders/expressions/expression.js";
import type { AnyExpression, Input, SPEC } from "../builders/typing.js";
import { ArgumentError } from "../errors.js";
import { bindAs } from "../nodes/binds.js";
import type { ClientDefault, ColumnDefinition, ForeignKeyOptions, SchemaExpression } from "../nodes/index.js";
import { optionalType } from "../types/spec-type.js";
import { isInteger, type SqlType } from "../types/sql-type.js";
import { checkName, describe } from "../values.js";
import { type ByDatabase, schemaExpression, spellingsIn, type SqlFor } from "./variants.js";

/** A column as `"table.column"` or `"schema.table.column"`, or a function that gives it.
 * The function is typed as giving nothing, which lets a table refer to itself without a circular type. */
export type ColumnTarget = string | AnyExpression | (() => void);

/** Gets the table's columns by key. Their types are not known while the table is being declared. */
type Generator = (c: Readonly<Record<string, Expression>>) => AnyExpression | SqlFor<AnyExpression>;

/** @internal */
export interface ColumnSettings {
  readonly type: SqlType;
  readonly name?: string;
  readonly primaryKey?: boolean;
  readonly autoIncrement?: boolean;
  readonly notNull?: boolean;
  readonly unique?: boolean;
  readonly index?: boolean;
  readonly references?: { readonly target: ColumnTarget; readonly options: ForeignKeyOptions };
  readonly default?: ClientDefault;
  readonly onUpdate?: ClientDefault;
  readonly primaryKeyName?: string;
  readonly serverDefault?: SchemaExpression;
  readonly generatedAs?: { readonly expression: Generator; readonly stored: boolean | null };
  readonly identity?: ColumnDefinition["identity"];
  readonly collation?: ColumnDefinition["collation"];
  readonly declaredAs?: ColumnDefinition["declaredAs"];
  readonly touchedOnUpdate?: boolean;
  readonly serverComputed?: boolean;
}

type DefaultFor<T> = Input<T> | null | (() => Input<T> | null) | AnyExpression;

const ACTIONS = ["CASCADE", "SET NULL", "SET DEFAULT", "RESTRICT", "NO ACTION"];

/** @internal */
export const FOREIGN_KEY_OPTIONS: OptionKinds<ForeignKeyOptions> = {
  name: "string",
  onDelete: "any",
  onUpdate: "any",
  deferrable: "boolean",
  initially: "any",
};

/** @internal */
export function checkTarget(target: unknown, method: string): void {
  if (typeof target === "string" || typeof target === "function" || target instanceof Construct) return;
  throw new ArgumentError(
    `${method}() refers to a column, or to one named as "table.column", not to ${describe(target)}.`,
  );
}

/** @internal These words go into DDL as they are, so nothing else may pass. */
export function checkForeignKeyOptions(options: ForeignKeyOptions): ForeignKeyOptions {
  const choices = { onDelete: ACTIONS, onUpdate: ACTIONS, initially: ["DEFERRED", "IMMEDIATE"] };
  for (const [option, words] of Object.entries(choices)) {
    const word = options[option as keyof typeof choices];
    if (word !== undefined && !words.includes(word)) {
      throw new ArgumentError(`${option} is one of ${words.map(describe).join(", ")}, not ${describe(word)}.`);
    }
  }
  if (options.name !== undefined) checkName(options.name, "A foreign key's name");
  return options;
}

/** A type, and what else a table says of a column. `T` is its JavaScript value, and `Traits` what its methods added. */
export class ColumnSpec<T = unknown, Traits extends string = string> {
  declare readonly [SPEC]: { value: T; traits: Traits };
  /** @internal */
  readonly settings: ColumnSettings;

  /** @internal */
  constructor(settings: ColumnSettings) {
    this.settings = settings;
  }

  /** Makes the column the primary key, or a part of it. The database numbers a lone integer key, unless told not to. */
  primaryKey<Auto extends boolean = true>(options?: {
    readonly autoIncrement?: Auto;
    /** The constraint's name. */
    readonly name?: string;
  }): ColumnSpec<T, Traits | "notNull" | "primaryKey" | (Auto extends false ? "given" : never)> {
    checkCall("primaryKey", arguments, 0, { autoIncrement: "boolean", name: "string" });
    const { autoIncrement, name: primaryKeyName } = options ?? {};
    return new ColumnSpec({ ...this.settings, primaryKey: true, notNull: true, autoIncrement, primaryKeyName });
  }

  /** Forbids NULL, in the database and in the row's type. */
  notNull(): ColumnSpec<T, Traits | "notNull"> {
    checkArity("notNull", arguments, 0);
    return new ColumnSpec({ ...this.settings, notNull: true });
  }

  /** Forbids two rows with the same value. */
  unique(): ColumnSpec<T, Traits> {
    checkArity("unique", arguments, 0);
    return new ColumnSpec({ ...this.settings, unique: true });
  }

  /** Adds an index named `ix_<table>_<column>`. */
  index(): ColumnSpec<T, Traits> {
    checkArity("index", arguments, 0);
    return new ColumnSpec({ ...this.settings, index: true });
  }

  /**
   * The column's name in the database, where that differs from its key in JavaScript.
   * @example teamId: t.integer().named("team_id")
   */
  named(name: string): ColumnSpec<T, Traits> {
    checkArity("named", arguments, 1);
    return new ColumnSpec({ ...this.settings, name: checkName(name, "A column's name") });
  }

  /**
   * Adds a foreign key, from which joins also take their ON clause.
   * @example t.integer().references("team.id", { onDelete: "CASCADE" })
   */
  references(target: ColumnTarget, options: ForeignKeyOptions = {}): ColumnSpec<T, Traits | "given"> {
    checkCall("references", arguments, 1, FOREIGN_KEY_OPTIONS);
    checkTarget(target, "references");
    return new ColumnSpec({ ...this.settings, references: { target, options: checkForeignKeyOptions(options) } });
  }

  /**
   * What Aludel inserts where a row lacks the key: a value, a function that is called for each row, or SQL.
   * @example t.uuid().default(() => crypto.randomUUID())
   */
  default(value: DefaultFor<T>): ColumnSpec<T, Traits | "default"> {
    checkArity("default", arguments, 1);
    return new ColumnSpec({ ...this.settings, default: clientDefault(this.settings.type, value) });
  }

  /**
   * The DEFAULT in CREATE TABLE, which the database applies whoever inserts.
   * @example t.dateTime().serverDefault(func.now())
   */
  serverDefault(value: Input<T> | AnyExpression | SqlFor<Input<T> | AnyExpression>): ColumnSpec<T, Traits | "default"> {
    checkArity("serverDefault", arguments, 1);
    const serverDefault = schemaExpression(value, (each) =>
      each instanceof Construct ? expressionOf(each) : bindAs("param", this.settings.type, each),
    );
    return new ColumnSpec({ ...this.settings, serverDefault });
  }

  /**
   * A column that the database computes from the others of its row. No INSERT or UPDATE can name it.
   * @example area: t.integer().generatedAs((c) => c.side.mul(c.side), { stored: true })
   */
  generatedAs(
    expression: Generator,
    options?: { readonly stored?: boolean },
  ): ColumnSpec<T, Traits | "default" | "generated"> {
    checkCall("generatedAs", arguments, 1, { stored: "boolean" });
    if (typeof expression !== "function")
      throw new ArgumentError(`generatedAs() takes a function of the table's columns, not ${describe(expression)}.`);
    const generatedAs = { expression, stored: options?.stored ?? null };
    return new ColumnSpec({ ...this.settings, generatedAs, serverComputed: true });
  }

  /** Numbers the column as the SQL standard does, and never uses a number twice. With `always`, the database refuses a value. */
  identity(options?: { readonly always?: boolean }): ColumnSpec<T, Traits | "notNull" | "default"> {
    checkCall("identity", arguments, 0, { always: "boolean" });
    if (!isInteger(this.settings.type)) throw new ArgumentError("identity() is for integer columns.");
    return new ColumnSpec({ ...this.settings, identity: options?.always ? "always" : "default", notNull: true });
  }

  /**
   * How the column's text is compared. "NOCASE" ignores case and "BINARY" goes by code point, each under the
   * database's own name. Any other name is written as it is.
   * @example t.string(80).collate({ mysql: "utf8mb4_sv_0900_ai_ci", postgresql: "sv-x-icu" })
   */
  collate(collation: string | ByDatabase<string>): ColumnSpec<T, Traits> {
    checkArity("collate", arguments, 1);
    const given = typeof collation === "string" ? { otherwise: collation } : collation;
    const spellings = spellingsIn(given, "collate");
    const otherwise = given.otherwise === undefined ? null : checkName(given.otherwise, "A collation");
    return new ColumnSpec({ ...this.settings, collation: { spellings, otherwise } });
  }

  /**
   * The column's type in CREATE TABLE, in some databases' own words. The others get `otherwise`, or the column's type,
   * and with `unsigned` a check against negative numbers. Values are read and written as before.
   * @example t.integer().declaredAs({ mysql: "int unsigned", otherwise: t.bigInteger(), unsigned: true })
   */
  declaredAs(types: ByDatabase<ColumnSpec> & { readonly unsigned?: boolean }): ColumnSpec<T, Traits> {
    checkArity("declaredAs", arguments, 1);
    const spellings = spellingsIn(types, "declaredAs", ["otherwise", "unsigned"]);
    const otherwise = optionalType(types.otherwise, "declaredAs");
    return new ColumnSpec({
      ...this.settings,
      declaredAs: { spellings, otherwise, unsigned: types.unsigned === true },
    });
  }

  /** Has MySQL and MariaDB set the column to the current time in each UPDATE. Elsewhere, use `onUpdate`. */
  touchedOnUpdate(): ColumnSpec<T, Traits | "default"> {
    checkArity("touchedOnUpdate", arguments, 0);
    return new ColumnSpec({ ...this.settings, touchedOnUpdate: true, serverComputed: true });
  }

  /**
   * Says that the database sets the column by itself, as it does a generated one or through a trigger. A session then
   * reads it back after each INSERT and UPDATE. It adds nothing to CREATE TABLE.
   * @example area: t.integer().serverComputed()
   */
  serverComputed(): ColumnSpec<T, Traits | "default"> {
    checkArity("serverComputed", arguments, 0);
    return new ColumnSpec({ ...this.settings, serverComputed: true });
  }

  /** What Aludel sets in every UPDATE that does not set this column itself. It takes what `default` takes. */
  onUpdate(value: DefaultFor<T>): ColumnSpec<T, Traits> {
    checkArity("onUpdate", arguments, 1);
    return new ColumnSpec({ ...this.settings, onUpdate: clientDefault(this.settings.type, value) });
  }
}

function clientDefault(type: SqlType, value: unknown): ClientDefault {
  if (value instanceof Construct) return { kind: "sql", expression: expressionOf(value) };
  if (typeof value === "function") return { kind: "function", generate: value as () => unknown };
  bindAs("param", type, value);
  return { kind: "function", generate: () => value };
}
