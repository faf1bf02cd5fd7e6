// A translation as a TypeScript module: it runs again with recording on, and its calls are printed.
import type { MetaData } from "../../sql/schema/metadata.js";
import { record, termOf } from "../recording/recorder.js";
import { printModule } from "./module.js";
import { recordedSchema, type TableVariables } from "./schema-tables.js";

export type { TableVariables } from "./schema-tables.js";

/** Translates the text afresh, with the tables of this MetaData. A comment is its text, without its marks. */
export type Translate = (
  metadata: MetaData | undefined,
) => readonly { readonly statement: object; readonly comments: readonly string[] }[];

export function printCode(translate: Translate, metadata: MetaData | undefined, variables?: TableVariables): string {
  const { result, ...annotations } = record(() => translate(metadata && recordedSchema(metadata, variables)));
  const statements = result.map(({ statement, comments }) => ({ term: termOf(statement), comments }));
  return printModule(statements, annotations);
}
