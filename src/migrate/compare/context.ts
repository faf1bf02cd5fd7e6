// Compares what a database holds with what is declared, by meaning.
import type { Compiler } from "../../compiler/compiler.js";
import type { Dialect } from "../../compiler/dialect.js";
import { quoterFor } from "../../compiler/names.js";
import type { Connection } from "../../engine/connection.js";
import { DatabaseError } from "../../engine/errors.js";
import type { ForeignKeyDefinition } from "../../sql/nodes/index.js";
import type { LexicalRules } from "../../syntax/lexical-rules.js";
import type { StoredTable } from "../model.js";
import type { ComparingRules, TableRenames } from "../rules.js";
import { renderSql } from "../script/writer.js";
import { namesIn, spelling, withNames } from "../sql-text.js";

export interface Reader {
  readonly conn: Connection;
  readonly dialect: Dialect;
  readonly rules: ComparingRules;
  readonly lexicalRules: LexicalRules;
  /** The connection's schema. */
  readonly schema: string;
  readonly usualCollation: string;
  /** The names that `createAll` gives to constraints and indexes whose own are taken. */
  readonly freeNames: ReadonlyMap<object, string>;
  /** The declared foreign keys that this database cannot be given. */
  readonly keysLeftOut: readonly ForeignKeyDefinition[];
  /** The key of the declared table that a stored one becomes, and its columns' new names. */
  readonly renamed: (table: { name: string; schema: string | null }, columns: readonly string[]) => [string, string[]];
}

/** One stored table, seen under its columns' new names. */
export class TableContext {
  private readonly quotedRenames: Map<string, string>;
  private readonly normalForms = new Map<string, string | null>();

  constructor(
    readonly reader: Reader,
    readonly stored: StoredTable,
    private readonly renames: TableRenames,
    private readonly declaredNames: readonly string[],
  ) {
    const quote = quoterFor(reader.dialect.rules.syntax);
    this.quotedRenames = new Map([...renames.columns].map(([from, to]) => [from.toLowerCase(), quote(to)]));
  }

  get isRenamed(): boolean {
    return this.renames.name !== this.stored.described.name;
  }

  render(render: (c: Compiler) => string): string {
    return renderSql(this.reader.dialect, render).sql;
  }

  /** A stored column's new name, spelt as it is declared. */
  newName(old: string): string {
    const name = this.renames.columns.get(old) ?? old;
    return this.declaredNames.find((each) => this.isSameName(each, name)) ?? name;
  }

  isSameName(a: string, b: string): boolean {
    return this.reader.rules.ignoresColumnCase ? a.toLowerCase() === b.toLowerCase() : a === b;
  }

  /** Stored SQL with the new names. */
  renamed(sql: string): string {
    return this.quotedRenames.size === 0 ? sql : withNames(sql, this.quotedRenames, this.reader.lexicalRules);
  }

  /** The columns that SQL with the new names reads. */
  columnsIn(sql: string): string[] {
    const names = namesIn(sql, this.reader.lexicalRules);
    const all = [...this.stored.described.columns.map(({ name }) => this.newName(name)), ...this.declaredNames];
    return [...new Set(all)].filter((name) => names.has(name.toLowerCase()));
  }

  spelling(sql: string): string {
    return spelling(sql, this.reader.lexicalRules, this.reader.rules.ignoresColumnCase);
  }

  /** `stored` is the database's own SQL, and `reflected` what reflection makes of it. Both have the old names. */
  isSpeltAlike(stored: string, reflected: string | null, declared: string): boolean {
    const wanted = this.spelling(declared);
    return [stored, reflected].some((sql) => sql !== null && this.spelling(this.renamed(sql)) === wanted);
  }

  /** Whether the database takes two expressions for the same. `around` puts each where it stands, such as in a cast. */
  async meansTheSame(stored: string, declared: string, around = (sql: string): string => sql): Promise<boolean> {
    const quote = quoterFor(this.reader.dialect.rules.syntax);
    const { described, node } = this.stored;
    const columns = described.columns.map(({ name }) => `${quote(name)} AS ${quote(this.newName(name))}`);
    const table = `(SELECT ${columns.join(", ")} FROM ${this.render((c) => c.sourceName(node))}) AS ${quote(this.renames.name)}`;
    const query = (sql: string): string => `SELECT ${around(sql)} AS compared FROM ${table}`;
    return this.isSameQuery(query(this.renamed(stored)), query(declared), false);
  }

  async isSameQuery(a: string, b: string, isView: boolean): Promise<boolean> {
    const form = await this.normalForm(a, isView);
    return form !== null && form === (await this.normalForm(b, isView));
  }

  /** Null where the database cannot say, as when the query reads a column that is yet to be added. */
  private async normalForm(query: string, isView: boolean): Promise<string | null> {
    const { conn, rules } = this.reader;
    if (rules.normalForm === null) return null;
    if (!this.normalForms.has(query)) {
      const read = (): Promise<string> => rules.normalForm!(conn.schemaAccess().ask, query, isView);
      const { failureAbortsTransaction, savepoints } = conn.engine.backend.capabilities;
      const needsSavepoint = failureAbortsTransaction && savepoints && conn.inTransaction();
      const form = await (needsSavepoint ? conn.beginNested(read) : read()).catch((error: unknown) => {
        // Without the right to read, every expression would seem to have changed.
        if (error instanceof DatabaseError && !/denied|privilege/i.test(error.message)) return null;
        throw error;
      });
      this.normalForms.set(query, form);
    }
    return this.normalForms.get(query)!;
  }
}
