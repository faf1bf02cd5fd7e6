// Runs one file. The connection is in AUTOCOMMIT, so that transactions begin and end where they are told to.
import { findDatabase } from "../../databases/all.js";
import { migrationRulesOf } from "../../databases/migrations.js";
import { counted, messageOf } from "../../files/errors.js";
import { keywordOf, type LexedStatement, readStatements } from "../../files/sql/split.js";
import type { Connection } from "../../index.js";
import { RECORD_TABLE } from "../../migrate/model.js";
import type { MigrationRules, RunningRules } from "../../migrate/rules.js";
import { checksumOf, type MigrationFile } from "./files.js";
import { type MigrationRecord, readRecords, writeRecord } from "./record.js";

const CHANGES_ROWS = new Set(["INSERT", "UPDATE", "DELETE", "REPLACE", "SELECT", "WITH"]);

function transactionRole({ tokens }: LexedStatement): "begin" | "end" | null {
  const words = tokens.slice(0, 3).map(keywordOf);
  if ((words[0] === "BEGIN" && words[1] !== "NOT") || (words[0] === "START" && words[1] === "TRANSACTION"))
    return "begin";
  const ends = ["COMMIT", "END", "ABORT"].includes(words[0]!) || (words[0] === "ROLLBACK" && !words.includes("TO"));
  return ends ? "end" : null;
}

const checksumOfFirst = (count: number, statements: readonly LexedStatement[]): string =>
  checksumOf(
    statements
      .slice(0, count)
      .map(({ sql }) => sql)
      .join(";\n"),
  );

export class MigrationRun {
  private readonly rules: MigrationRules;
  private readonly running: RunningRules;
  private readonly statements: LexedStatement[];
  /** The statement that is being sent. */
  private current: LexedStatement | null = null;

  /** Refuses a file that cannot be run as it is. */
  constructor(
    private readonly conn: Connection,
    readonly file: MigrationFile,
    private readonly record: MigrationRecord | undefined,
  ) {
    const dialect = conn.engine.backend.dialect();
    this.rules = migrationRulesOf(dialect);
    this.running = this.rules.running!;
    if (file.database !== null && file.database !== dialect.name)
      throw new Error(
        `${file.path} is written for ${findDatabase(file.database)?.title ?? file.database}, and this database is ${dialect.title}.`,
      );
    this.statements = this.withoutOwnTransaction([...readStatements(file.text, findDatabase(dialect.name)!)]);
    const done = record?.statementsDone ?? 0;
    if (done > 0 && checksumOfFirst(done, this.statements) !== record!.checksum) {
      throw new Error(
        `${file.path} has changed in its first ${counted(done, "statement")}, which have run. Put them back, and edit only the rest.`,
      );
    }
  }

  async run(): Promise<void> {
    const restoring = await this.running.saveSettings(this.conn.schemaAccess().ask);
    const isAtomic = this.rules.transaction !== null && this.file.wantsTransaction && this.record === undefined;
    try {
      await (isAtomic ? this.runAtomically() : this.runInSteps());
    } catch (error) {
      await this.send("ROLLBACK").catch(() => {});
      const place = this.current ? `:${this.current.line}` : "";
      throw new Error(`${this.file.path}${place}: ${this.reasonFor(error)}\n${await this.outcome()}`, { cause: error });
    } finally {
      for (const sql of restoring) await this.send(sql).catch(() => {});
    }
  }

  /** A file may have one BEGIN and one COMMIT, so that other clients can run it too. */
  private withoutOwnTransaction(statements: LexedStatement[]): LexedStatement[] {
    const work = statements.filter(({ sql }) => !this.running.isSetting(sql));
    const [first, last] = [work[0], work.at(-1)];
    const isEnclosed =
      first &&
      transactionRole(first) === "begin" &&
      transactionRole(last!) === "end" &&
      !/^(ROLLBACK|ABORT)/i.test(last!.sql);
    const kept = statements.filter((each) => !isEnclosed || (each !== first && each !== last));
    const stray = kept.find(transactionRole);
    if (!stray) return kept;
    throw new Error(
      `${this.file.path}:${stray.line}: A migration is one transaction, so only all of it can stand between BEGIN and COMMIT.`,
    );
  }

