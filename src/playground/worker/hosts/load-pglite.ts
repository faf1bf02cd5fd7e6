import type { PGlite } from "@electric-sql/pglite";
import type { DownloadedFiles } from "../../protocol/messages.js";

const HSTORE_URL = new URL("https://sandbox.invalid/hstore.tar.gz");

/** Starts an empty PostgreSQL from bytes alone. */
export async function startPglite(files: DownloadedFiles): Promise<PGlite> {
  const assets = files as Record<"script" | "wasm" | "initdbWasm" | "files" | "hstore", ArrayBuffer>;
  const scope = globalThis as typeof globalThis & { PGlite?: typeof PGlite };
  // oxlint-disable-next-line no-eval
  if (!scope.PGlite) (0, eval)(new TextDecoder().decode(assets.script));
  const [pgliteWasmModule, initdbWasmModule] = await Promise.all([
    WebAssembly.compile(assets.wasm),
    WebAssembly.compile(assets.initdbWasm),
  ]);

  // PGlite takes an extension by URL only, and the sandbox can fetch none.
  const blockedFetch = scope.fetch;
  scope.fetch = async (url, init) => (url === HSTORE_URL.href ? new Response(assets.hstore) : blockedFetch(url, init));
  try {
    const database = await (scope.PGlite as typeof PGlite).create({
      pgliteWasmModule,
      initdbWasmModule,
      fsBundle: new Blob([assets.files]),
      extensions: { hstore: HSTORE_URL },
    });
    await database.exec("CREATE EXTENSION hstore");
    return database;
  } finally {
    scope.fetch = blockedFetch;
  }
}
