// Notes that hold for some values only. A renderer cannot read a value, so the template asks each time that it is filled.
import { contextOfRows, OUTERMOST } from "../../compiler/caveats/context.js";
import type { Compiler } from "../../compiler/compiler.js";
import type { Note, NoteKind } from "../../compiler/notes.js";
import { bare } from "../../compiler/render/precedence.js";
import { isCallOf } from "../../sql/functions/all.js";
import type { BindNode, ExpressionNode } from "../../sql/nodes/index.js";

/** `does` follows the database's name: it starts with a verb and ends with a full stop. */
export function noteOf(c: Compiler, kind: NoteKind, feature: string, does: string): Note {
  return { kind, feature, message: `${c.dialect.title} ${does}` };
}

/** Gives the note wherever the value of this parameter, which has been rendered, passes the test. */
export function noteWhere(node: BindNode, test: (value: unknown) => boolean, note: Note, c: Compiler): void {
  c.parameterOf(node).check = { note, applies: test };
}

/** By its form alone, whatever the values of its parameters are. */
export function isNeverNegative(wrapped: ExpressionNode): boolean {
  const node = bare(wrapped);
  if (node.kind === "binary")
    return node.operator === "add" && isNeverNegative(node.left) && isNeverNegative(node.right);
  return isCallOf(node, "length", "char_length", "octet_length", "instr", "strpos", "abs", "count", "row_number");
}

const isParameter = (node: ExpressionNode): boolean => node.kind === "bind";

/** Notes `sql` where a position or a count in it is below `least`, or is computed and may be. */
export function noteBelow(count: ExpressionNode, least: 0 | 1, note: Note, sql: string, c: Compiler): string {
  const node = bare(count);
  if (node.kind === "bind") {
    noteWhere(node, (value) => value !== null && Number(value) < least, note, c);
    return sql;
  }
  if (node.kind === "keyword" || (least === 0 && isNeverNegative(node))) return sql;
  if (node.kind === "text" && node.children.length === 0 && Number(node.parts[0]) >= least) return sql;
  if (node.kind === "binary" && node.operator === "add" && isNeverNegative(node.left))
    return noteBelow(node.right, least, note, sql, c);
  const floor = node.kind === "call" && isCallOf(node, "max", "greatest") && node.args.find(isParameter);
  if (floor && node.args.length > 1) return noteBelow(floor, least, note, sql, c);
  return c.note(note.kind, note.feature, note.message, sql);
}

/** Whether this is a NOT NULL column of the current query, which no outer join and no row of totals leaves empty. */
function isNeverNull(node: ExpressionNode, { scope }: Compiler): boolean {
  if (node.kind !== "column" || node.output || node.definition?.nullable !== false || !scope.select) return false;
  const { optional } = contextOfRows(scope.select, OUTERMOST);
  return scope.sources.includes(node.source!) && optional !== "all" && !optional.includes(node.source!);
}

/** Whether an expression other than a parameter may be NULL. */
export function mayComputeNull(wrapped: ExpressionNode, c: Compiler): boolean {
  const node = bare(wrapped);
  if (node.kind === "call" && isCallOf(node, "coalesce", "ifnull"))
    return node.args.every((each) => mayComputeNull(each, c));
  return node.kind !== "bind" && !isNeverNull(node, c);
}
