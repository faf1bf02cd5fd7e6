// A translation as a TypeScript module: it runs again with recording on, and its calls are printed.
import type { MetaData } from "../../sql/schema/metadata.js";
import { record, termOf } from "../recording/recorder.js";
import { printModule, type RecordedStatement } from "./module.js";
import { recordedSchema, type TableVariables } from "./schema-tables.js";

export type { TableVariables } from "./schema-tables.js";

/** What one statement of the text became, and the comments above it, each without its marks. */
interface Part {
  readonly statements: readonly object[];
  readonly comments: readonly string[];
}

/** Translates the text afresh, with the tables of this MetaData. */
export type Translate = (metadata: MetaData | undefined) => readonly Part[];

export function printCode(translate: Translate, metadata: MetaData | undefined, variables?: TableVariables): string {
  const { result, ...annotations } = record(() => translate(metadata && recordedSchema(metadata, variables)));
  const recorded: RecordedStatement[] = [];
  const waiting: string[] = [];
  for (const { statements, comments } of result) {
    for (const comment of comments) waiting.push(comment);
    for (const statement of statements) recorded.push({ term: termOf(statement), comments: waiting.splice(0) });
  }
  return printModule(recorded, waiting, annotations);
}
