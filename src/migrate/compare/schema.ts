// Reads a database, and pairs its tables and views with the declared ones.
import { Compiler } from "../../compiler/compiler.js";
import { freeNames } from "../../compiler/free-names.js";
import { Growth } from "../../compiler/render/growth.js";
import { isUnsupported } from "../../compiler/render/variants.js";
import type { Connection } from "../../engine/connection.js";
import type { TableDescription } from "../../schema/description.js";
import { inDeclaredOrder } from "../../schema/order.js";
import { declareTables, outlineTables } from "../../schema/reflect.js";
import { InvalidRequestError } from "../../sql/errors.js";
import type { TableNode } from "../../sql/nodes/index.js";
import { qualifiedName, sortByDependency } from "../../sql/schema/foreign-keys.js";
import { MetaData } from "../../sql/schema/metadata.js";
import { type Comparison, keyOf, NO_FACTS, RECORD_TABLE, type TablePair } from "../model.js";
import type { MigrationRules } from "../rules.js";
import { renderSql } from "../script/writer.js";
import { compareColumns } from "./columns.js";
import { type Reader, TableContext } from "./context.js";
import { compareParts } from "./parts.js";
import { resolveRenames } from "./renames.js";
import { storedCheck } from "./stored-parts.js";
import { findTypeChecks } from "./type-checks.js";

const UNCHANGED = { columns: [], parts: [], isRenamed: false, hasNewSearch: false, hasNewQuery: false };

/** The SELECT of CREATE VIEW, or nothing for a view that this database does not get. */
function viewSql(table: TableNode, { dialect }: Pick<Reader, "dialect">): string {
  const { sql } = renderSql(dialect, (c) => {
    const statement = c.rules.ddl.createView({ name: "createView", table }, false, c);
    return table.view!.variants && isUnsupported(statement, c) ? "" : statement;
  });
  return sql && sql.slice(sql.indexOf(" AS\n") + 4);
}

async function isSameView(table: TableNode, context: TableContext): Promise<boolean> {
  const { described, node } = context.stored;
  const isStored = table.view!.materialized && context.reader.dialect.rules.schema.materializedViews;
  const hasSameColumns =
    described.columns.length === table.columns.length &&
    described.columns.every(({ name }, place) => context.isSameName(name, table.columns[place]!.name));
  if (!hasSameColumns || isStored !== (described.kind === "materialized view")) return false;
  const [stored, wanted] = [described.query ?? "", viewSql(table, context.reader)];
  if (context.isSpeltAlike(stored, node.view && viewSql(node, context.reader), wanted)) return true;
  return context.isSameQuery(stored, wanted, true);
}

async function compareTable(key: string, after: TableNode, context: TableContext): Promise<TablePair[]> {
  const before = context.stored;
  const { kind, fullText } = before.described;
  const pair = { key, before, after, ...UNCHANGED, isRenamed: context.isRenamed };
  // A table may be declared over a view or a virtual table, only in order to read it.
  if (!after.view && kind !== "table") return [pair];
  if (after.view && !kind.endsWith("view"))
    return [
      { key, before, after: null, ...UNCHANGED },
      { key, before: null, after, ...UNCHANGED },
    ];
  if (after.view && (context.isRenamed || !(await isSameView(after, context))))
    return [{ ...pair, isRenamed: false, hasNewQuery: true }];
  if (after.view && kind === "view") return [pair];
  const { pairs, otherChecks } = await compareParts(after, context);
  if (after.view) return [{ ...pair, parts: pairs }];
  const typeChecks = findTypeChecks(otherChecks, after, context);
  const dropped = otherChecks
    .filter((check) => !typeChecks.some((each) => each.check === check))
    .map((check) => ({ before: storedCheck(check, context), after: null }));
  const searched = [fullText.map((name) => context.newName(name)), after.fullText.map(({ name }) => name)];
  return [
    {
      ...pair,
      columns: await compareColumns(after, typeChecks, context),
      parts: [...dropped, ...pairs],
      hasNewSearch:
        context.reader.rules.indexesFullText &&
        new Set(searched.map((names) => JSON.stringify(names.toSorted()))).size > 1,
    },
  ];
}

