// A statement as `aludel sql` and `aludel translate` print it.
import { InvalidArgumentError } from "commander";
import { ALL_DATABASES, findDatabase } from "../databases/all.js";
import { counted } from "../files/errors.js";
import { CompileError, type Dialect } from "../index.js";
import { explain, findCaveats, rawSqlIn, type Statement } from "../internal.js";
import { formatLiteral } from "../snippet/print.js";
import { printable, printError } from "./messages.js";

export const DIALECTS: readonly Dialect[] = ALL_DATABASES.map(({ dialect }) => dialect());
export const DIALECT_NAMES: string = DIALECTS.map(({ name }) => name).join(", ");

/** A note, a caveat, or a word about SQL text. */
export interface Remark {
  readonly kind: string;
  readonly message: string;
}

export interface Rendering {
  readonly sql: string;
  readonly values: string;
  readonly remarks: readonly Remark[];
}

export function parseDialect(given: string): Dialect {
  const database = findDatabase(given.toLowerCase());
  const dialect = DIALECTS.find(({ name }) => name === database?.name);
  if (!dialect) throw new InvalidArgumentError(`The dialects are ${DIALECT_NAMES}.`);
  return dialect;
}

export function render(statement: Statement, dialect: Dialect, options: Parameters<typeof explain>[2]): Rendering {
  try {
    const { sql, notes, params, positions } = explain(statement, dialect, options);
    const values = [...new Set(positions)].map((name) => `${name} = ${formatLiteral(params[name])}`);
    const caveats = findCaveats(statement.node, dialect).map(({ topic, message }) => ({
      kind: `caveat (${topic})`,
      message,
    }));
    return { sql, remarks: [...notes, ...caveats], values: values.join(", ") };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { sql: "", values: "", remarks: [{ kind: "unsupported", message: error.message }] };
  }
}

/** Null where the statement holds no SQL text. */
export function uncheckedRemark(statement: Statement, { title }: Dialect): Remark | null {
  const [first, ...others] = rawSqlIn(statement.node);
  if (first === undefined) return null;
  const text = first.replace(/\s+/g, " ");
  const more = others.length > 0 ? ` (and ${others.length} more)` : "";
  const shown = `${text.length > 60 ? `${text.slice(0, 59)}…` : text}${more}`;
  return { kind: "not checked", message: `This SQL is passed on as written, and ${title} may not accept it: ${shown}` };
}

const comment = (text: string): string => `-- ${printable(text.replace(/\s*\n\s*/g, " "))}`;

export function formatRendering(heading: string, { sql, values, remarks }: Rendering): string {
  const lines = remarks.map(({ kind, message }) => comment(`${kind}: ${message}`));
  return [comment(heading), ...lines, sql && `${sql.replace(/;$/, "")};`, values && comment(values)]
    .filter(Boolean)
    .join("\n");
}

/** Fails a check that has found problems. */
export function reportProblems(problems: ReadonlySet<string>): void {
  if (problems.size === 0) return;
  for (const problem of problems) printError(problem);
  throw new Error(`The check found ${counted(problems.size, "problem")}.`);
}
