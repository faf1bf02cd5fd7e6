// The sandbox can load nothing by URL, so its scripts are classic files that the page hands over as text.
import type { OutputChunk, RolldownBuild } from "rolldown";

// Names are kept, because the log prints objects with their class. One character beyond ASCII would make the browser
// hold the whole script in two bytes a character.
const OUTPUT = {
  minify: {
    compress: true,
    mangle: { toplevel: true, keepNames: { function: true, class: true } },
    codegen: { asciiOnly: true },
  },
  keepNames: true,
} as const;

export async function wholeScript(build: RolldownBuild): Promise<string> {
  const { output } = await build.generate({ ...OUTPUT, format: "iife", codeSplitting: false });
  return output[0].code;
}

/** A script, and the parts that it loads with `import()`, by name. */
export interface ScriptWithParts {
  readonly script: string;
  readonly parts: Readonly<Record<string, string>>;
}

/** The parser and what builds on it. A visitor who writes only TypeScript has no use for them. */
const NEVER_AT_ONCE = /\/src\/(syntax\/parser|translate|migrate)\//;

/** The start of what the bundler writes for an `import()`. */
const DYNAMIC_IMPORT = /Promise\.resolve\(\)(?=\.then\(\(\)=>[\w$.(]*require\(["'`]\.\/([^"'`]+))/g;
/** A part this small is not worth a request. */
const SMALL_PART = 200;

/**
 * What the entry loads with `import()` becomes parts, so that a first visit neither downloads nor compiles them. The
 * entry must set `lazyParts.fetch` to a function that gives a part's text.
 */
export async function scriptWithLazyParts(build: RolldownBuild): Promise<ScriptWithParts> {
  const { output } = await build.generate({
    ...OUTPUT,
    format: "cjs",
    strict: false,
    dynamicImportInCjs: false,
    chunkFileNames: "[name].js",
  });
  const chunks = new Map(output.filter((file) => file.type === "chunk").map((chunk) => [chunk.fileName, chunk]));
  const withImports = (name: string): string[] => {
    const names = new Set([name]);
    for (const each of names) chunks.get(each)?.imports.forEach((imported) => names.add(imported));
    return [...names];
  };
  const [entry] = output;
  const needed = withImports(entry.fileName);
  const atOnce = [...chunks.values()].filter(
    ({ fileName, code, imports }) => needed.includes(fileName) || (code.length < SMALL_PART && imports.length === 0),
  );
  const stray = atOnce
    .flatMap(({ modules }) => Object.entries(modules))
    .find(([id, { renderedLength }]) => renderedLength > 0 && NEVER_AT_ONCE.test(id));
  if (stray) throw new Error(`The worker's first script holds ${stray[0]}, which should be loaded with import().`);

  const lazy = [...chunks.values()].filter((chunk) => !atOnce.includes(chunk));
  const needs = Object.fromEntries(lazy.map(({ fileName }) => [fileName, withImports(fileName)]));
  const definitions = atOnce.map(
    (chunk) =>
      `${JSON.stringify(chunk.fileName)}: (function (exports, require, module, loadPart) {${codeOf(chunk)}\n})`,
  );
  const script = `((lazyParts, needs) => {
    const definitions = {${definitions.join(",\n")}};
    const modules = {};
    function require(path) {
      const name = path.slice(2);
      if (!modules[name]) {
        const module = (modules[name] = { exports: {} });
        definitions[name](module.exports, require, module, loadPart);
      }
      return modules[name].exports;
    }
    async function loadPart(path) {
      const missing = (needs[path.slice(2)] ?? []).filter((name) => !definitions[name]);
      const texts = missing.length > 0 ? await lazyParts.fetch(missing) : [];
      missing.forEach((name, at) => {
        definitions[name] ??= new Function("exports", "require", "module", "loadPart", texts[at]);
      });
    }
    require(${JSON.stringify(`./${entry.fileName}`)});
  })({}, ${JSON.stringify(needs)});`;
  return { script, parts: Object.fromEntries(lazy.map((chunk) => [chunk.fileName, codeOf(chunk)])) };
}

/** A chunk's code, in which each `import()` of another chunk loads that part first. */
function codeOf({ code, fileName, dynamicImports }: OutputChunk): string {
  const missed = new Set(dynamicImports.filter((name) => name !== fileName));
  const rewritten = code.replace(DYNAMIC_IMPORT, (_promise, name: string) => {
    missed.delete(name);
    return `loadPart(${JSON.stringify(`./${name}`)})`;
  });
  if (missed.size > 0) throw new Error(`The import() of ${[...missed].join(", ")} was not found in ${fileName}.`);
  return rewritten;
}
