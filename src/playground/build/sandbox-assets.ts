// Makes the sandbox's scripts and finds its other files, for the build and for the dev server.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { rolldown, type RolldownBuild } from "rolldown";
import { runnerImport, type Plugin } from "vite";
import { scriptWithLazyParts, wholeScript } from "./single-script.js";

const MODULE = "virtual:sandbox-assets";
const DEV_PATH = "/@sandbox/";
const PLAYGROUND = "src/playground";
const EMPTY_MODULE = "\0empty";
/** Imported only on paths that Node takes. */
const NODE_ONLY = /^(node:|(pg|mysql2|fs|path|crypto)($|\/))/;

/** The library's own copy of sql.js, in whose place the worker provides one. */
const OWN_SQL_JS = /\/sql-js-browser\.js$/;

type Recipes = Record<string, [name: string, bytes: Promise<Uint8Array>]>;

interface Built {
  /** The object of the virtual module that lists it, as code. */
  readonly group: string;
  readonly key: string;
  readonly name: string;
  readonly bytes: Uint8Array;
}

async function bundle<Output>(
  input: string,
  leftOut: RegExp[],
  write: (build: RolldownBuild) => Promise<Output>,
): Promise<Output> {
  const build = await rolldown({
    input,
    preserveEntrySignatures: false,
    shimMissingExports: true,
    plugins: [
      {
        name: "leave-out",
        resolveId: { filter: { id: leftOut }, handler: () => EMPTY_MODULE },
        load: (id) => (id === EMPTY_MODULE ? "export {};" : null),
      },
    ],
    platform: "browser",
    transform: { define: { "import.meta.url": JSON.stringify("https://sandbox.invalid/") } },
    checks: { eval: false, importIsUndefined: false },
    onLog: (level, log, print) => (log.code === "SHIMMED_EXPORT" ? undefined : print(level, log)),
  });
  return write(build).finally(() => build.close());
}

async function buildAssets(root: string): Promise<Built[]> {
  const source = (path: string): string => resolve(root, PLAYGROUND, path);
  const locate = createRequire(source("app/main.tsx")).resolve;
  const packaged = (name: string): Promise<Uint8Array> => readFile(locate(name));
  const sample = await runnerImport<typeof import("./sample-database.js")>(source("build/sample-database.ts"));
  const encode = async (text: string): Promise<Uint8Array> => new TextEncoder().encode(text);
  const worker = await bundle(source("worker/main.ts"), [NODE_ONLY, OWN_SQL_JS], scriptWithLazyParts);
  const parts: Recipes = {};
  for (const [name, text] of Object.entries(worker.parts)) parts[name] = [`worker-part-${name}`, encode(text)];
  const always: Recipes = {
    worker: ["worker.js", encode(worker.script)],
    sqliteWasm: ["sqlite.wasm", packaged("sql.js/dist/sql-wasm-browser.wasm")],
    sample: ["sample.sqlite", Promise.resolve(sample.module.sampleDatabase)],
  };
  const downloads: Record<string, Recipes> = {
    postgresql: {
      script: ["postgres-script.js", bundle(source("worker/pglite-script.ts"), [NODE_ONLY], wholeScript).then(encode)],
      wasm: ["postgres.wasm", packaged("@electric-sql/pglite/pglite.wasm")],
      initdbWasm: ["postgres-initdb.wasm", packaged("@electric-sql/pglite/initdb.wasm")],
      files: ["postgres.data", packaged("@electric-sql/pglite/pglite.data")],
      // Not named .gz, which some servers would unpack on the way.
      hstore: [
        "postgres-hstore.data",
        readFile(resolve(locate("@electric-sql/pglite/pglite.data"), "../hstore.tar.gz")),
      ],
    },
  };
  const make = (group: string, recipes: Recipes): Promise<Built>[] =>
    Object.entries(recipes).map(async ([key, [name, bytes]]) => ({ group, key, name, bytes: await bytes }));
  return Promise.all([
    ...make("assets", always),
    ...make("workerParts", parts),
    ...Object.entries(downloads).flatMap(([database, recipes]) => make(`(downloads.${database} ??= {})`, recipes)),
  ]);
}

/** Provides `virtual:sandbox-assets`: the URL and size of everything that the page hands to the sandbox. */
export function sandboxAssets(): Plugin {
  let root = "";
  let built: Promise<Built[]> | undefined;
  const current = (): Promise<Built[]> => (built ??= buildAssets(root));

  return {
    name: "aludel:sandbox-assets",
    configResolved(config) {
      root = config.root;
    },
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    async load(id) {
      if (id !== `\0${MODULE}`) return null;
      const lines = (await current()).map(({ group, key, name, bytes }) => {
        const url =
          this.environment.mode === "build"
            ? `import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: "asset", name, source: bytes })}`
            : JSON.stringify(DEV_PATH + name);
        return `${group}[${JSON.stringify(key)}] = { url: ${url}, size: ${bytes.length} };`;
      });
      return ["export const assets = {}, workerParts = {}, downloads = {};", ...lines].join("\n");
    },
    configureServer(server) {
      server.middlewares.use(DEV_PATH, (request, response, next) => {
        current().then((assets) => {
          const asset = assets.find(({ name }) => request.url === `/${name}`);
          if (asset) response.setHeader("Cache-Control", "no-store").end(asset.bytes);
          else next();
        }, next);
      });
      server.watcher.on("change", (file) => {
        const feedsSandbox = /\/src\/(?!playground\/)|\/playground\/(worker|protocol|common|build)\//.test(
          file.replaceAll("\\", "/"),
        );
        if (!feedsSandbox) return;
        built = undefined;
        server.ws.send({ type: "full-reload" });
      });
    },
  };
}
