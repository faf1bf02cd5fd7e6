// The sandboxed worker's entry. Its first message carries the port over which all the rest is said.
import initSqlJs from "sql.js";
import { loadSqlJs, provideSqlJs } from "../../databases/loading.js";
import { type DatabaseName, DATABASES } from "../protocol/databases.js";
import type { DownloadedFiles, PageMessage, RunEvent, WorkerMessage } from "../protocol/messages.js";
import { HOSTS } from "./hosts/all.js";
import type { StoredDatabase } from "./hosts/database.js";
import { runSnippet } from "./run/run.js";

/** Declared by build/single-script.ts, which turns each `import()` into a call of `fetch`. */
declare const lazyParts: { fetch: (names: string[]) => Promise<readonly string[]> };

// Deep enough to reach the snippet's line from inside the library.
Error.stackTraceLimit = 60;

addEventListener("message", ({ ports: [port] }) => port && serve(port), { once: true });

function serve(port: MessagePort): void {
  const send: (message: WorkerMessage) => void = port.postMessage.bind(port);
  let open: () => Promise<StoredDatabase>;
  let database: StoredDatabase | undefined;
  let emit: (event: RunEvent) => void = () => {};
  const downloads = new Map<DatabaseName, Promise<DownloadedFiles>>();
  const receivers = new Map<DatabaseName, (files: DownloadedFiles) => void>();

  const download = (name: DatabaseName): Promise<DownloadedFiles> => {
    if (!downloads.has(name)) {
      downloads.set(name, new Promise((resolve) => receivers.set(name, resolve)));
      send({ type: "needFiles", database: name });
    }
    return downloads.get(name)!;
  };
  const outsideTimeLimit = <Value>(wait: () => Promise<Value>): Promise<Value> => {
    emit({ type: "waiting" });
    return wait().finally(() => emit({ type: "started" }));
  };
  const partReceivers: ((texts: readonly string[]) => void)[] = [];
  lazyParts.fetch = (names) =>
    outsideTimeLimit(
      () => new Promise((resolve) => send({ type: "needParts", id: partReceivers.push(resolve) - 1, names })),
    );
  for (const name of DATABASES) HOSTS[name].provide?.(() => download(name), outsideTimeLimit);

  port.onmessage = async ({ data: message }: MessageEvent<PageMessage>) => {
    if (message.type === "sqliteWasm") {
      const options = { wasmBinary: message.wasm, useOldExtensionFunctions: false };
      provideSqlJs(() => initSqlJs(options));
      // Compiled while the page is still finding its workspace. The first run reports a failure.
      loadSqlJs().catch(() => {});
    } else if (message.type === "open") {
      open = async () => {
        const stored = new Uint8Array(await message.stored.arrayBuffer());
        const opened = await HOSTS[message.database].open(stored, () => download(message.database));
        return { ...opened, dropped: message.dropped };
      };
    } else if (message.type === "parts") {
      partReceivers[message.id]?.(message.texts);
    } else if (message.type === "files") {
      receivers.get(message.database)?.(message.files);
    } else {
      emit = (event) => send({ type: "event", run: message.run, event });
      try {
        database ??= await open();
        const { request } = message;
        if ("job" in request) {
          // Loaded on demand, so that a first run does not wait for the jobs' code to be read.
          const { runJob } = await import("./run-job.js");
          emit(await runJob(request, database, emit));
        } else {
          emit(await runSnippet(request, database, emit));
        }
      } catch (error) {
        database = undefined;
        emit({
          type: "done",
          failure: { name: "The database failed", message: String(error), place: null },
          cache: null,
        });
      }
    }
  };
}
