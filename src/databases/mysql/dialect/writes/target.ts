// What the sources inside an INSERT, an UPDATE or a DELETE need to know about it.
import type { Compiler } from "../../../../compiler/compiler.js";
import type { TableNode } from "../../../../sql/nodes/index.js";

export interface Writing {
  /** The table that no subquery may read. */
  readonly guarded: TableNode | null;
  /** The statement has no place for WITH. */
  readonly lacksWith: boolean;
  /** The row that an upsert tried to insert has no alias. */
  readonly fromSelect: boolean;
  /** The keys of the columns that the INSERT lists, which are all that such an alias has. */
  readonly listed?: readonly string[];
}

const current = new WeakMap<Compiler, Writing | undefined>();

export function writingOf(c: Compiler): Writing | undefined {
  return current.get(c);
}

export function whileWriting(c: Compiler, writing: Writing, render: () => string): string {
  const outer = current.get(c);
  current.set(c, writing);
  const sql = render();
  current.set(c, outer);
  return sql;
}
