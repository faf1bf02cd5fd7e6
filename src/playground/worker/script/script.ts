// Runs `query.sql`. This module brings in the parser and the translator, so it is loaded only for that file.
import { CompileError, type Connection, type Engine, type Statement } from "../../../index.js";
import { guessDialect, SqlSyntaxError } from "../../../internal-translate.js";
import { bindParamNames } from "../../../internal.js";
import { SnippetError, type SourceSpan } from "../../../snippet/index.js";
import { firstWord } from "../../../syntax/index.js";
import { tokenize } from "../../common/sql/tokens.js";
import type { DialectName } from "../../protocol/databases.js";
import type { Reading, RunEvent, RunRequest } from "../../protocol/messages.js";
import type { StoredDatabase } from "../hosts/database.js";
import type { StatementReporter } from "../report/statements.js";
import { splitIntoParts, type Part } from "./parts.js";
import { asWritten, present } from "./renderings.js";
import { placeSqlError, placeSyntaxError } from "./sql-errors.js";
import { isQuery } from "./steps.js";
import { knownTables, type LoadedSchema } from "./tables.js";
import { transactionWord, withScriptConnection, type Send } from "./transactions.js";
import { offsetOf, translate } from "./translate.js";

export interface ScriptContext {
  readonly schema: LoadedSchema;
  readonly engine: Engine;
  /** An engine whose statements the page is not told of. */
  readonly quiet: Engine;
  readonly reporter: StatementReporter;
  readonly emit: (event: RunEvent) => void;
  /** Called before each statement. */
  readonly enter: (span: SourceSpan, step: number) => void;
  readonly execute: (conn: Connection, statement: Statement) => Promise<void>;
}

export class Script {
  readonly #text: string;
  readonly #database: StoredDatabase;
  readonly #reading: Reading;

  constructor({ files, writtenFor = "as-written", assumed }: RunRequest, database: StoredDatabase) {
    this.#text = files["query.sql"] ?? "";
    this.#database = database;
    const chosen = writtenFor === "detect" || writtenFor === "as-written" ? (assumed ?? database.name) : writtenFor;
    const guess = guessDialect(this.#text, chosen)?.dialect ?? null;
    if (writtenFor === "detect") this.#reading = { from: guess ?? chosen, suggestion: null };
    else this.#reading = { from: writtenFor === "as-written" ? null : chosen, suggestion: guess };
  }

  /** Whose rules say where a statement or a string ends. */
  get dialect(): DialectName {
    return this.#reading.from ?? this.#database.name;
  }

  get #runsAsWritten(): boolean {
    return this.dialect === this.#database.name;
  }

  async run(context: ScriptContext): Promise<void> {
    const { from } = this.#reading;
    const { parts, ...code } = from
      ? translate(this.#text, from, await knownTables(context.schema, this.#database, context.quiet))
      : { parts: splitIntoParts(this.#text, this.dialect) };
    context.emit({ type: "reading", reading: { ...this.#reading, ...code } });

    let done = 0;
    try {
      await withScriptConnection(context.engine, this.#database.name, async (conn, send) => {
        for (; done < parts.length; done++) await this.#runPart(parts[done]!, conn, send, context);
      });
    } catch (error) {
      const failed = parts[done];
      if (!failed) throw error;
      if (!(failed.translation instanceof Error)) this.#showUnsent(parts.slice(done + 1), failed, context);
      throw await this.#place(error, failed, context.quiet).catch(() => error);
    }
  }

  async #runPart(part: Part, conn: Connection, send: Send, context: ScriptContext): Promise<void> {
    const { reporter, enter, execute } = context;
    const { from } = this.#reading;
    const statements = statementsOf(part);
    enter(spanOf(part), part.step);

    if (statements.some(({ node }) => bindParamNames(node).size > 0)) {
      const message = placeholderAdvice(part, this.dialect);
      reporter.reportUnsent(spanOf(part), () => present(part, statements, from), message);
      // What follows a write would not mean the same without it.
      if (!isQuery(part.sql))
        throw new SnippetError("Values are missing", message, { file: "query.sql", line: part.line });
    } else if (this.#runsAsWritten) {
      reporter.presentNext(() => present(part, statements, from));
      await send(part.sql, () => execute(conn, asWritten(part.sql)));
    } else {
      const word = transactionWord(part.sql);
      if (word) return send(word, async () => {});
      if (part.translation instanceof Error) throw part.translation;
      if (statements.length === 0) {
        const message = part.translation?.notes[0]?.message ?? "It has no counterpart on this database.";
        reporter.reportUnsent(spanOf(part), () => present(part, [], from), message);
      }
      await send(firstWord(part.sql) === "SAVEPOINT" ? part.sql : "", async () => {
        for (const statement of statements) {
          reporter.presentNext(() => present(part, [statement], from));
          await execute(conn, statement).catch((error: unknown) => {
            // That this database lacks what a query needs is an answer, which the result shows.
            if (!(error instanceof CompileError && isQuery(part.sql))) throw error;
          });
        }
      });
    }
  }

  /** SQL is often pasted without its tables, and its translation is wanted all the same. */
  #showUnsent(parts: readonly Part[], failed: Part, { reporter }: ScriptContext): void {
    for (const part of parts) {
      const statements = statementsOf(part);
      if (statements.length === 0 || transactionWord(part.sql)) continue;
      const message = `The statement on line ${failed.line} failed before it.`;
      reporter.reportUnsent(spanOf(part), () => present(part, statements, this.#reading.from), message);
    }
  }

  async #place(error: unknown, part: Part, engine: Engine): Promise<unknown> {
    const failed = { script: this.#text, part, dialect: this.dialect, database: this.#database.name, engine };
    if (!(error instanceof SqlSyntaxError)) return placeSqlError(error, failed);
    return placeSyntaxError(error.reason, offsetOf(error, this.#text), failed);
  }
}

function statementsOf({ translation }: Part): readonly Statement[] {
  return translation instanceof Error ? [] : (translation?.statements ?? []);
}

function spanOf({ sql, line }: Part): SourceSpan {
  return { file: "query.sql", line, endLine: line + sql.split("\n").length - 1 };
}

function placeholderAdvice({ sql }: Part, dialect: DialectName): string {
  const names = new Set(tokenize(sql, dialect).flatMap(({ kind, text }) => (kind === "parameter" ? [text] : [])));
  const listed = [...names].slice(0, 5).join(", ") + (names.size > 5 ? " and others" : "");
  return `Nothing gives a value for ${listed || "its placeholders"}. Write values in their place, or choose “Open in query.ts” and pass them to engine.execute().`;
}
