// Parts of a schema that some databases have in their own words.
import { checkUnary } from "../arguments.js";
import { type BuiltInName, DATABASE_NAMES } from "../database-names.js";
import { ArgumentError } from "../errors.js";
import { didYouMean } from "../near-name.js";
import type { ExpressionNode, SchemaExpression, Spellings, Variants } from "../nodes/index.js";
import { rawNode } from "../nodes/query-nodes.js";
import { describe, isPlainObject } from "../values.js";

/** SQL by the name of its database, and what every other database gets. */
export type ByDatabase<Otherwise> = { readonly [Name in BuiltInName]?: string } & {
  readonly otherwise?: Otherwise;
};

/** What `sqlFor` gives. */
export class SqlFor<Otherwise = unknown> {
  /** @internal */
  readonly variants: Variants;
  readonly otherwise: Otherwise | undefined;

  /** @internal */
  constructor(spellings: Spellings, otherwise: Otherwise | undefined, caveat: string | null) {
    this.variants = { spellings, isPortable: otherwise !== undefined, caveat };
    this.otherwise = otherwise;
  }
}

/** @internal The entries that name a database. `others` are the other keys that `given` may have. */
export function spellingsIn(given: unknown, method: string, others = ["otherwise"]): Spellings {
  if (!isPlainObject(given))
    throw new ArgumentError(`${method}() takes an object such as { sqlite: "…" }, not ${describe(given)}.`);
  const entries = Object.entries(given).filter(([key]) => !others.includes(key));
  for (const [key, sql] of entries) {
    if (!DATABASE_NAMES.some((name) => name === key))
      throw new ArgumentError(
        `${method}() knows no database ${describe(key)}.${didYouMean(key, [...DATABASE_NAMES, ...others])}`,
      );
    if (typeof sql !== "string" || sql.includes("\0"))
      throw new ArgumentError(`${method}() takes SQL text for ${key}, not ${describe(sql)}.`);
  }
  return Object.fromEntries(entries) as Spellings;
}

/**
 * A default, check, index key, view or statement in some databases' own SQL. The others get `otherwise`. Without
 * that they go without, and a note says so. A `caveat` becomes a note wherever `otherwise` is used.
 * @example t.text().serverDefault(sqlFor({ sqlite: "hex(randomblob(8))", postgresql: "md5(random()::text)" }))
 */
export function sqlFor<Otherwise = never>(
  variants: ByDatabase<Otherwise> & { readonly caveat?: string },
): SqlFor<Otherwise> {
  checkUnary("sqlFor", arguments);
  const spellings = spellingsIn(variants, "sqlFor", ["otherwise", "caveat"]);
  if (Object.keys(spellings).length === 0) throw new ArgumentError("sqlFor() needs the SQL of at least one database.");
  return new SqlFor(spellings, variants.otherwise, variants.caveat ?? null);
}

/** @internal The node of what may be a `sqlFor`. `toNode` reads anything else, and its `otherwise`. */
export function schemaExpression(given: unknown, toNode: (value: unknown) => ExpressionNode): SchemaExpression {
  if (!(given instanceof SqlFor)) return toNode(given);
  const { variants, otherwise } = given;
  return { ...(variants.isPortable ? toNode(otherwise) : rawNode(Object.values(variants.spellings)[0]!)), variants };
}
