import {
  type Ask,
  type Deferral,
  type IndexKeyDescription,
  type KeyAction,
  plainKey,
} from "../../../schema/description.js";
import { columnNames, IN_SCHEMA, settled, type Tables } from "./queries.js";

const ACTIONS: Record<string, KeyAction> = { c: "CASCADE", n: "SET NULL", d: "SET DEFAULT", r: "RESTRICT" };
const NAME_ENDINGS: Record<string, string> = { u: "key", f: "fkey", c: "check" };

// An index as `fullText` makes it, in the words of pg_get_indexdef.
const SEARCH_INDEX = /USING gin \(to_tsvector\('[^']*'::regconfig, \(?("(?:[^"]|"")+"|\w+)\)?(?:::text)?\)\)$/;

// What a constraint may have that no description has a field for.
const UNDESCRIBED = /\b(MATCH FULL|NULLS NOT DISTINCT|INCLUDE \(.*\)|WITHOUT OVERLAPS|SET (NULL|DEFAULT) \(.*\))/;

interface ListedConstraint {
  readonly columns: string[] | null;
  readonly targetSchema: string | null;
  readonly targetTable: string;
  readonly targetColumns: string[];
  readonly onDelete: string;
  readonly onUpdate: string;
  readonly initially: Deferral;
  readonly condition: string;
  readonly definition: string;
  readonly statement: string;
}

export async function readConstraints(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, string, string]>(
    `SELECT c.relname, con.conname, con.contype, json_build_object(
       'columns', ${columnNames("con.conrelid", "con.conkey")},
       'targetSchema', nullif(n.nspname, current_schema()), 'targetTable', target.relname,
       'targetColumns', ${columnNames("con.confrelid", "con.confkey")},
       'onDelete', con.confdeltype, 'onUpdate', con.confupdtype,
       'initially', CASE WHEN con.condeferred THEN 'DEFERRED' WHEN con.condeferrable THEN 'IMMEDIATE' END,
       'condition', pg_get_expr(con.conbin, con.conrelid), 'definition', pg_get_constraintdef(con.oid),
       'statement', format('ALTER TABLE %s ADD CONSTRAINT %I ', c.oid::regclass, con.conname))::text
     FROM pg_class c
     JOIN pg_constraint con ON con.conrelid = c.oid AND con.contype IN ('p', 'u', 'f', 'c', 'x')
     LEFT JOIN pg_class target ON target.oid = con.confrelid
     LEFT JOIN pg_namespace n ON n.oid = target.relnamespace
     WHERE ${IN_SCHEMA} AND (con.contype <> 'f' OR con.conparentid = 0) ORDER BY con.conname`,
    [schema],
  );
  for (const [tableName, name, kind, json] of rows) {
    const table = tables.get(tableName);
    if (!table) continue;
    const listed = JSON.parse(json) as ListedConstraint;
    const { initially, definition, targetSchema, targetTable, targetColumns } = listed;
    const columns = listed.columns ?? [];
    const named = kind === "c" && columns.length > 1 ? [] : columns;
    if (name === (kind === "p" ? `${tableName}_pkey` : [tableName, ...named, NAME_ENDINGS[kind]].join("_")))
      table.automaticNames.push(name);
    const more =
      kind === "p" && initially ? "DEFERRABLE" : kind !== "c" && kind !== "x" && UNDESCRIBED.exec(definition)?.[0];
    if (more) table.extras.push({ what: `${more} of the constraint "${name}"`, sql: null });
    if (kind === "p") {
      table.primaryKey.push(...columns);
      table.primaryKeyName = name;
    } else if (kind === "u") table.uniques.push({ name, columns, initially });
    else if (kind === "c") table.checks.push({ name, sql: settled(listed.condition) });
    else if (kind === "x")
      table.extras.push({ what: `the exclusion constraint "${name}"`, sql: listed.statement + definition });
    else {
      const [onDelete, onUpdate] = [ACTIONS[listed.onDelete] ?? null, ACTIONS[listed.onUpdate] ?? null];
      table.foreignKeys.push({
        name,
        columns,
        targetSchema,
        targetTable,
        targetColumns,
        onDelete,
        onUpdate,
        initially,
      });
    }
  }
}

type ListedKey = [
  column: string | null,
  sql: string,
  options: number | null,
  collation: string | null,
  operatorClass: string | null,
];

function keyOf([column, sql, options, collation, operatorClass]: ListedKey): IndexKeyDescription {
  const descending = ((options ?? 0) & 1) !== 0;
  const nullsFirst = ((options ?? 0) & 2) !== 0;
  const nulls = nullsFirst === descending ? null : nullsFirst ? "FIRST" : "LAST";
  const parts = [
    column === null ? `(${settled(sql)})` : sql,
    collation && `COLLATE "${collation}"`,
    operatorClass,
    descending && "DESC",
    nulls && `NULLS ${nulls}`,
  ];
  const written = parts.filter(Boolean).join(" ");
  return {
    ...plainKey(column),
    sql: column === null ? settled(sql) : null,
    descending,
    nulls,
    collation,
    operatorClass,
    written,
  };
}

export async function readIndexes(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, boolean, string, string | null, string, number, string]>(
    `SELECT c.relname, ic.relname, i.indisunique, am.amname, pg_get_expr(i.indpred, i.indrelid),
       pg_get_indexdef(i.indexrelid), i.indnkeyatts::int,
       (SELECT json_agg(json_build_array(a.attname, pg_get_indexdef(i.indexrelid, k + 1, false), i.indoption[k],
           (SELECT collname FROM pg_collation WHERE oid = i.indcollation[k] AND oid <> coalesce(a.attcollation, 100)),
           (SELECT opcname FROM pg_opclass WHERE oid = i.indclass[k] AND NOT opcdefault)) ORDER BY k)
         FROM generate_series(0, i.indnatts - 1) AS k
         LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[k])::text
     FROM pg_class c
     JOIN pg_index i ON i.indrelid = c.oid
     JOIN pg_class ic ON ic.oid = i.indexrelid
     JOIN pg_am am ON am.oid = ic.relam
     WHERE ${IN_SCHEMA} AND NOT EXISTS
       (SELECT FROM pg_constraint WHERE conindid = i.indexrelid AND contype IN ('p', 'u', 'x'))
     ORDER BY ic.relname`,
    [schema],
  );
  for (const [tableName, name, unique, method, where, definition, keyCount, json] of rows) {
    const table = tables.get(tableName);
    const searched = SEARCH_INDEX.exec(definition)?.[1];
    if (searched) {
      table?.fullText.push(searched.replace(/^"|"$/g, "").replaceAll('""', '"'));
      continue;
    }
    const listed = JSON.parse(json) as ListedKey[];
    const include = listed.slice(keyCount).map(([column]) => column!);
    const keys = listed.slice(0, keyCount).map(keyOf);
    table?.indexes.push({
      name,
      keys,
      unique,
      where: where && settled(where),
      using: method === "btree" ? null : method,
      include,
    });
    if (definition.includes(" NULLS NOT DISTINCT"))
      table?.extras.push({ what: `NULLS NOT DISTINCT of the index "${name}"`, sql: null });
  }
}
