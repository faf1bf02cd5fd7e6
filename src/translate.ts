// The entry point `aludel/translate`.
import type { DatabaseName } from "./databases/all.js";
import { READINGS } from "./databases/readings.js";
import { checkArity, checkOptions } from "./sql/arguments.js";
import type { Statement } from "./sql/builders/statement.js";
import { ArgumentError } from "./sql/errors.js";
import { didYouMean } from "./sql/near-name.js";
import type { MetaData } from "./sql/schema/metadata.js";
import { describe } from "./sql/values.js";
import { type SourceNote, type TranslatedScript, translateScript } from "./translate/from-sql.js";

export { SqlSyntaxError } from "./syntax/errors.js";
export type { SourceNote } from "./translate/from-sql.js";

export interface FromSqlOptions {
  /** The database that the text was written for. */
  readonly from: DatabaseName;
  /** The tables that the text names. It is never changed. */
  readonly metadata?: MetaData;
}

export interface FromSqlResult {
  /** They mean what the text means on its own database. */
  readonly statements: Statement<Record<string, unknown>>[];
  /** A TypeScript module that builds the same statements. */
  readonly code: string;
  readonly notes: SourceNote[];
}

/** `code` is printed when it is first read, and is an own property, so that it is spread and logged with the others. */
class Translated implements FromSqlResult {
  // One accessor for all results. One for each, as in an object literal, keeps the whole translation from being collected young.
  static readonly #CODE = {
    enumerable: true,
    get(this: Translated): string {
      return this.#script.code;
    },
  };

  declare readonly code: string;
  readonly #script: TranslatedScript;

  constructor(
    readonly statements: FromSqlResult["statements"],
    readonly notes: SourceNote[],
    script: TranslatedScript,
  ) {
    this.#script = script;
    Object.defineProperty(this, "code", Translated.#CODE);
  }
}

function checkArguments(text: unknown, options: FromSqlOptions | undefined): void {
  if (typeof text !== "string") throw new ArgumentError(`fromSql() takes SQL as a string, not ${describe(text)}.`);
  checkOptions<FromSqlOptions>("fromSql", options, { from: "string", metadata: "any" });
  const { from, metadata } = options ?? {};
  if (from === undefined || !Object.hasOwn(READINGS, from)) {
    const names = Object.keys(READINGS);
    const given = from === undefined ? "" : ` It was given ${describe(from)}.${didYouMean(from, names)}`;
    throw new ArgumentError(`fromSql() needs the option from, which is one of ${names.join(", ")}.${given}`);
  }
  if (metadata !== undefined && !(metadata?.tables instanceof Map))
    throw new ArgumentError(`The option metadata of fromSql() is a MetaData, not ${describe(metadata)}.`);
}

/**
 * Reads SQL that was written for one database as statements for any.
 * @example compile(fromSql("SELECT TOP 3 name FROM book", { from: "mssql" }).statements[0], sqlite())
 */
export function fromSql(text: string, options: FromSqlOptions): FromSqlResult {
  checkArity("fromSql", arguments, 2);
  checkArguments(text, options);
  const script = translateScript(text, READINGS[options.from], { metadata: options.metadata });
  const statements: Statement[] = [];
  const notes: SourceNote[] = [];
  for (const part of script.parts) {
    statements.push(...part.statements);
    for (const { kind, feature, message, line, column } of part.notes)
      notes.push({ kind, feature, message, line, column });
  }
  return new Translated(statements as FromSqlResult["statements"], notes, script);
}
