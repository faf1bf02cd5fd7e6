import { declaredType } from "../../schema/declared-type.js";
import type { Ask, Catalog, Relation, TableDescription } from "../../schema/description.js";
import { plainColumn, plainIndex, plainKey, emptyTable, groupRows, keyAction } from "../../schema/description.js";
import { JSON_TYPE, REAL, type SqlType } from "../../sql/types/sql-type.js";
import { t } from "../../sql/types/t.js";

type Tables = ReadonlyMap<string, TableDescription>;

const SCHEMA = "coalesce(?, database())";

async function relations(ask: Ask, schema: string | null): Promise<Relation[]> {
  const rows = await ask<[string, string]>(
    `SELECT table_name, table_type FROM information_schema.tables
     WHERE table_schema = ${SCHEMA} AND table_type <> 'SEQUENCE' ORDER BY table_name`,
    [schema],
  );
  return rows.map(([name, type]) => ({ name, kind: type.endsWith("VIEW") ? "view" : "table" }));
}

async function ignoresCase(ask: Ask): Promise<boolean> {
  const rows = await ask<[number]>("SELECT @@lower_case_table_names", []);
  return rows[0]![0] !== 0;
}

function typeOf(spec: string): SqlType {
  if (/^float\b/.test(spec)) return REAL;
  if (!spec.startsWith("enum(")) return declaredType(spec);
  const members = Array.from(spec.matchAll(/'((?:[^']|'')*)'/g), ([, member]) =>
    member!.replaceAll("''", "'").replaceAll("\\\\", "\\"),
  );
  return t.enum(members).settings.type;
}

/** MariaDB's JSON is LONGTEXT with a check. Each key is a table's name and that check's clause. */
async function jsonChecks(ask: Ask, schema: string | null): Promise<Set<string>> {
  const rows = await ask<[string, string]>(
    `SELECT table_name, check_clause FROM information_schema.check_constraints
     WHERE constraint_schema = ${SCHEMA}`,
    [schema],
  );
  return new Set(rows.map((row) => row.join(" ")));
}

/** MySQL lists an expression without its parentheses, escaped once more, and with a character for each byte. */
function expressionSql(listed: string): string {
  const sql = listed.replace(/\\(.)/gs, "$1");
  const decoded = new TextDecoder().decode(Uint8Array.from(sql, (character) => character.charCodeAt(0)));
  return `(${/[\u0100-\uffff]/.test(sql) || decoded.includes("\ufffd") ? sql : decoded})`;
}

/** MariaDB gives a default as SQL; MySQL gives a constant bare, and marks an expression. */
function defaultSql(value: string | null, extra: string, isMariaDb: boolean): string | null {
  if (value === null || (isMariaDb && value === "NULL")) return null;
  if (isMariaDb || (extra.includes("DEFAULT_GENERATED") && value.startsWith("CURRENT_TIMESTAMP"))) return value;
  if (extra.includes("DEFAULT_GENERATED")) return expressionSql(value);
  return `'${value.replaceAll("\\", "\\\\").replaceAll("'", "''")}'`;
}

async function readColumns(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const isMariaDb = (await ask<[string]>("SELECT version()", []))[0]![0].includes("MariaDB");
  const json = isMariaDb ? await jsonChecks(ask, schema) : new Set<string>();
  const rows = await ask<[string, string, string, string, string | null, string]>(
    `SELECT table_name, column_name, CAST(column_type AS CHAR), is_nullable, CAST(column_default AS CHAR), extra
     FROM information_schema.columns WHERE table_schema = ${SCHEMA} ORDER BY ordinal_position`,
    [schema],
  );
  for (const [tableName, name, spec, nullable, value, extra] of rows) {
    const table = tables.get(tableName);
    const isJson = json.has(`${tableName} json_valid(\`${name.replaceAll("`", "``")}\`)`);
    table?.columns.push({
      ...plainColumn(name, isJson ? JSON_TYPE : typeOf(spec), spec),
      nullable: nullable === "YES",
      serverDefault: table.kind === "view" ? null : defaultSql(value, extra, isMariaDb),
      numbering: /auto_increment|(VIRTUAL|STORED) GENERATED/.test(extra) ? "plain" : null,
      onUpdate: /on update (.*)/i.exec(extra)?.[1] ?? null,
    });
  }
}

async function readForeignKeys(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  type Row = [string, string, string, string | null, string, string, string, string];
  const rows = await ask<Row>(
    `SELECT k.table_name, k.constraint_name, k.column_name, nullif(k.referenced_table_schema, database()),
       k.referenced_table_name, k.referenced_column_name, r.delete_rule, r.update_rule
     FROM information_schema.key_column_usage k
     JOIN information_schema.referential_constraints r
       ON r.table_name = k.table_name AND r.constraint_name = k.constraint_name
     WHERE k.table_schema = ${SCHEMA} AND r.constraint_schema = ${SCHEMA}
       AND k.referenced_table_name IS NOT NULL
     ORDER BY k.constraint_name, k.ordinal_position`,
    [schema, schema],
  );
  for (const group of groupRows(rows, 2)) {
    const [table, , , targetSchema, targetTable, , onDelete, onUpdate] = group[0];
    // InnoDB has one meaning for RESTRICT and NO ACTION, and reports either where nothing was said.
    tables.get(table)?.foreignKeys.push({
      name: null,
      initially: null,
      columns: group.map((row) => row[2]),
      targetSchema,
      targetTable,
      targetColumns: group.map((row) => row[5]),
      onDelete: onDelete === "RESTRICT" ? null : keyAction(onDelete),
      onUpdate: onUpdate === "RESTRICT" ? null : keyAction(onUpdate),
    });
  }
}

function isForeignKey(table: TableDescription, columns: readonly string[]): boolean {
  return table.foreignKeys.some((key) => key.columns.join("\0") === columns.join("\0"));
}

async function readIndexes(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, number, string, string | null, number | null]>(
    `SELECT table_name, index_name, non_unique, index_type, column_name, sub_part
     FROM information_schema.statistics WHERE table_schema = ${SCHEMA} ORDER BY index_name, seq_in_index`,
    [schema],
  );
  for (const group of groupRows(rows, 2)) {
    const [tableName, name, nonUnique, type] = group[0];
    const table = tables.get(tableName);
    if (!table) continue;
    const columns = group.map((row) => row[4]).filter((column) => column !== null);
    const whole = columns.length === group.length && group.every((row) => row[5] === null);
    // The server names the index of a nameless constraint after its first column.
    const implicit = name === columns[0] || name.replace(/_\d+$/, "") === columns[0];
    if (name === "PRIMARY") table.primaryKey.push(...columns);
    else if (type === "FULLTEXT" && columns.length === 1) table.fullText.push(...columns);
    else if (!whole || type === "FULLTEXT" || type === "SPATIAL") table.extras.push({ what: name, sql: "" });
    else if (implicit && nonUnique === 0) table.uniques.push({ name: null, columns, initially: null });
    else if (!implicit || !isForeignKey(table, columns)) {
      table.indexes.push(plainIndex(name, columns.map(plainKey), nonUnique === 0));
    }
  }
}

async function describe(ask: Ask, schema: string | null): Promise<TableDescription[]> {
  const found = await relations(ask, schema);
  const tables = new Map(found.map((relation) => [relation.name, emptyTable(relation, schema, "mysql")]));
  await readColumns(ask, schema, tables);
  await readForeignKeys(ask, schema, tables);
  await readIndexes(ask, schema, tables);
  return [...tables.values()];
}

export const mysqlCatalog: Catalog = { relations, describe, ignoresCase, enums: async () => [] };
