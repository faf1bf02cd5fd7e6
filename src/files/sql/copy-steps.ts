// The rows of pg_dump's COPY as INSERTs, since no driver here sends a COPY its rows.
import type { ScriptStep } from "../../internal.js";
import { readCopyRows } from "../../syntax/index.js";
import { ImportError } from "../errors.js";
import { countLineEnds } from "../text/text-file.js";
import type { LexedStatement } from "./split.js";

const CHARACTERS_PER_STEP = 1 << 18;

/** A string of no type is read by its column's type, as COPY reads it. */
function literal(value: string | null): string {
  return value === null ? "NULL" : `E'${value.replace(/['\\]/g, "$&$&")}'`;
}

/** Each step's SQL is made when it is sent, so that the rows are never held twice. */
export function copySteps(script: string, statement: LexedStatement, inTransaction: boolean): ScriptStep[] {
  const { tokens, rows, sql } = statement;
  const from = tokens.at(-2)!;
  if (!/^FROM\s+stdin$/i.test(script.slice(from.start, tokens.at(-1)!.end)))
    throw new ImportError(`The COPY on line ${statement.line} has options. Only the form that pg_dump writes is read.`);
  if (!rows)
    throw new ImportError(`The rows of the COPY on line ${statement.line} have no end. The file may be cut short.`);
  const head = `INSERT INTO ${script.slice(tokens[1]!.start, from.start)} OVERRIDING SYSTEM VALUE VALUES `;
  const steps: ScriptStep[] = [];
  let line = statement.line + countLineEnds(sql) + 1;
  for (let next = rows.start; next < rows.end;) {
    const start = next;
    const end = script.indexOf("\n", Math.min(start + CHARACTERS_PER_STEP, rows.end - 1)) + 1;
    steps.push({
      get sql() {
        const lists = Array.from(readCopyRows(script, { start, end }), ([row]) => `(${row.map(literal).join(",")})`);
        return head + lists.join(",");
      },
      line,
      head: "INSERT INTO",
      inTransaction,
      hasBytes: false,
    });
    line += countLineEnds(script, start, end);
    next = end;
  }
  return steps;
}
