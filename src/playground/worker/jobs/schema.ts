import { func, select, table, type Engine } from "../../../index.js";
import { outlineDatabase, type SqlType } from "../../../internal.js";
import { typeName, type TableDescription } from "../../../schema/index.js";
import { MAX_TABLES, schemaJob, type SchemaTable } from "../../protocol/schema-job.js";
import { handleJob } from "./handler.js";

export const schemaHandler = handleJob(schemaJob, ({ schema }, { withDatabase }) =>
  withDatabase(schema, async ({ engine, failure }) => {
    const described = await outlineDatabase(engine);
    const tables: SchemaTable[] = [];
    for (const each of described.slice(0, MAX_TABLES)) tables.push(await summarise(each, engine));
    return { tables, tableCount: described.length, problem: failure?.message ?? null };
  }),
);

async function summarise(description: TableDescription, engine: Engine): Promise<SchemaTable> {
  const { name, kind, primaryKey, foreignKeys } = description;
  const counted = kind === "table" ? await engine.execute(select(func.count()).selectFrom(table(name))) : null;
  const columns = description.columns.map((column) => ({
    name: column.name,
    type: typeLabel(column.type),
    nullable: column.nullable,
    primaryKey: primaryKey.includes(column.name),
  }));
  return { name, kind, rows: counted && Number(counted.scalar()), columns, foreignKeys };
}

/** As `schema.ts` would declare it. */
function typeLabel(type: SqlType): string {
  if (type.name === "custom") return typeName(type).toLowerCase() || "any";
  if (type.name === "string" && type.size) return `string(${type.size})`;
  if (type.name === "numeric" && type.size) return `numeric(${type.size}, ${type.scale ?? 0})`;
  return typeName(type);
}
