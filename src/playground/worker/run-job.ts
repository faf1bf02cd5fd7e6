import * as aludel from "../../index.js";
import { engineOver } from "../../internal.js";
import { captureConsole, describeFailure, SnippetRunner, trackMetaData } from "../../snippet/index.js";
import type { Failure, JobRequest, RunEvent } from "../protocol/messages.js";
import type { StoredDatabase } from "./hosts/database.js";
import { createDeclared } from "./hosts/declared.js";
import { watched, type DriverWatch } from "./hosts/drivers.js";
import { ddlHandler, keepHandler, rowsHandler, snapshotHandler } from "./jobs/export.js";
import type { JobContext, JobHandler, PreparedDatabase } from "./jobs/handler.js";
import { importHandler } from "./jobs/import.js";
import { namesHandler } from "./jobs/names.js";
import { schemaHandler } from "./jobs/schema.js";
import { runSnippet } from "./run/run.js";
import { tutorialHandler } from "./tutorial/job.js";

const HANDLERS: readonly JobHandler[] = [
  schemaHandler,
  tutorialHandler,
  namesHandler,
  importHandler,
  snapshotHandler,
  keepHandler,
  rowsHandler,
  ddlHandler,
];

/** Runs a job's handler, and gives the event that ends the job. */
export async function runJob(
  { job, input }: JobRequest,
  database: StoredDatabase,
  emit: (event: RunEvent) => void,
): Promise<RunEvent> {
  const context: JobContext<unknown> = {
    progress: (value) => emit({ type: "progress", value }),
    restartClock: () => emit({ type: "started" }),
    run: async (request, taps) => (await runSnippet(request, database, emit, taps)).failure,
    withDatabase: (schema, use) => withDatabase(database, schema, use),
  };
  emit({ type: "started" });
  try {
    const handler = await findHandler(job);
    if (!handler) throw new Error(`No handler is listed for the job "${job}".`);
    emit({ type: "result", value: await handler.handle(input, context) });
    return { type: "done", failure: null, cache: null };
  } catch (error) {
    return { type: "done", failure: describeFailure(error, null), cache: null };
  }
}

async function findHandler(job: string): Promise<JobHandler | undefined> {
  const isWanted = ({ name }: JobHandler): boolean => name === job;
  // These bring in the migration code and the parser.
  return HANDLERS.find(isWanted) ?? (await import("./migration/jobs.js")).MIGRATION_HANDLERS.find(isWanted);
}

async function withDatabase<Value>(
  database: StoredDatabase,
  schema: string,
  use: (prepared: PreparedDatabase) => Promise<Value>,
): Promise<Value> {
  const watch: DriverWatch = { capsRows: false, sent: new Set() };
  const engine = engineOver(watched(await database.begin(), watch), { onWarning: () => {} });
  const { MetaData, instances: declared } = trackMetaData();
  const runner = new SnippetRunner({
    modules: { aludel: { ...aludel, MetaData }, playground: { engine } },
    globals: { console: captureConsole(() => {}) },
  });
  const { dropped = [] } = database;
  let failure: Failure | null = null;
  try {
    await runner.load({ file: "schema.ts", source: schema });
    await createDeclared(declared, dropped, engine);
  } catch (error) {
    failure = runner.describe(error);
  }
  try {
    return await use({ engine, declared, dropped, failure, snapshot: () => database.snapshot() });
  } finally {
    await engine.dispose();
    await database.undo(watch.sent);
  }
}
