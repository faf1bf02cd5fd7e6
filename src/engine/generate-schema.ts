import type { TableDescription } from "../schema/description.js";
import { printSchema } from "../schema/print.js";
import { describeTables, outlineTables, translatorFor } from "../schema/reflect.js";
import type { Translator } from "../schema/translator.js";
import { checkUnary } from "../sql/arguments.js";
import { ArgumentError } from "../sql/errors.js";
import { Connection } from "./connection.js";
import { Engine } from "./engine.js";

/** @internal What a database says of its tables and views, as plain data. */
export async function describeDatabase(source: Engine | Connection): Promise<TableDescription[]> {
  if (source instanceof Engine) return source.connect((conn) => describeDatabase(conn));
  if (source instanceof Connection) return describeTables(source.schemaAccess());
  throw new ArgumentError("generateSchema() takes an engine or a connection.");
}

/** @internal The same with names, types and keys alone. It reads no rows and loads no parser. */
export async function outlineDatabase(source: Engine | Connection): Promise<TableDescription[]> {
  return source instanceof Engine
    ? source.connect((conn) => outlineDatabase(conn))
    : outlineTables(source.schemaAccess());
}

/** @internal What prints these tables' defaults, checks and views for every database. Null where they have none. */
export function schemaTranslator(
  source: Engine | Connection,
  tables: readonly TableDescription[],
): Promise<Translator | null> {
  return translatorFor((source instanceof Engine ? source : source.engine).backend, tables);
}

/**
 * The text of a `schema.ts` that declares a live database's tables and views.
 * @example
 * await writeFile("schema.ts", await generateSchema(engine));
 */
export async function generateSchema(source: Engine | Connection): Promise<string> {
  checkUnary("generateSchema", arguments);
  const tables = await describeDatabase(source);
  return printSchema(tables, await schemaTranslator(source, tables));
}
