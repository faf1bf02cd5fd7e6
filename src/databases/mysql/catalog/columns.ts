import { plainColumn } from "../../../schema/description.js";
import { readMysqlType } from "../type-names.js";
import { expressionSql, type Listing, quoted, SCHEMA } from "./queries.js";

/** MariaDB gives a default as SQL; MySQL gives a constant bare, and marks an expression. */
function defaultSql(value: string | null, extra: string, spec: string, listing: Listing): string | null {
  const { isMariaDb } = listing;
  if (value === null || (isMariaDb && value === "NULL")) return null;
  if (isMariaDb || (extra.includes("DEFAULT_GENERATED") && value.startsWith("CURRENT_TIMESTAMP"))) return value;
  if (extra.includes("DEFAULT_GENERATED")) return `(${expressionSql(value, listing)})`;
  if (/^(bit|(var)?binary)\b/.test(spec) && /^(b'[01]*'|0x[\da-f]+)$/i.test(value)) return value;
  return `'${value.replaceAll("\\", "\\\\").replaceAll("'", "''")}'`;
}

/** The checks must have been read: MariaDB's JSON is LONGTEXT with one. */
export async function readColumns(listing: Listing): Promise<void> {
  const { ask, schema, tables, isMariaDb } = listing;
  const rows = await ask<[string, string, string, string, string | null, string, string | null, string | null]>(
    `SELECT table_name, column_name, CAST(column_type AS CHAR), is_nullable, CAST(column_default AS CHAR), extra,
       CAST(generation_expression AS CHAR),
       nullif(collation_name, (SELECT default_collation_name FROM information_schema.schemata WHERE schema_name = ${SCHEMA}))
     FROM information_schema.columns WHERE table_schema = ${SCHEMA} ORDER BY ordinal_position`,
    [schema, schema],
  );
  for (const [tableName, name, listed, nullable, value, extra, expression, collation] of rows) {
    const table = tables.get(tableName);
    if (!table) continue;
    const jsonCheck = table.checks.findIndex(({ sql }) => sql === `json_valid(${quoted(name)})`);
    const isJson = isMariaDb && jsonCheck !== -1;
    if (isJson) table.checks.splice(jsonCheck, 1);
    const spec = isJson ? "json" : listed;
    const isTable = table.kind === "table";
    table.columns.push({
      ...plainColumn(name, readMysqlType(spec), spec),
      nullable: nullable === "YES",
      serverDefault: isTable ? defaultSql(value, extra, spec, listing) : null,
      numbering: extra.includes("auto_increment") ? "plain" : null,
      generatedAs:
        isTable && expression ? { sql: expressionSql(expression, listing), stored: extra.includes("STORED") } : null,
      collation: isTable && !isJson ? collation : null,
      onUpdate: isTable ? (/on update (\S+)/i.exec(extra)?.[1] ?? null) : null,
    });
    if (extra.includes("INVISIBLE")) table.extras.push({ what: `INVISIBLE of the column "${name}"`, sql: null });
  }
}
