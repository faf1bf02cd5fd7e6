import { declaredType } from "../../schema/declared-type.js";
import type { Ask, Catalog, KeyAction, Relation, RelationKind } from "../../schema/description.js";
import { plainColumn, plainIndex, plainKey, emptyTable, type TableDescription } from "../../schema/description.js";
import { arrayOf, REAL, type SqlType } from "../../sql/types/sql-type.js";

type Tables = ReadonlyMap<string, TableDescription>;

const KINDS: Record<string, RelationKind> = { v: "view", m: "materialized view" };
const ACTIONS: Record<string, KeyAction> = {
  c: "CASCADE",
  n: "SET NULL",
  d: "SET DEFAULT",
  r: "RESTRICT",
};

const IN_SCHEMA = `c.relnamespace =
  (SELECT oid FROM pg_namespace WHERE nspname = coalesce($1::text, current_schema()))`;

// An index as `fullText` makes it, in the words of pg_get_indexdef.
const SEARCH_INDEX = /USING gin \(to_tsvector\('[^']*'::regconfig, \(?("(?:[^"]|"")+"|\w+)\)?(?:::text)?\)\)$/;

/** SQL for the names, as JSON, of a relation's columns with the given numbers. */
function columnNames(relation: string, numbers: string): string {
  return `(SELECT json_agg(a.attname ORDER BY k.place)
    FROM unnest(${numbers}) WITH ORDINALITY AS k (number, place)
    LEFT JOIN pg_attribute a ON a.attrelid = ${relation} AND a.attnum = k.number)`;
}

async function relations(ask: Ask, schema: string | null): Promise<Relation[]> {
  const rows = await ask<[string, string]>(
    `SELECT c.relname, c.relkind FROM pg_class c
     WHERE ${IN_SCHEMA} AND c.relkind IN ('r', 'p', 'f', 'v', 'm') ORDER BY c.relname`,
    [schema],
  );
  return rows.map(([name, kind]) => ({ name, kind: KINDS[kind] ?? "table" }));
}

function typeOf(spec: string): SqlType {
  if (spec === "real") return REAL;
  return spec.endsWith("[]") ? arrayOf(typeOf(spec.slice(0, -2))) : declaredType(spec);
}

async function readColumns(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, string, boolean, string | null, boolean]>(
    `SELECT c.relname, a.attname,
       CASE t.typtype WHEN 'd' THEN format_type(t.typbasetype, t.typtypmod)
         ELSE format_type(a.atttypid, a.atttypmod) END,
       a.attnotnull, pg_get_expr(d.adbin, d.adrelid), a.attidentity <> '' OR a.attgenerated <> ''
     FROM pg_class c
     JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
     JOIN pg_type t ON t.oid = a.atttypid
     LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
     WHERE ${IN_SCHEMA} ORDER BY a.attnum`,
    [schema],
  );
  for (const [table, name, spec, notNull, expression, computed] of rows) {
    const generated = computed || expression?.startsWith("nextval(") === true;
    const serverDefault = generated ? null : expression;
    const column = {
      ...plainColumn(name, typeOf(spec), spec),
      nullable: !notNull,
      serverDefault,
      numbering: generated ? ("plain" as const) : null,
    };
    tables.get(table)?.columns.push(column);
  }
}

async function readKeys(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  type Row = [string, string, string, string | null, string, string, string, string];
  const rows = await ask<Row>(
    `SELECT c.relname, con.contype, ${columnNames("con.conrelid", "con.conkey")},
       nullif(n.nspname, current_schema()), target.relname, ${columnNames("con.confrelid", "con.confkey")},
       con.confdeltype, con.confupdtype
     FROM pg_class c
     JOIN pg_constraint con ON con.conrelid = c.oid AND con.contype IN ('p', 'u', 'f')
     LEFT JOIN pg_class target ON target.oid = con.confrelid
     LEFT JOIN pg_namespace n ON n.oid = target.relnamespace
     WHERE ${IN_SCHEMA} AND (con.contype <> 'f' OR con.conparentid = 0) ORDER BY con.oid`,
    [schema],
  );
  for (const [name, kind, own, targetSchema, targetTable, targets, onDelete, onUpdate] of rows) {
    const table = tables.get(name);
    const columns = JSON.parse(own) as string[];
    if (kind === "p") table?.primaryKey.push(...columns);
    else if (kind === "u") table?.uniques.push({ name: null, columns, initially: null });
    else {
      table?.foreignKeys.push({
        name: null,
        initially: null,
        columns,
        targetSchema,
        targetTable,
        targetColumns: JSON.parse(targets) as string[],
        onDelete: ACTIONS[onDelete] ?? null,
        onUpdate: ACTIONS[onUpdate] ?? null,
      });
    }
  }
}

async function readIndexes(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, boolean, string, boolean, string]>(
    `SELECT c.relname, ic.relname, i.indisunique,
       ${columnNames("c.oid", "(i.indkey::int2[])[0:i.indnkeyatts - 1]")},
       i.indpred IS NULL AND i.indexprs IS NULL, pg_get_indexdef(i.indexrelid)
     FROM pg_class c
     JOIN pg_index i ON i.indrelid = c.oid
     JOIN pg_class ic ON ic.oid = i.indexrelid
     WHERE ${IN_SCHEMA} AND NOT EXISTS
       (SELECT FROM pg_constraint WHERE conindid = i.indexrelid AND contype IN ('p', 'u'))
     ORDER BY ic.relname`,
    [schema],
  );
  for (const [tableName, name, unique, columns, plain, definition] of rows) {
    const table = tables.get(tableName);
    const searched = SEARCH_INDEX.exec(definition)?.[1];
    if (searched) table?.fullText.push(searched.replace(/^"|"$/g, "").replaceAll('""', '"'));
    else if (plain) table?.indexes.push(plainIndex(name, (JSON.parse(columns) as string[]).map(plainKey), unique));
    else table?.extras.push({ what: name, sql: definition });
  }
}

async function describe(ask: Ask, schema: string | null): Promise<TableDescription[]> {
  const found = await relations(ask, schema);
  const tables = new Map(found.map((relation) => [relation.name, emptyTable(relation, schema, "postgresql")]));
  await readColumns(ask, schema, tables);
  await readKeys(ask, schema, tables);
  await readIndexes(ask, schema, tables);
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

export const postgresCatalog: Catalog = { relations, enums, describe, ignoresCase: async () => false };
