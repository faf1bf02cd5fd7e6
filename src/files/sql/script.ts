// Previews and imports a SQL script: as it was written where it is in the database's own dialect, and otherwise translated.
import { type Database, type DatabaseName, findDatabase } from "../../databases/all.js";
import type { Engine } from "../../internal.js";
import { type Target, targetOf, TARGETS } from "../destination.js";
import { counted, ImportError, quoted } from "../errors.js";
import { SAMPLE_ROWS } from "../limits.js";
import type { Pace } from "../pace.js";
import type { Choices, Imported, Preview } from "../types.js";
import type { DumpPreview } from "./dumps/import-dump.js";
import { areAlike, originOf } from "./origin.js";
import { runPlan } from "./run-plan.js";
import { planScript } from "./script-plan.js";
import type { ScriptFile, ScriptText } from "./script-text.js";
import { readStatements, type ScriptStatement } from "./split.js";

type Source = Database<DatabaseName>;

// What an import leaves out does not count.
const DESTROYS =
  /^(?!\w+\s+(?:DATABASE|USER|ROLE|SYSTEM)\b|ALTER\b.*\bOWNER TO\b)(?:DROP|DELETE(?!\s+FROM\s+sqlite_)|TRUNCATE|UPDATE|ALTER)\b/i;

const loadDumps = (): Promise<typeof import("./dumps/import-dump.js")> => import("./dumps/import-dump.js");

function sourceOf(file: ScriptFile, { dialect }: Choices, target: Target): Source {
  const source = dialect === undefined ? originOf(file.start, target as Source) : findDatabase(dialect);
  if (!source) throw new ImportError(`There is no dialect ${quoted(dialect!)}.`);
  return source;
}

function textFor(file: ScriptFile, { backend }: Database): ScriptText {
  return file.read(Boolean(backend?.importing.checkRawBytes));
}

/** A script that makes its tables runs in a SQLite database in memory, from which they are copied. */
function goesThroughSqlite(file: ScriptFile, { backend }: Source): boolean {
  return Boolean(backend?.importing.runsSqliteDefinitions) && /\bCREATE\s+TABLE\b/i.test(file.start);
}

function previewAsWritten(text: ScriptText, database: Target): DumpPreview {
  const sample: string[] = [];
  let [statementCount, destroyingCount] = [0, 0];
  let first: ScriptStatement | undefined;
  for (const { sql, line } of readStatements(text.text, database)) {
    if (statementCount++ < SAMPLE_ROWS) sample.push(sql);
    if (DESTROYS.test(sql) && destroyingCount++ === 0) first = { sql, line };
  }
  const count = counted(destroyingCount, "statement");
  const where = first && `from ${quoted(first.sql)} (line ${first.line})`;
  const warnings = where
    ? [`The script has ${count} that can change or remove what is in the database, ${where}.`]
    : [];
  return { statementCount, sample, warnings };
}

/** Without an `engine`, the script is read for SQLite. */
export async function previewScript(
  file: ScriptFile,
  choices: Choices,
  pace: Pace,
  engine?: Engine,
): Promise<Pick<Preview, "script" | "warnings" | "problems">> {
  const target = engine ? targetOf(engine) : TARGETS[0]!;
  const source = sourceOf(file, choices, target);
  let preview: DumpPreview = { statementCount: 0, sample: [], warnings: [] };
  const problems: string[] = [];
  try {
    const text = textFor(file, source);
    const runner = areAlike(source, target) ? target : goesThroughSqlite(file, source) ? (source as Target) : null;
    preview = runner ? previewAsWritten(text, runner) : await (await loadDumps()).previewDump(text, source, pace);
    const leftOut = runner ? planScript(text, runner, { own: null, others: null }).warnings : [];
    preview = { ...preview, warnings: [...preview.warnings, ...leftOut] };
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    problems.push(error.message);
  }
  const { statementCount, warnings } = preview;
  const sample = preview.sample.map((sql) => (sql.length > 500 ? `${sql.slice(0, 499)}…` : sql));
  return { script: { dialect: source.name, statementCount, sample }, warnings, problems };
}

export async function runScript(engine: Engine, file: ScriptFile, choices: Choices, pace: Pace): Promise<Imported> {
  const target = targetOf(engine);
  const source = sourceOf(file, choices, target);
  const text = textFor(file, source);
  const translated = async (): Promise<Imported> => (await loadDumps()).importDump(engine, text, source, choices, pace);
  if (!areAlike(source, target)) {
    if (!goesThroughSqlite(file, source)) return translated();
    return (await import("./dumps/from-sqlite.js")).importThroughSqlite(engine, text, choices, pace);
  }
  const plan = planScript(text, target, await engine.connect(engine.backend.importing.surroundings));
  // A dump program writes for its own database, whichever of two relatives it was asked to dump.
  const isOwn =
    source === target &&
    !TARGETS.some((each) => each !== target && areAlike(each, target) && each.scripts.header?.test(file.start));
  return runPlan(engine, plan, pace).catch((error: unknown) => {
    if (isOwn || !(error instanceof ImportError) || error.cause === undefined) throw error;
    return translated().catch((second: unknown) => Promise.reject(second instanceof ImportError ? error : second));
  });
}
