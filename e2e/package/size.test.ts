import { mkdirSync, symlinkSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type Rolldown } from "vite";
import { expect, test } from "vitest";
import { root, scratchFolders } from "../support/command.js";

/** Above the largest dialect, to catch accidents. Raise it when a feature needs the room. */
const MOST_GZIP_BYTES = 125_000;
/** All that compiling needs, besides the one dialect. */
const NEEDED = /^(main\.js|dist\/(index\.js|(sql|compiler|rewrites)\/|syntax\/(?!parser\/)))/;

const folderWith = scratchFolders();

const program = (dialect: string) => `import { compile, MetaData, select, t, ${dialect} } from "aludel";
const users = new MetaData().table("users", { id: t.integer().primaryKey(), name: t.string(30) });
console.log(compile(select(users).where(users.c.id.eq(1)), ${dialect}()).sql);`;

async function bundle(code: string) {
  const folder = folderWith({ "main.js": code });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/aludel"), "junction");
  const options = { write: false, rolldownOptions: { input: join(folder, "main.js") } };
  const { output } = (await build({
    root: folder,
    configFile: false,
    logLevel: "silent",
    build: options,
  })) as Rolldown.RolldownOutput;
  const chunks = output.filter((each) => each.type === "chunk");
  const modules = chunks
    .flatMap((chunk) => Object.entries(chunk.modules))
    .filter(([, { renderedLength }]) => renderedLength > 0)
    // The bundler's own helpers.
    .filter(([id]) => !id.startsWith("\0"));
  return {
    fileCount: output.length,
    code: chunks[0]!.code,
    modules: modules.map(([id]) => relative(id.startsWith(folder) ? folder : root, id).replaceAll(sep, "/")),
  };
}

test.for(["sqlite", "postgresql", "mysql", "mariadb", "mssql", "oracle", "duckdb"])(
  "a program that compiles one SELECT for %s holds nothing else, and is no larger than the ceiling",
  async (dialect, { annotate }) => {
    const { fileCount, code, modules } = await bundle(program(dialect));
    expect(modules).toContain("dist/compiler/compiler.js");
    const own = [dialect, ...(dialect === "mariadb" ? ["mysql"] : [])].map((name) => `dist/databases/${name}/dialect/`);
    expect(modules.filter((id) => !NEEDED.test(id) && !own.some((folder) => id.startsWith(folder)))).toEqual([]);
    expect(fileCount).toBe(1);
    const bytes = gzipSync(code, { level: 9 }).length;
    await annotate(`${bytes} bytes with gzip`);
    expect(bytes).toBeLessThanOrEqual(MOST_GZIP_BYTES);
  },
);
