// Runs selects, and the further selects that their loaders ask for.
import type { ExecuteParams } from "../../engine/connection.js";
import type { Result } from "../../engine/results/result.js";
import type { Statement } from "../../sql/builders/statement.js";
import { Select } from "../../sql/builders/statements/select.js";
import { ArgumentError } from "../../sql/errors.js";
import { extendChain, NONE } from "../../sql/nodes/chain.js";
import type { ExpressionNode, LockNode, SelectNode } from "../../sql/nodes/index.js";
import { selectNode } from "../../sql/nodes/query-nodes.js";
import { groupBy } from "../group-by.js";
import { markLazyLoad } from "../lazy-loads.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Property } from "../mapping/properties.js";
import { collectionOf } from "../objects/collection.js";
import type { State } from "../objects/state.js";
import type { UnitOfWork } from "../objects/unit-of-work.js";
import { type Key, keyIn } from "../objects/values.js";
import { withEagerJoins } from "./eager-joins.js";
import { hasExpired, isWhole } from "./expired.js";
import { among, chunksOf, equalTo, matching, pick } from "./key-conditions.js";
import { type LoaderNode, type LoaderTree, NO_LOADERS, type LoadPlan, loadPlanFor } from "./load-plan.js";
import { populateRelationship } from "./populate.js";
import { EntityReader } from "./read-rows.js";
import { ownerKeyPositions, type RelatedSelect, selectByJoin, selectByKey } from "./related-select.js";

/** A session's objects and its way to the database. */
export interface Context {
  readonly unit: UnitOfWork;
  execute(statement: Statement, params?: ExecuteParams): Promise<Result<unknown, unknown>>;
  /** For reading back a row that the session has just written, which its restrictions may hide. */
  executeUnrestricted(statement: Statement): Promise<Result<unknown, unknown>>;
}

export interface Fetching {
  readonly criteria?: readonly ExpressionNode[];
  readonly next?: LoaderTree;
  /** It is the lazy load of one object. */
  readonly lazy?: boolean;
  /** False for the session's own reads, which hand out no objects and so leave their relationships expired. */
  readonly renews?: boolean;
}

/**
 * Runs the loaders that waited for the rows, and then loads again the expired relationships of the objects met.
 * Call it once the readers' objects are in place.
 */
export async function runLaterLoaders(context: Context, roots: readonly EntityReader[], renews = true): Promise<void> {
  const readers = roots.flatMap((reader) => reader.all());
  for (const { entity, met } of readers) {
    for (const loader of entity.later) await runLoader(context, loader, [...met]);
  }
  for (const { expired } of renews ? readers : NONE) {
    for (const [property, owners] of expired) await renew(context, property, [...owners]);
  }
}

/** Loads a relationship again, unless a loader has just done so. */
async function renew(context: Context, property: Property, met: readonly State[]): Promise<void> {
  const { toParent, link, slot } = property;
  const owners = met.filter((owner) =>
    toParent ? !owner.hasMoved(link!) && !isWhole(owner, property) : hasExpired(owner, property),
  );
  // These were never asked for, so they stay out of `toJSON` and `merge`.
  const unused = toParent ? NONE : owners.filter((owner) => collectionOf(owner, property).status === "assumed");
  await fetchRelated(context, property, owners);
  for (const owner of unused) {
    const collection = owner.collections![slot]!;
    if (collection.items.length === 0 && !collection.changed) collection.status = "assumed";
  }
}

async function runLoader(context: Context, loader: LoaderNode, owners: readonly State[]): Promise<void> {
  const { property, strategy, implied } = loader;
  if (strategy === "raiseLoad") {
    for (const owner of owners) (owner.lazyLoadsForbidden ??= new Set()).add(property);
    return;
  }
  if (loader.to) throw new ArgumentError(`selectinLoad(${property.name}) takes no ofType(). Narrow it with and().`);
  await fetchRelated(context, property, implied ? owners.filter((owner) => !isWhole(owner, property)) : owners, loader);
}

function statementFor(select: SelectNode, plan: LoadPlan): Statement {
  return new Select(withEagerJoins(select, plan));
}

/** The objects with these primary keys. With `loaders` null, nothing else is loaded, not even by default. */
export async function fetchByKeys(
  context: Context,
  mapper: Mapper,
  keys: readonly (readonly unknown[])[],
  loaders: LoaderTree | null,
  lock: LockNode | null = null,
): Promise<Set<State>> {
  const found = new Set<State>();
  const items = [mapper.bundle];
  const plan = loadPlanFor(items, [loaders ?? NO_LOADERS], NONE, loaders !== null);
  const reader = new EntityReader(context.unit, plan.roots[0]!);
  for (const chunk of chunksOf(keys)) {
    const where = extendChain(null, [matching(pick(mapper.table.columns, mapper.primaryKey), chunk)]);
    const result = await context.execute(statementFor({ ...selectNode(items), where, lock }, plan));
    result.rows.forEach((cells, start) => found.add(reader.read(cells, start)!));
  }
  reader.finish();
  if (loaders !== null) await runLaterLoaders(context, [reader]);
  return found;
}

