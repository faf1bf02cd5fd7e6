// What the page counts as a difference between `schema.ts` and the stored database.
import type { Engine, MetaData } from "../../../index.js";
import { outlineDatabase } from "../../../internal.js";
import { diffSchema, migrationSql, type SchemaChange } from "../../../migrate.js";
import { BUILT_IN_DATABASE } from "../../protocol/databases.js";
import type { Differences, MigrationRequest } from "../../protocol/migration-jobs.js";
import type { PreparedDatabase } from "../jobs/handler.js";
import { DIALECT_OF } from "../report/render.js";

type Stored = Pick<PreparedDatabase, "engine" | "dropped">;

export interface Comparison extends Pick<Differences, "renameChoices"> {
  readonly changes: readonly SchemaChange[];
}

type Renames = MigrationRequest["renames"];

/** Each run creates the tables and views that the database lacks, unless kept code has dropped them. */
export function isRoutine({ kind, table }: SchemaChange, dropped: readonly string[]): boolean {
  return (kind === "addTable" || kind === "addView") && !dropped.includes(table);
}

/** `agreed` holds the tables of the request's `agreedSchema`. */
export async function compare(
  stored: Stored,
  declared: MetaData,
  agreed: MetaData | null,
  asked: Renames,
): Promise<Comparison> {
  const { renameChoices, renames } = await findRenames(stored.engine, declared, asked);
  const all = await diffSchema(stored.engine, declared, { renames });
  const unsaid = agreed && all.length > 0 ? await leftUnsaid(stored, agreed) : new Set<string>();
  const changes = withWhatTheyNeed(all, (change) => !unsaid.has(change.description));
  return { changes, renameChoices };
}

/** The descriptions of the changes that come only from what a schema does not spell out, such as a check. */
async function leftUnsaid({ engine, dropped }: Stored, agreed: MetaData): Promise<Set<string>> {
  const changes = await diffSchema(engine, agreed);
  const isPairedWith = ({ table }: SchemaChange, kinds: readonly string[]): boolean =>
    changes.some((other) => other.table === table && kinds.includes(other.kind));
  const isUnsaid = (change: SchemaChange): boolean => {
    switch (change.kind) {
      case "addColumn":
        return false;
      case "dropColumn":
        // A generated one.
        return !change.losesData;
      case "dropTable":
        // It may be the new name of one that is gone.
        return dropped.length === 0;
      case "addTable":
      case "addView":
        return isPairedWith(change, ["dropTable", "dropView"]);
      case "addIndex":
        return isPairedWith(change, ["dropIndex"]);
      default:
        return true;
    }
  };
  return new Set(changes.filter(isUnsaid).map(({ description }) => description));
}

/** A column cannot go while an index holds it, so that index is dropped even where the schema never knew of it. */
function withWhatTheyNeed(all: readonly SchemaChange[], isWanted: (change: SchemaChange) => boolean): SchemaChange[] {
  const chosen = new Set(all.filter(isWanted));
  while (chosen.size > 0 && chosen.size < all.length) {
    try {
      migrationSql([...chosen], DIALECT_OF[BUILT_IN_DATABASE]);
      break;
    } catch (error) {
      const isNamed = (change: SchemaChange): boolean => String(error).includes(`"${change.description}"`);
      const needed = all.find((change) => !chosen.has(change) && isNamed(change));
      if (!needed) break;
      chosen.add(needed);
    }
  }
  return all.filter((change) => chosen.has(change));
}

/** What may be a rename, and those of the reader's answers that still fit the schema. */
async function findRenames(
  engine: Engine,
  declared: MetaData,
  asked: Renames,
): Promise<Pick<Differences, "renameChoices"> & { renames: Renames }> {
  const renameChoices: Differences["renameChoices"] = [];
  const renames = new Map<string, string>();
  const offer = (before: readonly string[], after: readonly string[], owners: [string, string]): void => {
    const to = missingFrom(before, after).map((name) => owners[1] + name);
    for (const name of to.length > 0 ? missingFrom(after, before) : []) {
      const from = owners[0] + name;
      renameChoices.push({ from, to });
      const answer = to.find((each) => each === asked[from]);
      if (answer !== undefined) renames.set(from, answer);
    }
  };
  const namesOf = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);

  const relations = await outlineDatabase(engine);
  const stored = relations.filter(({ kind }) => kind === "table");
  const tables = [...declared.tables.values()].map(({ node }) => node).filter(({ view }) => !view);
  const views = relations.filter(({ kind }) => kind !== "table");
  offer(namesOf(stored), missingFrom(namesOf(views), namesOf(tables)), ["", ""]);
  for (const { name, columns } of stored) {
    const table = tables.find((each) => each.name.toLowerCase() === (renames.get(name) ?? name).toLowerCase());
    if (table) offer(namesOf(columns), namesOf(table.columns), [`${name}.`, `${table.name}.`]);
  }
  return { renameChoices, renames: Object.fromEntries(renames) };
}

/** Those of `names` that `list` lacks. The stored database ignores case. */
function missingFrom(list: readonly string[], names: readonly string[]): string[] {
  const present = new Set(list.map((name) => name.toLowerCase()));
  return names.filter((name) => !present.has(name.toLowerCase()));
}
