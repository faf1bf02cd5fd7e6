import { type CreationStep, creationSteps, type Dialect, type MetaData } from "../../internal.js";

/** A statement that the database would refuse is a comment, so that the rest runs. A table is never left out. */
function stepText({ statement: { node }, sql, notes }: CreationStep): string {
  const comments = notes.map(({ kind, message }) => `-- ${kind}: ${message.replace(/\s+/g, " ")}\n`);
  const isTable = node.kind === "ddl" && node.action.name === "createTable";
  const isRefused = !isTable && notes.some(({ kind }) => kind === "unsupported");
  const text = sql && `${sql.trim().replace(/;$/, "")};`;
  const lines = isRefused ? text.split(/\r\n?|\n/).map((line) => line && `-- ${line}`) : [text];
  return comments.join("") + (text && `${lines.join("\n")}\n`);
}

/**
 * A script that creates these tables and views, in the order that `createAll` would. A note stands as a comment above
 * its statement. For a live database, fill a `MetaData` with `reflect` first.
 * @example
 * exportDdl(metadata, postgresql());
 */
export function exportDdl(metadata: MetaData | Iterable<MetaData>, dialect: Dialect): string {
  const tables = (Symbol.iterator in metadata ? [...metadata] : [metadata]).flatMap((each) => each.sortedTables);
  return creationSteps(tables, dialect).map(stepText).join("\n");
}
