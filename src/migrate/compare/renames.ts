// Decides which of the renames that were asked for are still to be made.
import type { TableDescription } from "../../schema/description.js";
import { ArgumentError } from "../../sql/errors.js";
import { didYouMean } from "../../sql/near-name.js";
import type { TableNode } from "../../sql/nodes/index.js";
import { describe, isPlainObject } from "../../sql/values.js";
import type { TableRenames } from "../rules.js";

export type Fold = (name: string) => string;

/** The tables, or one table's columns. */
interface Names {
  readonly kind: "table" | "column";
  readonly stored: readonly string[];
  readonly declared: readonly string[];
  readonly fold: Fold;
}

interface Rename {
  readonly from: string;
  readonly to: string;
  /** As it was given. */
  readonly entry: readonly [string, string];
}

function wrong({ entry: [from, to] }: Pick<Rename, "entry">, reason: string): ArgumentError {
  return new ArgumentError(`The rename of ${describe(from)} to ${describe(to)} cannot be made: ${reason}`);
}

export function checkRenames(renames: unknown): [string, string][] {
  const entries = isPlainObject(renames) ? Object.entries(renames) : null;
  if (entries?.every(([, to]) => typeof to === "string")) return entries as [string, string][];
  throw new ArgumentError('renames is like { "user": "account", "account.mail": "account.email" }.');
}

/** New names by old ones. */
function pending(renames: readonly Rename[], { kind, stored, declared, fold }: Names): Map<string, string> {
  const find = (names: readonly string[], name: string): string | undefined =>
    names.find((each) => fold(each) === fold(name));
  const isPending = (rename: Rename, seen: readonly Rename[]): boolean => {
    const { from, to } = rename;
    if (seen.includes(rename))
      throw wrong(rename, "names that swap would swap again each time. Go by a third name, in two migrations.");
    const [source, target] = [find(stored, from), find(stored, to)];
    if (source === undefined) {
      if (target !== undefined || (stored.length === 0 && find(declared, to))) return false;
      throw wrong(rename, `the database has no ${kind} ${describe(from)}.${didYouMean(from, stored)}`);
    }
    if (source === target) return source !== to;
    const next = target === undefined ? undefined : renames.find((other) => fold(other.from) === fold(to));
    if (target !== undefined && !(next && isPending(next, [...seen, rename]))) {
      // The old name has been given to something new.
      if (find(declared, from)) return false;
      throw wrong(rename, `the database has both ${kind}s. Drop ${describe(to)} first, in a migration of its own.`);
    }
    if (find(declared, to)) return true;
    throw wrong(rename, `the schema has no ${kind} ${describe(to)}.${didYouMean(to, declared)}`);
  };
  const found = new Map<string, string>();
  for (const rename of renames.filter((each) => isPending(each, []))) {
    const [from, to] = [find(stored, rename.from)!, find(declared, rename.to)!];
    if (found.has(from) || [...found.values()].includes(to))
      throw wrong(rename, `another rename has one of its names.`);
    found.set(from, to);
  }
  return found;
}

/** Both maps have their tables by `keyOf`. */
export function resolveRenames(
  entries: readonly [string, string][],
  stored: ReadonlyMap<string, TableDescription>,
  declared: ReadonlyMap<string, TableNode>,
  folds: { readonly table: Fold; readonly column: Fold },
): TableRenames[] {
  const isTable = (key: string): boolean => declared.has(key) || stored.has(key);
  const ownerOf = (name: string, keys: Iterable<string>): string | undefined =>
    [...keys].filter((key) => name.startsWith(`${key}.`)).toSorted((a, b) => b.length - a.length)[0];
  const known = [...declared.keys(), ...stored.keys(), ...entries.flat().filter((name) => !name.includes("."))];
  const isOfColumn = ([from, to]: readonly [string, string]): boolean =>
    !stored.has(from) &&
    !(isTable(to) && !ownerOf(from, known)) &&
    from.includes(".") &&
    !(to.includes(".") && isTable(to));
  const ofTables = entries
    .filter((entry) => !isOfColumn(entry))
    .map((entry) => ({ from: entry[0], to: entry[1], entry }));
  const names = { stored: [...stored.keys()], declared: [...declared.keys()] };
  const tables = pending(ofTables, { kind: "table", ...names, fold: folds.table });
  const newKey = (key: string): string => ofTables.find(({ from }) => from === key)?.to ?? key;

  const ofColumns = new Map<string, Rename[]>();
  for (const entry of entries.filter(isOfColumn)) {
    const [from, to] = entry;
    const [source, target] = [from, to].map((name) => ownerOf(name, [...known, ...ofTables.map((each) => each.from)]));
    const key = source && (target !== undefined && declared.has(target) && source === target ? source : newKey(source));
    if (!key || !declared.has(key)) {
      const name = source ?? from.slice(0, from.lastIndexOf("."));
      throw wrong({ entry }, `the schema has no table ${describe(name)}.${didYouMean(name, names.declared)}`);
    }
    if (target !== undefined && target !== key && target !== source)
      throw wrong({ entry }, "a column cannot move to another table. If its table is renamed too, say so.");
    const name = target === undefined ? to : to.slice(target.length + 1);
    const { columns } = declared.get(key)!;
    const column = columns.find((each) => each.name === name) ?? columns.find((each) => each.key === name);
    const rename = { from: from.slice(source.length + 1), to: column?.name ?? name, entry };
    ofColumns.set(key, [...(ofColumns.get(key) ?? []), rename]);
  }

  return [...stored].map(([storedKey, described]) => {
    const key = tables.get(storedKey) ?? names.declared.find((each) => folds.table(each) === folds.table(storedKey));
    const table = key === undefined ? undefined : declared.get(key);
    const isMoved =
      tables.has(storedKey) && key!.slice(0, -table!.name.length) !== storedKey.slice(0, -described.name.length);
    if (isMoved) throw wrong({ entry: [storedKey, key!] }, "a table cannot move to another schema.");
    const columns = pending(ofColumns.get(key ?? "") ?? [], {
      kind: "column",
      stored: described.columns.map(({ name }) => name),
      declared: table?.columns.map(({ name }) => name) ?? [],
      fold: folds.column,
    });
    return { described, name: tables.has(storedKey) ? table!.name : described.name, columns };
  });
}
