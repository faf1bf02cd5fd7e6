import { Compiler } from "../../compiler/compiler.js";
import type { Dialect } from "../../compiler/dialect.js";
import { quoterFor } from "../../compiler/names.js";
import type { Note, NoteKind } from "../../compiler/notes.js";
import { constraintList } from "../../compiler/render/definitions/alter.js";
import { Growth } from "../../compiler/render/growth.js";
import { toPieces } from "../../compiler/template/pieces.js";
import { Template } from "../../compiler/template/template.js";
import type { AddedConstraint, Alteration, DdlAction, TableNode } from "../../sql/nodes/index.js";
import type { LexicalRules } from "../../syntax/lexical-rules.js";

export interface Step {
  readonly sql: string;
  /** Says why it is there. */
  readonly comment: string | null;
  /** For a check, what is wrong when it fails. */
  readonly problem: string | null;
}

/** SQL with its values written in. `render` may be any part of a statement. */
export function renderSql(dialect: Dialect, render: (c: Compiler) => string): { sql: string; notes: readonly Note[] } {
  const c = new Compiler(dialect, true, null, new Growth(null));
  const parts = toPieces(render(c), c);
  const template = new Template({
    ...parts,
    dialect,
    literalBinds: true,
    kind: "ddl",
    columns: null,
    implicitReturning: false,
  });
  return template.fill(c.parameters.values);
}

export function renderDdl(action: DdlAction, c: Compiler): string {
  const render = c.rules.ddl[action.name] as (action: DdlAction, conditional: boolean, c: Compiler) => string;
  return render(action, false, c);
}

export function companions(
  dialect: Dialect,
  when: Parameters<ScriptWriter["companions"]>[0],
  table: TableNode,
): string[] {
  const steps = dialect.rules.schema[when](table, new Compiler(dialect, true, null, new Growth(table)));
  return steps.filter((step) => typeof step === "string");
}

/** Gathers a migration's statements in one dialect. */
export class ScriptWriter {
  /** Sent before the transaction begins, and after it ends. */
  readonly before: string[] = [];
  readonly after: string[] = [];
  readonly steps: Step[] = [];
  readonly notes: Note[] = [];
  /** Why the script must not be run. */
  readonly refusals: string[] = [];
  readonly quote: (name: string) => string;
  readonly literal: (text: string) => string;

  constructor(
    readonly dialect: Dialect,
    /** Of the database that the changes were read from. */
    readonly sourceRules: LexicalRules,
    /** Whether the changes were read from this kind of database, so that its names and its own SQL hold. */
    readonly isOwn: boolean,
  ) {
    this.quote = quoterFor(dialect.rules.syntax);
    this.literal = dialect.rules.syntax.stringLiteral;
  }

  /** SQL that goes into the script. Its notes become the script's. */
  render(render: (c: Compiler) => string): string {
    const { sql, notes } = renderSql(this.dialect, render);
    for (const { kind, feature, message } of notes) this.note(kind, feature, message);
    return sql;
  }

  /** SQL that is only looked at. */
  peek(render: (c: Compiler) => string): string {
    return renderSql(this.dialect, render).sql;
  }

  /** The statements that the dialect sends along with a table's own. */
  companions(when: "beforeCreate" | "afterCreate" | "beforeDrop", table: TableNode): string[] {
    return companions(this.dialect, when, table);
  }

  /** Whether the constraint comes to any SQL here. */
  hasSql(constraint: AddedConstraint, table: TableNode): boolean {
    return this.peek((c) => constraintList([constraint], table, c).join("")) !== "";
  }

  tableName(table: TableNode): string {
    return this.peek((c) => c.rules.clauses.tableBeforeList(table, c));
  }

  add(sql: string, comment: string | null = null, problem: string | null = null): void {
    this.steps.push({ sql, comment, problem });
  }

  ddl(action: DdlAction, comment: string | null = null): void {
    this.add(
      this.render((c) => renderDdl(action, c)),
      comment,
    );
  }

  alter(table: TableNode, alteration: Alteration, comment: string | null = null): void {
    this.ddl({ name: "alterTable", table, alteration }, comment);
  }

  note(kind: NoteKind, feature: string, message: string): void {
    if (!this.notes.some((note) => note.message === message)) this.notes.push({ kind, feature, message });
  }

  refuse(feature: string, message: string): void {
    this.note("unsupported", feature, message);
    this.refusals.push(message);
  }
}
