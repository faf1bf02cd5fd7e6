import { create } from "zustand";
import { SAMPLE_SCHEMA } from "../../common/sample-schema.js";
import { BUILT_IN_DATABASE } from "../../protocol/databases.js";
import { loadSampleDatabase } from "../../state/sandbox/assets.js";
import type { ShownStatement } from "../../protocol/messages.js";
import type { Run } from "../../state/sandbox/run-record.js";
import { Sandbox } from "../../state/sandbox/sandbox.js";
import { COMPARISONS } from "./comparisons.js";

interface Compiled {
  /** By the example's name, as each is done. */
  readonly renderings: Readonly<Record<string, ShownStatement["renderings"]>>;
  readonly failure: string | null;
}

export const useCompiled = create<Compiled>(() => ({ renderings: {}, failure: null }));

let isCompiling = false;

function runToEnd(sandbox: Sandbox, query: string): Promise<Run> {
  const request = { files: { "query.ts": query, "schema.ts": SAMPLE_SCHEMA }, plans: false };
  return new Promise((resolve) => sandbox.run(request, (run) => run.finished && resolve(run)));
}

/** Compiles the examples that are not done yet, the way the panes do, in a worker that the reader's code never enters. */
export async function compileComparisons(): Promise<void> {
  if (isCompiling) return;
  isCompiling = true;
  useCompiled.setState({ failure: null });
  const sandbox = new Sandbox({
    database: BUILT_IN_DATABASE,
    stored: async () => ({ stored: await loadSampleDatabase(), dropped: [] }),
    onLoading: () => {},
  });
  for (const { name, query } of COMPARISONS) {
    if (name in useCompiled.getState().renderings) continue;
    const { statements, failure } = await runToEnd(sandbox, query);
    const last = statements.at(-1);
    if (!last) {
      useCompiled.setState({ failure: `“${name}” could not be compiled. ${failure?.message ?? ""}` });
      break;
    }
    useCompiled.setState(({ renderings }) => ({ renderings: { ...renderings, [name]: last.renderings } }));
  }
  sandbox.reset();
  isCompiling = false;
}
