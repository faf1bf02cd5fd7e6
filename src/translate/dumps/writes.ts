// What a dump's rows cannot say as constants goes through the translator.
import type { ColumnDescription, TableDescription } from "../../schema/description.js";
import type { Statement } from "../../sql/builders/statement.js";
import type { MetaData } from "../../sql/schema/metadata.js";
import { translatePiece } from "../definitions/pieces.js";
import { translateScript } from "../from-sql.js";
import type { Reading } from "../reading.js";
import { type Dump, DumpError, type WriteStep } from "./dump.js";
import type { Computed } from "./values.js";

export function translateWrite(step: WriteStep, reading: Reading, metadata: MetaData): readonly Statement[] {
  const { statements, notes } = translateScript(step.sql, reading, { metadata }).parts[0]!;
  const refusal = notes.find(({ message }) => /\bstays as\b/.test(message));
  if (refusal)
    throw new DumpError(`cannot be translated. ${refusal.message.replace(/(?: The statement stays.*)?\.$/, "")}`, step);
  return statements;
}

export function translateValue(
  { span }: Computed,
  column: ColumnDescription,
  table: TableDescription,
  { text, reading }: Dump,
  metadata: MetaData,
): unknown {
  const sql = text.slice(span.start, span.end);
  const translated = translatePiece({ role: "generated", sql, column }, { table, columns: {}, metadata }, reading);
  if (!translated) throw new DumpError(`has a value for "${column.name}" that cannot be translated`, span);
  return translated.value;
}