  private async send(sql: string): Promise<unknown[][]> {
    return (await this.conn.channel.ask(sql, [])).rows;
  }

  private async sendStatement(statement: LexedStatement): Promise<void> {
    this.current = statement;
    await this.send(statement.sql);
    this.current = null;
  }

  /** Null where the database cannot tell, as with a key that refers to no unique column. */
  private async countOrphans(): Promise<number | null> {
    return this.send(this.running.orphansQuery!).then(
      (rows) => Number(rows[0]![0]),
      () => null,
    );
  }

  private async runAtomically(): Promise<void> {
    const { running, statements, file } = this;
    const { begin, commit } = this.rules.transaction!;
    const early = statements.find(({ sql }) => running.needsNoTransaction(sql));
    if (early) await this.sendStatement(early);
    await this.send(begin);
    const orphans = early && running.orphansQuery !== null ? await this.countOrphans() : null;
    // The record comes first, so that nothing in the file can hide the table from it.
    await writeRecord(this.conn, file.name, file.checksum, null);
    for (const statement of statements)
      if (!running.needsNoTransaction(statement.sql)) await this.sendStatement(statement);
    if (orphans !== null && ((await this.countOrphans()) ?? Infinity) > orphans)
      throw new Error("It runs with foreign keys off, and leaves rows that break one.");
    await this.send(commit);
  }

  /** Records its progress. A change to the schema commits by itself, and changes to rows are committed with their record. */
  private async runInSteps(): Promise<void> {
    const { running, statements, file } = this;
    const done = this.record?.statementsDone ?? 0;
    let isOpen = false;
    for (const [place, statement] of statements.entries()) {
      const { sql, tokens } = statement;
      if (place < done && (!running.isSetting(sql) || running.isCheck(sql))) continue;
      const changesRows = CHANGES_ROWS.has(keywordOf(tokens[0]));
      if (running.isSetting(sql)) {
        await this.sendStatement(statement);
        continue;
      }
      if (file.wantsTransaction && isOpen !== changesRows) await this.send(changesRows ? "BEGIN" : "COMMIT");
      isOpen = file.wantsTransaction && changesRows;
      await this.sendStatement(statement);
      await writeRecord(this.conn, file.name, checksumOfFirst(place + 1, statements), place + 1);
    }
    await writeRecord(this.conn, file.name, file.checksum, null);
    if (isOpen) await this.send("COMMIT");
  }

  /** A check's own error may say little, and the comment above it says what it is for. */
  private reasonFor(error: unknown): string {
    const above = this.current && this.file.text.split("\n")[this.current.line - 2];
    const problem = /^-- Stops if (.*)/.exec(above ?? "")?.[1];
    const message = messageOf(error);
    return problem && message.includes(problem.split(/[ ,]/)[0]!) ? `It cannot be applied: ${problem}` : message;
  }

  private async outcome(): Promise<string> {
    const { statements, file } = this;
    const records = await readRecords(this.conn).catch(() => null);
    if (records === null) return 'The connection is lost. "aludel migrate status" tells how far it got.';
    const done = records.find(({ name }) => name === file.name)?.statementsDone ?? 0;
    if (done === 0) return `Nothing of ${file.name} was applied.`;
    const rest = statements[done] ? `from line ${statements[done].line} on` : "at its end";
    return (
      `${done} of its ${statements.length} statements have run, up to the one on line ${statements[done - 1]!.line}, and cannot be rolled back.\n` +
      `Mend the data, or the file ${rest}, and run "aludel migrate up" again: it goes on from there.\n` +
      `To start again instead, undo those statements, and delete the row of ${file.name} from ${RECORD_TABLE}.`
    );
  }
}
