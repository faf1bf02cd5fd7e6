import { typeReading, type TypeReading } from "../../../schema/declared-type.js";
import { type Ask, plainColumn } from "../../../schema/description.js";
import { arrayOf } from "../../../sql/types/sql-type.js";
import { t } from "../../../sql/types/t.js";
import { readPostgresType } from "../type-names.js";
import { IN_SCHEMA, settled, type Tables } from "./queries.js";

interface Listed {
  readonly spec: string;
  readonly notNull: boolean;
  readonly expression: string | null;
  readonly identity: "" | "a" | "d";
  readonly generated: "" | "s" | "v";
  readonly collation: string | null;
  readonly enumName: string;
  readonly members: string[] | null;
  readonly quotedName: string;
  readonly domainChecks: string[] | null;
}

function typeOf({ spec, members, enumName }: Listed): TypeReading {
  if (!members) return readPostgresType(spec);
  const { type } = t.enum(members, { name: enumName }).settings;
  return typeReading(spec.endsWith("[]") ? arrayOf(type) : type, true);
}

/** A column of a domain is described by what the domain stands for: its type, default and checks. */
export async function readColumns(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, string]>(
    `SELECT c.relname, a.attname, json_build_object(
       'spec', format_type(base.oid, CASE t.typtype WHEN 'd' THEN t.typtypmod ELSE a.atttypmod END),
       'notNull', a.attnotnull OR t.typnotnull AND c.relkind IN ('r', 'p'),
       'expression', coalesce(pg_get_expr(d.adbin, d.adrelid), pg_get_expr(t.typdefaultbin, 0)),
       'identity', a.attidentity, 'generated', a.attgenerated, 'quotedName', quote_ident(a.attname),
       'collation', (SELECT collname FROM pg_collation WHERE oid = a.attcollation AND oid <> base.typcollation),
       'enumName', item.typname,
       'members', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum
         WHERE enumtypid = item.oid AND pg_type_is_visible(item.oid)),
       'domainChecks', (SELECT json_agg(pg_get_expr(conbin, 0) ORDER BY conname) FROM pg_constraint
         WHERE contypid = t.oid AND contype = 'c'))::text
     FROM pg_class c
     JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
     JOIN pg_type t ON t.oid = a.atttypid
     JOIN pg_type base ON base.oid = CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.oid END
     JOIN pg_type item ON item.oid = CASE base.typcategory WHEN 'A' THEN coalesce(nullif(base.typelem, 0), base.oid) ELSE base.oid END
     LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
     WHERE ${IN_SCHEMA} AND c.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT c.relispartition ORDER BY a.attnum`,
    [schema],
  );
  for (const [tableName, name, json] of rows) {
    const table = tables.get(tableName);
    if (!table) continue;
    const listed = JSON.parse(json) as Listed;
    const { expression, identity, generated } = listed;
    const isTable = table.kind === "table";
    const isSerial = expression?.startsWith("nextval(") === true;
    const isNull = expression?.startsWith("NULL::") === true;
    table.columns.push({
      ...plainColumn(name, typeOf(listed), listed.spec),
      nullable: !listed.notNull,
      serverDefault: !isTable || generated || isSerial || isNull ? null : expression,
      numbering: identity === "a" ? "always" : identity === "d" ? "identity" : isSerial ? "plain" : null,
      generatedAs: generated ? { sql: settled(expression!), stored: generated === "s" } : null,
      collation: isTable ? listed.collation : null,
    });
    for (const [position, sql] of (isTable ? (listed.domainChecks ?? []) : []).entries()) {
      const condition = sql.replace(/'(?:[^']|'')*'|\bVALUE\b/g, (part) =>
        part === "VALUE" ? listed.quotedName : part,
      );
      table.checks.push({ name: `${tableName}_${name}_domain${position || ""}`, sql: settled(condition) });
    }
  }
}
