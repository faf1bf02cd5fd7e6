// What `aludel translate` does once its flags are read.
import { READINGS } from "../databases/readings.js";
import type { Dialect } from "../index.js";
import { positionsIn } from "../syntax/index.js";
import { type ScriptPart, translateScript } from "../translate/from-sql.js";
import { aboutSql, printError, warn } from "./messages.js";
import { readText } from "./read-file.js";
import { DIALECTS, formatRendering, type Remark, render, reportProblems, uncheckedRemark } from "./rendering.js";
import { loadTables } from "./tables.js";

export type Target = Dialect | "typescript";

export interface TranslateFlags {
  readonly from: Dialect;
  readonly to?: readonly Target[];
  readonly schema?: string;
  readonly check?: boolean;
}

export async function printTranslation(path: string, flags: TranslateFlags): Promise<void> {
  const { from, schema, check = false } = flags;
  if (path === "-" && schema === "-") throw new Error("The SQL and the schema cannot both be standard input.");
  const file = path === "-" ? "stdin" : path;
  const text = await readText(path);
  const reading = READINGS[from.name as keyof typeof READINGS];
  const tables = schema === undefined ? {} : await loadTables(schema, reading);
  const script = aboutSql(file, text, () => translateScript(text, reading, tables));
  if (script.parts.length === 0) {
    if (check) throw new Error(`${file} has no statement. There is nothing to check.`);
    return warn(`${file} has no statement.`);
  }

  const positionAt = positionsIn(text);
  function placeOf({ start }: { readonly start: number }): string {
    const { line, column } = positionAt(start);
    return `${file}:${line}:${column}`;
  }
  const problems = new Set<string>();
  /** Standard output may go to a file, so whatever is not right is also said on standard error. */
  function tell(place: string, { kind, message }: Remark): void {
    const line = `${place}: ${kind}: ${message}`;
    if (check && (kind === "unsupported" || kind === "not checked")) problems.add(line);
    else if (kind === "unsupported" || kind === "differs") printError(line);
  }
  for (const note of script.parts.flatMap(({ notes }) => notes)) tell(placeOf(note), note);

  function inDialect(part: ScriptPart, target: Dialect): string[] {
    const heading = `${placeOf(part)}: ${target.title}`;
    const read = part.notes.map((note) => ({ kind: `${placeOf(note)}: ${note.kind}`, message: note.message }));
    return part.statements.map((statement, index) => {
      const { sql, remarks } = render(statement, target, { literalBinds: true });
      const unchecked = target === from ? null : uncheckedRemark(statement, target);
      const own = unchecked ? [unchecked, ...remarks] : remarks;
      for (const remark of own) tell(heading, remark);
      return formatRendering(heading, { sql, values: "", remarks: index === 0 ? [...read, ...own] : own });
    });
  }
  const blocks = (flags.to ?? DIALECTS.filter((dialect) => dialect !== from)).flatMap((target) =>
    target === "typescript" ? script.code.trimEnd() : script.parts.flatMap((part) => inDialect(part, target)),
  );
  console.log(blocks.join("\n\n"));
  reportProblems(problems);
}
