// Previews and imports a SQL script.
import {
  type Connection,
  createEngine,
  outlineDatabase,
  type Engine,
  type ScriptRun,
  type ScriptStep,
} from "../../internal.js";
import { allOrNothing, tablesSince, type Target, targetOf, TARGETS } from "../destination.js";
import { counted, ImportError, messageOf, quoted } from "../errors.js";
import { SAMPLE_ROWS } from "../limits.js";
import type { Pace } from "../pace.js";
import type { Imported, Preview } from "../types.js";
import { planScript } from "./script-plan.js";
import type { ScriptFile, ScriptText } from "./script-text.js";
import { readStatements, type ScriptStatement } from "./split.js";

// What an import leaves out does not count.
const DESTROYS =
  /^(?!\w+\s+(?:DATABASE|USER|ROLE|SYSTEM)\b|ALTER\b.*\bOWNER TO\b)(?:DROP|DELETE(?!\s+FROM\s+sqlite_)|TRUNCATE|UPDATE|ALTER)\b/i;

/** The databases whose dump program may have written the script. */
function originsOf(file: ScriptFile): Target[] {
  return TARGETS.filter(({ backend }) => backend.importing.dump?.header.test(file.start));
}

function textFor(file: ScriptFile, { backend }: Target): ScriptText {
  return file.read(backend.importing.checkRawBytes !== null);
}

function destructionWarnings(statements: readonly ScriptStatement[]): string[] {
  const destroying = statements.filter(({ sql }) => DESTROYS.test(sql));
  return destroying.slice(0, 1).map(({ sql, line }) => {
    const count = counted(destroying.length, "statement");
    return `The script has ${count} that can change or remove what is in the database, from ${quoted(sql)} (line ${line}).`;
  });
}

/** Without an `engine`, the script is read as the database that it was dumped from would read it. */
export function previewScript(file: ScriptFile, engine?: Engine): Pick<Preview, "script" | "warnings" | "problems"> {
  const database = engine ? targetOf(engine) : (originsOf(file).at(-1) ?? TARGETS[0]!);
  let script: Preview["script"] = { statementCount: 0, sample: [] };
  const warnings: string[] = [];
  try {
    const text = textFor(file, database);
    const statements = Array.from(readStatements(text.text, database), ({ sql, line }) => ({ sql, line }));
    const sample = statements
      .slice(0, SAMPLE_ROWS)
      .map(({ sql }) => (sql.length > 500 ? `${sql.slice(0, 499)}…` : sql));
    script = { statementCount: statements.length, sample };
    warnings.push(...destructionWarnings(statements));
    warnings.push(...planScript(text, database, { own: null, others: null }).warnings);
    return { script, warnings, problems: [] };
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    return { script, warnings, problems: [error.message] };
  }
}

function failure(error: unknown, line: number, file: ScriptFile, database: Target): ImportError {
  const origins = originsOf(file);
  const origin = origins.includes(database) ? undefined : origins[0]?.backend.importing.dump?.origin;
  let hint = origin ? ` The script was written for ${origin}, whose SQL differs.` : "";
  const reason = messageOf(error).split("\n")[0]!.replace(/\.$/, "");
  if (reason.includes("\u00a0"))
    hint += " It has no-break spaces, as text copied from a web page does. Replace them with plain ones.";
  return new ImportError(`The statement on line ${line} failed: ${reason}.${hint}`, { cause: error });
}

export async function runScript(engine: Engine, file: ScriptFile, pace: Pace): Promise<Imported> {
  const database = targetOf(engine);
  const { importing } = engine.backend;
  const { steps, warnings } = planScript(
    textFor(file, database),
    database,
    await engine.connect(importing.surroundings),
  );

  const send = async (conn: Connection, { sql, line, head, hasBytes }: ScriptStep): Promise<number> => {
    try {
      const { rowCount } = await conn.channel.ask(sql, []);
      if (hasBytes) await importing.checkRawBytes?.(conn);
      return /^(?:INSERT|REPLACE)\b(?! INTO sqlite_)/i.test(head) ? rowCount : 0;
    } catch (error) {
      throw failure(error, line, file, database);
    }
  };
  const sendAll = async (conn: Connection): Promise<number> => {
    let added = 0;
    await allOrNothing(conn, "tables", async () => {
      for (const [place, step] of steps.entries()) {
        await pace(place / steps.length);
        added += await send(conn, step);
      }
      await pace(1);
    });
    return added;
  };
  const openCopy = async (): Promise<Engine> => createEngine("sqlite://", { data: await engine.export() });

  const run: ScriptRun = { engine, steps, tables: await outlineDatabase(engine), pace, openCopy, send, sendAll };
  const rowCount = await importing.runScript(run);
  return { tables: await engine.connect((conn) => tablesSince(conn, run.tables)), rowCount, warnings };
}
