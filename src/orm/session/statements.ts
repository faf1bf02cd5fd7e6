// The statements that a user gives a session: queries, and bulk writes that keep loaded objects true.
import type { ExecuteParams } from "../../engine/connection.js";
import { StaleDataError } from "../../engine/errors.js";
import { joinResults } from "../../engine/execution/job.js";
import { bindParamNames, checkRow } from "../../engine/execution/keys.js";
import type { Result } from "../../engine/results/result.js";
import { isStatement, type Statement } from "../../sql/builders/statement.js";
import { Insert } from "../../sql/builders/statements/insert.js";
import { Select } from "../../sql/builders/statements/select.js";
import { Update } from "../../sql/builders/statements/update.js";
import { ArgumentError } from "../../sql/errors.js";
import { extendChain, NONE } from "../../sql/nodes/chain.js";
import type { ColumnDefinition, DmlNode, RowsNode, SelectNode, TableNode, UpdateNode } from "../../sql/nodes/index.js";
import { withEagerJoins } from "../loading/eager-joins.js";
import { equalTo, pick } from "../loading/key-conditions.js";
import { loadersIn, type LoadPlan, loadPlanFor } from "../loading/load-plan.js";
import { collectionsOf, objectsIn, rereadCollections, rereadObjects } from "../loading/reread.js";
import { firstCells, objectResult } from "../loading/results.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Property } from "../mapping/properties.js";
import { isReachedByActions, sameTable } from "../mapping/references.js";
import { raisingVersion } from "../mapping/version.js";
import { isKnown } from "../objects/values.js";
import type { SessionTransaction } from "./transaction.js";

type AnyResult = Result<unknown, unknown>;
type Params = ExecuteParams | undefined;

/** For a statement that may change any row. */
function noteUnknownWrite({ unit }: SessionTransaction): void {
  unit.journal.noteWrite(null);
  unit.expireAll();
}

/** The rows as the database gave them, and the plan for reading them where they hold objects. */
async function query(
  transaction: SessionTransaction,
  statement: Statement,
  node: SelectNode,
  params: Params,
): Promise<{ result: AnyResult; plan: LoadPlan | null }> {
  const writes = node.extras.some((extra) => extra.kind === "cte" && "table" in extra.query);
  if (writes) noteUnknownWrite(transaction);
  if (!node.items.some((item) => item.kind === "bundle"))
    return { result: await transaction.execute(statement, params), plan: null };
  const plan = loadPlanFor(node.items, loadersIn(node));
  // Options expand when the statement compiles. Without any, the joins of `lazy: "joined"` are added here.
  const expandsItself = plan.joined.length === 0 || node.extras.some((extra) => extra.kind === "option");
  const sent = expandsItself ? statement : new Select(withEagerJoins(node, plan));
  return { result: await transaction.execute(sent, params), plan };
}

/** A bulk change counts as an update too, or an object that was read before it could write over it. */
function withVersionRaised(statement: Statement): Statement {
  const node = statement.node as DmlNode;
  const version = (node.owner as Mapper | null)?.version ?? null;
  if (version === null || node.kind === "delete") return statement;
  const raise = (rows: RowsNode | null): RowsNode => raisingVersion(node.table, node.table.columns[version]!, rows);
  if (node.kind === "update") return new Update({ ...node, rows: raise(node.rows) });
  const { conflict } = node;
  return conflict?.set ? new Insert({ ...node, conflict: { ...conflict, set: raise(conflict.set) } }) : statement;
}

/** Whether this is `update(Class)` with a list of rows, each of which names its own primary key. */
function updatesByKey(node: DmlNode, params: Params): node is UpdateNode {
  if (node.kind !== "update" || node.owner === null || params === undefined) return false;
  const names = bindParamNames(node);
  const keys = node.table.primaryKey.map((column) => column.key);
  if (keys.some((key) => names.has(key))) return false;
  const [first] = [params].flat();
  const hasKey = typeof first === "object" && first !== null && keys.every((key) => key in first);
  return Array.isArray(params) ? hasKey || node.where === null : hasKey && node.where === null;
}

