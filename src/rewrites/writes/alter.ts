// What the databases share that restate a whole column to change a part of it.
import type { Compiler } from "../../compiler/compiler.js";
import { CompileError } from "../../sql/errors.js";
import type { ColumnAlteration } from "../../sql/nodes/index.js";
import { differs, unsupported } from "../notes.js";

export function withoutUsing({ using, column }: ColumnAlteration, sql: string, c: Compiler): string {
  // The others cast the column without being asked.
  const isCast = using?.kind === "cast" && using.operand.kind === "column" && using.operand.name === column.name;
  return using && !isCast
    ? unsupported(c, "USING in ALTER", "Add a column, fill it with an UPDATE, and drop the old one.", sql)
    : sql;
}

/** `restate` writes the column's type and NULL or NOT NULL, so both must be known. */
export function restated(alteration: ColumnAlteration, c: Compiler, restate: () => string): string {
  const { unknown, column } = alteration;
  if (unknown.includes("type")) {
    throw new CompileError(
      `${c.dialect.title} restates the type of "${column.name}" to change it. Give alterColumn() a type, or a declared table.`,
    );
  }
  const sql = withoutUsing(alteration, restate(), c);
  const does = "restates the whole column, which then may be NULL. Give nullable, or a declared table.";
  return unknown.includes("nullable") ? differs(c, "restated column", does, sql) : sql;
}
