import { dropPlan, enumTypesOf } from "../compiler/schema-plan.js";
import type { Statement } from "../sql/builders/statement.js";
import type { DdlAction, TableNode } from "../sql/nodes/index.js";
import { DdlStatement } from "../sql/schema/ddl.js";
import { sortByDependency } from "../sql/schema/foreign-keys.js";
import type { MetaData } from "../sql/schema/metadata.js";
import type { SqlType } from "../sql/types/sql-type.js";
import type { SchemaAccess } from "./access.js";
import { creationSteps, isLeavingOut } from "./creation-steps.js";
import type { RelationKind } from "./description.js";

/** What each of these tables is in the database, for those that are there. */
async function findExisting(access: SchemaAccess, tables: readonly TableNode[]): Promise<Map<TableNode, RelationKind>> {
  const { catalog } = access;
  const ignoresCase = await catalog.ignoresCase(access.ask);
  const fold = (name: string): string => (ignoresCase ? name.toLowerCase() : name);
  const existing = new Map<TableNode, RelationKind>();
  for (const schema of new Set(tables.map((table) => table.schema))) {
    const relations = await catalog.relations(access.ask, schema);
    const kinds = new Map(relations.map(({ name, kind }) => [fold(name), kind]));
    for (const table of tables) {
      const kind = table.schema === schema && kinds.get(fold(table.name));
      if (kind) existing.set(table, kind);
    }
  }
  return existing;
}

export async function createAll(access: SchemaAccess, metadata: MetaData): Promise<void> {
  const tables = metadata.sortedTables;
  const existing = await findExisting(
    access,
    tables.map(({ node }) => node),
  );
  const missing = tables.filter(({ node }) => !existing.has(node));
  const created: { node: TableNode }[] = [];
  try {
    const enums = await access.catalog.enums(access.ask);
    for (const { statement, notes, isLeftOut } of creationSteps(missing, access.dialect)) {
      const action = actionOf(statement);
      if (action?.name === "createEnum" && enums.some(({ name }) => name === action.type.enumName)) continue;
      for (const { message } of notes.filter(isLeavingOut)) access.warn(message);
      if (isLeftOut) continue;
      await access.execute(statement);
      const table = tableOf(statement, "createTable", "createView");
      if (table) created.push({ node: table });
    }
  } catch (error) {
    const left = await dropCreated(access, created);
    if (left.length > 0 && !access.canRollBackDdl() && error instanceof Error) {
      error.message += ` These tables may be half made, and could not be removed: ${left.join(", ")}. Drop them before trying again.`;
    }
    throw error;
  }
}

function actionOf({ node }: Statement): DdlAction | null {
  return node.kind === "ddl" ? node.action : null;
}

function tableOf(statement: Statement, ...names: DdlAction["name"][]): TableNode | null {
  const action = actionOf(statement);
  return action && names.includes(action.name) && "table" in action ? action.table : null;
}

/**
 * Removes what a failed `createAll` made, because a second one would take a table without its indexes and keys for
 * finished. Gives the names of the tables that stay.
 */
async function dropCreated(access: SchemaAccess, created: readonly { node: TableNode }[]): Promise<string[]> {
  if (access.capabilities.failureAbortsTransaction && access.canRollBackDdl()) return [];
  const left: string[] = [];
  for (const statement of dropPlan(created, access.dialect)) {
    // The other statements drop keys and indexes that may not have been made yet.
    const table = tableOf(statement, "dropTable", "dropView");
    await access.execute(statement).catch(() => table && left.push(table.name));
  }
  return left;
}

function quotedName({ schema, name }: TableNode, { dialect }: SchemaAccess): string {
  const [open, close] = dialect.rules.syntax.quotes;
  const parts = schema === null ? [name] : [schema, name];
  return parts.map((part) => open + part.replaceAll(close, close + close) + close).join(".");
}

/** Views go first, because they depend on tables. One that has a query is declared after those that it reads. */
async function dropViews(access: SchemaAccess, existing: ReadonlyMap<TableNode, RelationKind>): Promise<void> {
  const views = [...existing].filter(([, kind]) => kind.endsWith("view")).toSorted(([a], [b]) => b.id - a.id);
  if (views.every(([{ view }]) => view)) {
    for (const [view, kind] of views) await access.ask(`DROP ${kind.toUpperCase()} ${quotedName(view, access)}`, []);
    return;
  }
  for (const kind of ["materialized view", "view"]) {
    const names = views.filter((entry) => entry[1] === kind).map(([table]) => quotedName(table, access));
    const lists = access.capabilities.dropsViewsTogether && names.length > 0 ? [names.join(", ")] : names;
    for (const list of lists) await access.ask(`DROP ${kind.toUpperCase()} ${list}`, []);
  }
}

export async function dropAll(access: SchemaAccess, metadata: MetaData): Promise<void> {
  const tables = metadata.sortedTables;
  const existing = await findExisting(
    access,
    tables.map(({ node }) => node),
  );
  await dropViews(access, existing);
  const present = tables
    .filter(({ node }) => existing.get(node)?.endsWith("table"))
    .map(({ node }) => ({ node: node.view ? { ...node, view: null } : node }));
  const { deferForeignKeys } = access.capabilities;
  // Tables in a circle of keys that cannot be dropped go only while the checks wait.
  if (deferForeignKeys !== null && sortByDependency(present.map(({ node }) => node)).cyclic.length > 0) {
    await access.ask(deferForeignKeys, []);
  }
  for (const statement of dropPlan(present, access.dialect)) await access.execute(statement);
  await dropEnums(access, enumTypesOf(tables, access.dialect));
}

/** A type stays while a table outside the MetaData has it. */
async function dropEnums(access: SchemaAccess, types: readonly SqlType[]): Promise<void> {
  if (types.length === 0) return;
  const unused = (await access.catalog.enums(access.ask)).filter(({ isUsed }) => !isUsed);
  for (const type of types)
    if (unused.some(({ name }) => name === type.enumName))
      await access.execute(new DdlStatement({ name: "dropEnum", type }));
}