/** Reads the columns of stored objects again, and gives those whose rows were not found. */
export async function fetchAgain(
  context: Context,
  states: readonly State[],
  lock: LockNode | null = null,
): Promise<State[]> {
  const missing: State[][] = [];
  for (const [mapper, group] of groupBy(states, (state) => state.mapper)) {
    const keys = group.map((state) => pick(state.stored!, mapper.primaryKey));
    const found = await fetchByKeys(context, mapper, keys, null, lock);
    missing.push(group.filter((state) => !found.has(state)));
  }
  return missing.flat();
}

/** The owners that share a key, and what was found for them. */
interface OwnerGroup {
  readonly key: Key;
  /** The row of one of them. */
  readonly row: readonly unknown[];
  readonly owners: State[];
  readonly found: State[];
}

/** Groups owners by the key to look for. Those that need no SQL get their answer here. */
function groupOwners({ unit }: Context, property: Property, owners: readonly State[], mustAsk: boolean): OwnerGroup[] {
  const { toParent, link, owner: mapper } = property;
  const positions = ownerKeyPositions(property);
  const wanted = new Map<Key, OwnerGroup>();
  for (const owner of owners) {
    const row = toParent ? owner.row() : owner.stored;
    const key = row && keyIn(mapper.columns, positions, row);
    const parent = toParent && key !== null && !mustAsk ? unit.identity.parentFor(link!, key) : undefined;
    if (key === null) populateRelationship(owner, property, NONE, true);
    else if (parent && !parent.isExpired) populateRelationship(owner, property, [parent], true);
    else if (wanted.has(key)) wanted.get(key)!.owners.push(owner);
    else wanted.set(key, { key, row: row!, owners: [owner], found: [] });
  }
  return [...wanted.values()];
}

/** Fills `found` of each of `wanted`, and gives the reader of the rows. */
async function readRelated(
  context: Context,
  property: Property,
  { select, keyColumns, filterColumns, filterPositions }: RelatedSelect,
  chunks: readonly (readonly OwnerGroup[])[],
  { criteria = NONE, next = NO_LOADERS, lazy = false }: Fetching,
): Promise<EntityReader> {
  const plan = loadPlanFor(select.items, [next], [property]);
  const reader = new EntityReader(context.unit, plan.roots[0]!);
  // By a row's own position, so that the key columns line up with their types.
  const columns = [...property.target.table.columns, ...keyColumns];
  const keyPositions = keyColumns.map((column) => columns.indexOf(column));
  for (const chunk of chunks) {
    const byKey = new Map(chunk.map((each) => [each.key, each]));
    const keys = chunk.map(({ row }) => pick(row, filterPositions));
    const condition = lazy ? equalTo(filterColumns, keys[0]!) : among(filterColumns, keys);
    const statement = statementFor({ ...select, where: extendChain(null, [condition, ...criteria]) }, plan);
    if (lazy)
      markLazyLoad(statement, { relationship: property.name, cure: property.isList ? "selectinLoad" : "joinedLoad" });
    (await context.execute(statement)).rows.forEach((cells, start) => {
      const group = chunk.length === 1 ? chunk[0] : byKey.get(keyIn(columns, keyPositions, cells, start)!);
      const state = reader.read(cells, start);
      if (state) group?.found.push(state);
    });
  }
  return reader;
}

/** For keys that only the database can compare, such as text. */
async function readInexact(
  context: Context,
  property: Property,
  wanted: readonly OwnerGroup[],
  fetching: Fetching,
): Promise<EntityReader[]> {
  const { toParent, link } = property;
  // A join cannot see a foreign key that waits for a flush, so each of those is looked up alone.
  const isAlone = ({ owners }: OwnerGroup): boolean => toParent && (wanted.length === 1 || owners[0]!.isAheadOn(link!));
  const chunks = chunksOf(wanted.filter((each) => !isAlone(each)));
  const joined = await readRelated(context, property, selectByJoin(property), chunks, fetching);
  if (!toParent) return [joined];
  // So is one whose row another transaction has moved or deleted meanwhile.
  const rest = wanted.filter((each) => isAlone(each) || (each.found.length === 0 && !fetching.criteria?.length));
  const alone = await readRelated(context, property, selectByKey(property), chunksOf(rest, 1), fetching);
  for (const { key, found } of wanted) if (found[0]) context.unit.identity.noteMatch(link!, key, found[0]);
  return [joined, alone];
}

/** Loads one relationship of many objects. */
export async function fetchRelated(
  context: Context,
  property: Property,
  owners: readonly State[],
  fetching: Fetching = {},
): Promise<void> {
  const { criteria = NONE, next = NO_LOADERS, renews } = fetching;
  // The foreign key of an expired object may point elsewhere by now.
  const expired = property.toParent ? owners.filter((owner) => owner.isExpired) : NONE;
  if (expired.length > 0) await fetchAgain(context, expired);
  const wanted = groupOwners(context, property, owners, criteria.length > 0 || next.size > 0);
  if (wanted.length === 0) return;
  const readers = property.route.reference.isExact
    ? [await readRelated(context, property, selectByKey(property), chunksOf(wanted), fetching)]
    : await readInexact(context, property, wanted, fetching);
  for (const { owners: sharing, found } of wanted) {
    // Joined loaders, and pairs stored twice, repeat a row.
    const distinct = [...new Set(found)];
    for (const owner of sharing) populateRelationship(owner, property, distinct, criteria.length === 0);
  }
  for (const reader of readers) reader.finish();
  await runLaterLoaders(context, readers, renews);
}