async function updateByKey(transaction: SessionTransaction, node: UpdateNode, params: Params): Promise<AnyResult> {
  const { table, primaryKey, name, version } = node.owner as Mapper;
  const keyColumns = pick(table.columns, primaryKey);
  const updates = [params].flat().map((given, place) => {
    const row = { ...checkRow(given, place) };
    const key = keyColumns.map((column) => row[column.key]);
    if (!key.every(isKnown)) {
      const keys = keyColumns.map((column) => column.key).join(" and ");
      throw new ArgumentError(`Each row of a bulk update(${name}) needs its ${keys}, and item ${place} has none.`);
    }
    const versionColumn = version === null ? undefined : table.columns[version];
    const matched = versionColumn && row[versionColumn.key] !== undefined ? [...keyColumns, versionColumn] : keyColumns;
    const where = extendChain(node.where, [
      equalTo(
        matched,
        matched.map((column) => row[column.key]),
      ),
    ]);
    for (const column of matched) delete row[column.key];
    return { statement: withVersionRaised(new Update({ ...node, where })), row };
  });
  return transaction.guard(async () => {
    const results: AnyResult[] = [];
    for (const { statement, row } of updates) results.push(await transaction.execute(statement, row));
    const result = joinResults(results);
    if (node.where !== null || result.rowCount === updates.length) return result;
    throw new StaleDataError(
      `The UPDATE of ${updates.length} rows of ${name} by primary key matched ${result.rowCount}.`,
    );
  });
}

/** Whether the statement can put a row into collections of this relationship, or take a pair out of one. */
function changesMembers(node: DmlNode, params: Params, { link, route }: Property): boolean {
  if (route.through) return sameTable(route.through.table, node.table);
  if (!sameTable(route.target.table, node.table) || node.kind === "delete") return false;
  if (node.kind === "insert") return true;
  const set = new Set([...(node.rows?.keys ?? []), ...[params ?? []].flat().flatMap((row) => Object.keys(row))]);
  const mayChange = (column: ColumnDefinition): boolean =>
    set.has(column.key) || column.onUpdate !== null || column.serverComputed;
  return route.orderBy.length > 0 || route.target.table !== node.table || link!.key.columns.some(mayChange);
}

async function write(
  transaction: SessionTransaction,
  statement: Statement,
  node: DmlNode,
  params: Params,
): Promise<AnyResult> {
  const { unit } = transaction;
  unit.journal.noteWrite(node.table);
  const result = updatesByKey(node, params)
    ? await updateByKey(transaction, node, params)
    : await transaction.execute(withVersionRaised(statement), params);
  return transaction.guard(async () => {
    const written = new Set([node.table]);
    const onlyAdds = node.kind === "insert" && !node.conflict?.set;
    const isAffected = (table: TableNode): boolean =>
      !onlyAdds && (sameTable(table, node.table) || isReachedByActions(table, written));
    const before = objectsIn(unit, isAffected);
    const hasObjects = node.returning.some((item) => item.kind === "bundle");
    const shown = hasObjects
      ? await objectResult(transaction, loadPlanFor(node.returning, NONE, NONE, false), result)
      : result;
    await rereadObjects(transaction, node.kind === "delete" && hasObjects ? objectsIn(unit, isAffected) : before);
    await rereadCollections(
      transaction,
      collectionsOf(unit, (property) => changesMembers(node, params, property)),
    );
    return shown;
  });
}

export async function runStatement(
  transaction: SessionTransaction,
  statement: Statement,
  params: Params,
): Promise<AnyResult> {
  const node = isStatement(statement) ? statement.node : null;
  switch (node?.kind) {
    case "select": {
      const { result, plan } = await query(transaction, statement, node, params);
      return plan ? objectResult(transaction, plan, result) : result;
    }
    case "insert":
    case "update":
    case "delete":
      return write(transaction, statement, node, params);
    case "text":
      if (!/^\s*select\b/i.test(node.parts[0]!)) noteUnknownWrite(transaction);
  }
  return transaction.execute(statement, params);
}

export async function runForScalars(
  transaction: SessionTransaction,
  statement: Statement,
  params: Params,
): Promise<unknown[]> {
  const node = isStatement(statement) ? statement.node : null;
  if (node?.kind !== "select") return (await runStatement(transaction, statement, params)).scalars();
  const { result, plan } = await query(transaction, statement, node, params);
  return plan ? firstCells(transaction, plan, result) : result.scalars();
}
