// The entry point aludel/migrate.
import type { Dialect } from "./compiler/dialect.js";
import type { Note } from "./compiler/notes.js";
import { migrationRulesOf } from "./databases/migrations.js";
import type { Connection } from "./engine/connection.js";
import { Engine } from "./engine/engine.js";
import { carefully, runSteps } from "./migrate/apply.js";
import { type Difference, differencesIn, type SchemaChange, withOnly } from "./migrate/changes.js";
import { checkRenames } from "./migrate/compare/renames.js";
import { compareSchema } from "./migrate/compare/schema.js";
import type { Comparison } from "./migrate/model.js";
import { scriptText, writeScript } from "./migrate/script/script.js";
import { checkArity, checkCall } from "./sql/arguments.js";
import { ArgumentError, InvalidRequestError } from "./sql/errors.js";
import { MetaData } from "./sql/schema/metadata.js";
import { describe } from "./sql/values.js";

export type { ChangeKind, SchemaChange } from "./migrate/changes.js";

export interface DiffOptions {
  /** New names by old ones, such as `{ user: "account", "account.mail": "account.email" }`. */
  readonly renames?: Readonly<Record<string, string>>;
}

/** One call of `diffSchema`. */
interface Diff {
  readonly comparison: Comparison;
  readonly metadata: MetaData;
  readonly renames: readonly [string, string][];
  readonly dialect: Dialect;
}

const origins = new WeakMap<SchemaChange, { readonly diff: Diff; readonly difference: Difference }>();

function checkEngine(engine: unknown, method: string): void {
  if (!(engine instanceof Engine)) throw new ArgumentError(`${method}() takes an engine, not ${describe(engine)}.`);
}

function originOf(changes: readonly SchemaChange[], method: string): { diff?: Diff; chosen: Difference[] } {
  const found = Array.isArray(changes) ? [...new Set(changes)].map((change) => origins.get(change)) : [undefined];
  if (found.includes(undefined)) {
    const hint = changes instanceof Promise ? "Is an await missing?" : "It may be filtered, but its items not copied.";
    throw new ArgumentError(`${method}() takes the list that diffSchema() gives. ${hint}`);
  }
  if (new Set(found.map((each) => each!.diff)).size > 1)
    throw new ArgumentError(`${method}() takes the changes of one call of diffSchema().`);
  return { diff: found[0]?.diff, chosen: found.map((each) => each!.difference) };
}

function compare(conn: Connection, { metadata, renames }: Pick<Diff, "metadata" | "renames">): Promise<Comparison> {
  return compareSchema(conn, metadata, renames, migrationRulesOf(conn.engine.backend.dialect()));
}

/**
 * The changes that lead from the database to `metadata`. It only reads. A rename is never guessed: without `renames`,
 * it is a drop and an addition.
 * @example
 * const changes = await diffSchema(engine, metadata, { renames: { "user.mail": "user.email" } });
 */
export async function diffSchema(engine: Engine, metadata: MetaData, options?: DiffOptions): Promise<SchemaChange[]> {
  checkCall("diffSchema", arguments, 2, { renames: "any" });
  checkEngine(engine, "diffSchema");
  if (!(metadata instanceof MetaData))
    throw new ArgumentError(`diffSchema() takes a MetaData, not ${describe(metadata)}.`);
  const renames = checkRenames(options?.renames ?? {});
  const comparison = await engine.connect((conn) => compare(conn, { metadata, renames }));
  const diff = { comparison, metadata, renames, dialect: engine.backend.dialect() };
  return differencesIn(comparison).map((difference) => {
    origins.set(difference.change, { diff, difference });
    return difference.change;
  });
}

/**
 * The changes as a script for any dialect, whichever database they came from.
 * @example
 * const { sql, notes } = migrationSql(changes, postgresql());
 */
export function migrationSql(changes: readonly SchemaChange[], dialect: Dialect): { sql: string; notes: Note[] } {
  checkArity("migrationSql", arguments, 2);
  const { diff, chosen } = originOf(changes, "migrationSql");
  if (dialect?.rules === undefined) {
    throw new ArgumentError(
      `migrationSql() takes a dialect such as postgresql(), with its parentheses, not ${describe(dialect)}.`,
    );
  }
  const rules = migrationRulesOf(dialect);
  if (!diff) return { sql: "", notes: [] };
  const script = writeScript(withOnly(diff.comparison, chosen), migrationRulesOf(diff.dialect), dialect, rules);
  return { sql: scriptText(script, changes, rules), notes: script.notes };
}

function refuseLosses(differences: readonly Difference[]): void {
  const losses = differences.filter(({ change }) => change.losesData).map(({ change }) => `\n  ${change.description}`);
  if (losses.length === 0) return;
  throw new InvalidRequestError(
    `Nothing was changed, because this may lose data:${losses.join("")}\n` +
      "Pass { allowDataLoss: true } to go ahead. If something has a new name, give diffSchema() renames.",
  );
}

/** The same changes, in a comparison that was made later. */
function foundAgain(chosen: readonly Difference[], comparison: Comparison): Difference[] {
  const left = differencesIn(comparison);
  return chosen.map(({ change: { description } }) => {
    const place = left.findIndex(({ change }) => change.description === description);
    if (place !== -1) return left.splice(place, 1)[0]!;
    throw new InvalidRequestError(
      `Nothing was changed, because the database is not as diffSchema() found it. Call that again. This does not apply: ${description}`,
    );
  });
}

/**
 * Makes the changes: all or none, except on MySQL and MariaDB, whose error says how far it got. A change that may lose
 * data needs `allowDataLoss`. Even then, a value that a new type would not keep makes it fail.
 * @example
 * await applyChanges(engine, await diffSchema(engine, metadata));
 */
export async function applyChanges(
  engine: Engine,
  changes: readonly SchemaChange[],
  options?: { readonly allowDataLoss?: boolean },
): Promise<void> {
  checkCall("applyChanges", arguments, 2, { allowDataLoss: "boolean" });
  checkEngine(engine, "applyChanges");
  const { diff, chosen } = originOf(changes, "applyChanges");
  if (!options?.allowDataLoss) refuseLosses(chosen);
  if (!diff) return;
  const rules = migrationRulesOf(engine.backend.dialect());
  const apply = async (conn: Connection): Promise<void> => {
    // A table is rebuilt from what it is now, so that nothing which was added since the diff is lost.
    const comparison = await compare(conn, diff);
    const current = foundAgain(chosen, comparison);
    if (!options?.allowDataLoss) refuseLosses(current);
    await runSteps(conn, writeScript(withOnly(comparison, current), rules, engine.dialect, rules));
  };
  await engine.connect((conn) => carefully(conn, rules.running!, () => apply(conn)), {
    isolationLevel: "READ COMMITTED",
  });
}