/** The connection's own schema, and of other schemas the tables that are declared or referred to. */
async function describeAll(
  conn: Connection,
  declared: readonly TableNode[],
  schema: string,
): Promise<TableDescription[]> {
  const access = conn.schemaAccess();
  const { catalog, ask } = access;
  const tables = new Map((await outlineTables(access)).map((table) => [keyOf(table, schema), table]));
  for (const other of new Set(declared.map((table) => table.schema ?? schema))) {
    if (other === schema) continue;
    for (const table of await catalog.describe(ask, other))
      if (table.columns.length > 0 && table.schema === other) tables.set(keyOf(table, schema), table);
  }
  tables.delete(RECORD_TABLE);
  await catalog.complete(ask, [...tables.values()], catalog.translator);
  return inDeclaredOrder([...tables.values()]);
}

export async function compareSchema(
  conn: Connection,
  metadata: MetaData,
  renames: readonly [string, string][],
  { comparing: rules, lexicalRules }: MigrationRules,
): Promise<Comparison> {
  const { ask, catalog, dialect } = conn.schemaAccess();
  if (rules === null) throw new InvalidRequestError(`Aludel cannot read a schema in ${dialect.title}'s dialect.`);
  const enumTypes = (await catalog.enums(ask)).map(({ name }) => name);
  const [schema, usualCollation] = (await ask<[string, string]>(rules.settingsQuery, []))[0]!;
  const nodes = [...metadata.tables.values()].map(({ node }) => node);
  const wanted = nodes.filter((node) => node.name !== RECORD_TABLE && (!node.view || viewSql(node, { dialect })));
  const declared = new Map(wanted.map((node) => [keyOf(node, schema), node]));
  const descriptions = await describeAll(conn, wanted, schema);
  const reflected = new MetaData();
  await declareTables(descriptions, reflected, { catalog });

  const folding = (ignoresCase: boolean) => (name: string) => (ignoresCase ? name.toLowerCase() : name);
  const folds = { table: folding(await catalog.ignoresCase(ask)), column: folding(rules.ignoresColumnCase) };
  const stored = resolveRenames(
    renames,
    new Map(descriptions.map((each) => [keyOf(each, schema), each])),
    declared,
    folds,
  );
  const facts = await rules.facts(ask, stored);
  const declaredKeys = new Map([...declared.keys()].map((key) => [folds.table(key), key]));
  const contexts = new Map<string, { key: string; context: TableContext }>();
  const { sorted } = sortByDependency(wanted.filter(({ view }) => !view));
  const reader: Reader = {
    conn,
    dialect,
    rules,
    lexicalRules,
    schema,
    usualCollation,
    freeNames: freeNames([...sorted, ...wanted.filter(({ view }) => view)], dialect),
    keysLeftOut: rules.keysLeftOut(sorted, new Compiler(dialect, true, null, new Growth(null))),
    renamed(table, columns) {
      const found = contexts.get(keyOf(table, schema));
      return [found?.key ?? keyOf(table, schema), columns.map((name) => found?.context.newName(name) ?? name)];
    },
  };
  for (const each of stored) {
    const { described, name } = each;
    const own = keyOf({ name, schema: described.schema }, schema);
    const key = declaredKeys.get(folds.table(own)) ?? own;
    const table = {
      described,
      node: reflected.tables.get(qualifiedName(described))!.node,
      facts: { ...NO_FACTS, ...facts.get(described) },
    };
    const names = declared.get(key)?.columns.map((column) => column.name) ?? [];
    contexts.set(keyOf(described, schema), { key, context: new TableContext(reader, table, each, names) });
  }

  const tables: TablePair[] = [];
  for (const { key, context } of contexts.values()) {
    const { described, facts } = context.stored;
    const after = declared.get(key);
    declared.delete(key);
    const isOwn = !facts.isExtension && (described.schema ?? schema) === schema;
    if (after) tables.push(...(await compareTable(key, after, context)));
    else if (isOwn) tables.push({ key, before: context.stored, after: null, ...UNCHANGED });
  }
  for (const [key, after] of declared) tables.push({ key, before: null, after, ...UNCHANGED });
  return { database: dialect.family, schema, enumTypes, tables };
}
