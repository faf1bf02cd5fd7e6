// The types that follow a query. Nothing here exists at run time.

export declare const COLUMN: unique symbol;
export declare const FAMILY: unique symbol;
export declare const SOURCE: unique symbol;
export declare const RESULT: unique symbol;
export declare const SPEC: unique symbol;
export declare const ITEMS: unique symbol;
export declare const JOIN_TARGET: unique symbol;
export declare const GENERATED: unique symbol;
export declare const NEEDED: unique symbol;
declare const DECIMAL: unique symbol;

/** Marks a NUMERIC column: a `string` in rows, which also takes numbers as input. */
export type Decimal = string & { readonly [DECIMAL]: true };

/** What a row holds for an expression of type `T`. */
export type Output<T> = T extends Decimal ? string : T;

/** The plain values that can stand for a `T`. */
export type Input<T> = T extends Decimal ? string | number | bigint : T extends bigint ? bigint | number : T;

/** Expressions of one family can be compared. An untyped one is `never`, which fits everywhere. */
export type Family<T> = unknown extends T
  ? never
  : T extends null
    ? never
    : T extends number | bigint | Decimal
      ? "number"
      : T extends string | Date
        ? "text or date"
        : T extends boolean
          ? "boolean"
          : "other";

/** An expression whose values are of the family `F`. */
export interface ExpressionOf<F> {
  // A method, because those compare both ways: an untyped expression stands for any other, and any other for it.
  readonly [FAMILY]: { of(family: F): void };
}

/** Any expression. */
export interface AnyExpression {
  readonly [COLUMN]: { value: unknown; key: string; from: string };
}

/** Any table, alias, subquery, CTE or mapped class. */
export interface AnySource {
  readonly [SOURCE]: { shape: object; name: string; outer: string };
}

/** A bare NULL says as little about a column as no type does: a union or a recursion may add any values to it. */
export type IsUntyped<T> = unknown extends T ? true : [T, null] extends [null, T] ? true : false;

/** What can be compared with, or stored in, an expression of type `T`. */
export type Operand<T> = IsUntyped<T> extends true ? unknown : Input<T> | ExpressionOf<Family<T>>;

/** An expression that is true or false. */
export type Condition = ExpressionOf<"boolean">;

/** A condition, or a lambda that gives one. */
export type Criterion = Condition | (() => Condition);

/** An expression, or the name of a label or a column. */
export type SortKey = AnyExpression | string;

export type Selectable = AnyExpression | AnySource;

/** `null` where a `T` can be, as an untyped value can. */
export type NullIn<T> = null extends T ? null : never;

type Widen<V> = V extends string
  ? string
  : V extends number
    ? number
    : V extends boolean
      ? boolean
      : V extends bigint
        ? bigint
        : V;

/** The type of an expression's values, or of a plain value. */
export type ValueOf<V> = V extends AnyExpression ? V[typeof COLUMN]["value"] : Widen<V>;

/** The names of the sources that an expression reads, by which an outer join makes it nullable. */
export type FromOf<V> = V extends AnyExpression ? V[typeof COLUMN]["from"] : never;

export type NameOf<S> = S extends AnySource
  ? S[typeof SOURCE]["name"]
  : S extends { readonly [JOIN_TARGET]: infer Name extends string }
    ? Name
    : never;

export type OuterOf<S> = S extends AnySource ? S[typeof SOURCE]["outer"] : never;

export type Simplify<T> = { [K in keyof T]: T[K] } & {};

type NullIfOuter<From, Outer> = [Extract<From, Outer>] extends [never] ? never : null;

type ItemShape<Item, Outer> = Item extends AnyExpression
  ? { [K in Item[typeof COLUMN]["key"]]: ValueOf<Item> | NullIfOuter<FromOf<Item>, Outer> }
  : Item extends { readonly [SOURCE]: { shape: infer Shape } }
    ? { [K in keyof Shape]: Shape[K] | NullIfOuter<NameOf<Item>, Outer> }
    : never;

type FreeKey<Stem extends string, Taken, Tried extends unknown[] = [0]> = `${Stem}_${Tried["length"]}` extends Taken
  ? FreeKey<Stem, Taken, [...Tried, 0]>
  : `${Stem}_${Tried["length"]}`;

type UniqueKey<K, Taken> = string extends Taken
  ? K
  : K extends Taken & string
    ? FreeKey<K extends `${infer Stem}_1` ? Stem : K, Taken>
    : K;

type Append<Shape, More> = [keyof Shape & keyof More] extends [never]
  ? Shape & More
  : Shape & { [K in keyof More as UniqueKey<K, keyof Shape>]: More[K] };

/** The columns of a select list by key. A repeated key is numbered, as it is at run time. */
export type ShapeOf<Items extends readonly unknown[], Outer = never, Shape = unknown> = Items extends readonly [
  infer Item,
  ...infer Rest,
]
  ? ShapeOf<Rest, Outer, Append<Shape, ItemShape<Item, Outer>>>
  : Items extends readonly []
    ? Simplify<Shape>
    : Items extends readonly [...infer Earlier, infer Last]
      ? WithLast<ShapeOf<Earlier, Outer, Shape>, ItemShape<Last, Outer>>
      : Simplify<Shape & Record<string, unknown>>;

/** A column after a spread list. Where an earlier column has its key, that one keeps it. */
type WithLast<Shape, Last> = Simplify<
  Shape & { [K in keyof Last as unknown extends Shape[K & keyof Shape] ? K : never]: Last[K] }
>;

type ValueAt<Q, Position> = Q extends { readonly [ITEMS]: { items: infer Items; outer: infer Outer } }
  ? Items extends readonly AnyExpression[]
    ? Position extends keyof Items
      ? ValueOf<Items[Position]> | NullIfOuter<FromOf<Items[Position]>, Outer>
      : unknown
    : unknown
  : unknown;

/** A query's columns under a list of names. They are untyped where a type cannot know their order. */
export type Renamed<Q, Names extends readonly string[]> = number extends Names["length"]
  ? Record<string, unknown>
  : Simplify<{ [Position in keyof Names & `${number}` as Names[Position] & string]: ValueAt<Q, Position> }>;

export type RowOf<Shape> = { [K in keyof Shape]: Output<Shape[K]> } & {};

/** The type of the first column. For a whole table it is the union of its columns, whose order a type cannot know. */
export type FirstOf<Items extends readonly unknown[], Outer = never> = Items extends readonly [infer Item, ...unknown[]]
  ? ItemShape<Item, Outer>[keyof ItemShape<Item, Outer>]
  : unknown;

/** Values by column key, for `values`, `filterBy` and an upsert's `set`. */
export type Assignments<Shape> = { readonly [K in keyof Shape]?: Operand<Shape[K]> | undefined };

/** A row to insert: the keys in `Needed` must be there. */
export type InsertRow<Shape, Needed> = Assignments<Shape> & { readonly [K in Needed & keyof Shape]: Operand<Shape[K]> };
