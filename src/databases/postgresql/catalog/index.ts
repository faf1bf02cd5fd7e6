// https://www.postgresql.org/docs/15/catalogs.html
import {
  type Ask,
  type Catalog,
  emptyTable,
  type Relation,
  type RelationKind,
  type TableDescription,
} from "../../../schema/description.js";
import { sortKeys } from "../../../schema/order.js";
import { readColumns } from "./columns.js";
import { readConstraints, readIndexes } from "./constraints.js";
import { IN_SCHEMA, settled, type Tables } from "./queries.js";

const KINDS: Record<string, RelationKind> = { v: "view", m: "materialized view" };

type Listed = [name: string, kind: string, isPartition: boolean, query: string | null, partitioning: string | null];

function list(ask: Ask, schema: string | null): Promise<Listed[]> {
  return ask<Listed>(
    `SELECT c.relname, c.relkind, c.relispartition, CASE WHEN c.relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid) END,
       'PARTITION BY ' || pg_get_partkeydef(c.oid)
     FROM pg_class c WHERE ${IN_SCHEMA} AND c.relkind IN ('r', 'p', 'f', 'v', 'm') ORDER BY c.relname`,
    [schema],
  );
}

const relationOf = ([name, kind]: Listed): Relation => ({ name, kind: KINDS[kind] ?? "table" });

/** Partitions, parents, rules, policies, triggers and their functions. */
async function readAttached(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, string, string | null]>(
    `SELECT c.relname, x.kind, x.name, x.sql FROM pg_class c, LATERAL (
       SELECT 1, tree.level, 'partition', p.relname::text, format('CREATE TABLE %s PARTITION OF %s %s%s', tree.relid, tree.parentrelid,
           pg_get_expr(p.relpartbound, p.oid), ' PARTITION BY ' || pg_get_partkeydef(p.oid))
         FROM pg_partition_tree(c.oid) tree JOIN pg_class p ON p.oid = tree.relid WHERE tree.level > 0
       UNION ALL SELECT 2, 0, 'parent', inhparent::regclass::text, format('ALTER TABLE %s INHERIT %s', c.oid::regclass, inhparent::regclass)
         FROM pg_inherits WHERE inhrelid = c.oid
       UNION ALL SELECT DISTINCT 3, 0, 'function', f.proname::text,
           replace(pg_get_functiondef(f.oid), 'FUNCTION ' || quote_ident(current_schema()) || '.', 'FUNCTION ')
         FROM pg_trigger g JOIN pg_proc f ON f.oid = g.tgfoid JOIN pg_language l ON l.oid = f.prolang
         WHERE g.tgrelid = c.oid AND NOT g.tgisinternal AND l.lanispl
       UNION ALL SELECT 4, 0, 'rule', rulename::text, pg_get_ruledef(oid, true)
         FROM pg_rewrite WHERE ev_class = c.oid AND rulename <> '_RETURN'
       UNION ALL SELECT 5, 0, 'policy', polname::text, NULL FROM pg_policy WHERE polrelid = c.oid
       UNION ALL SELECT 6, 0, 'trigger', tgname::text, pg_get_triggerdef(oid, true)
         FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal
     ) AS x (place, level, kind, name, sql)
     WHERE ${IN_SCHEMA} AND c.relkind IN ('r', 'p', 'v') AND NOT c.relispartition ORDER BY x.place, x.level, x.name`,
    [schema],
  );
  for (const [table, kind, name, sql] of rows) {
    if (kind === "trigger") tables.get(table)?.triggers.push({ name, sql: sql! });
    else tables.get(table)?.extras.push({ what: `the ${kind} "${name}"`, sql: sql?.trim() ?? null });
  }
}

async function describe(ask: Ask, schema: string | null): Promise<TableDescription[]> {
  const tables = new Map<string, TableDescription>();
  for (const row of await list(ask, schema)) {
    const [name, , isPartition, query, suffix] = row;
    const table = emptyTable(relationOf(row), schema, "postgresql");
    if (!isPartition) tables.set(name, { ...table, suffix, query: query && settled(query.trim().replace(/;$/, "")) });
  }
  await readColumns(ask, schema, tables);
  await readConstraints(ask, schema, tables);
  await readIndexes(ask, schema, tables);
  await readAttached(ask, schema, tables);
  for (const table of tables.values()) {
    sortKeys(table);
    table.checks.sort((a, b) => (a.name! < b.name! ? -1 : 1));
  }
  return [...tables.values()];
}

async function enums(ask: Ask): Promise<{ name: string; isUsed: boolean }[]> {
  const rows = await ask<[string, boolean]>(
    `SELECT t.typname, EXISTS (SELECT FROM pg_depend WHERE refobjid IN (t.oid, t.typarray) AND deptype = 'n')
     FROM pg_type t WHERE t.typtype = 'e' AND pg_type_is_visible(t.oid)`,
    [],
  );
  return rows.map(([name, isUsed]) => ({ name, isUsed }));
}

export const postgresCatalog: Catalog = {
  relations: async (ask, schema) => (await list(ask, schema)).map(relationOf),
  enums,
  describe,
  translator: async () => (await import("../reading/translator.js")).translator,
  complete: async () => {},
  unreadable: async () => [],
  ignoresCase: async () => false,
};
