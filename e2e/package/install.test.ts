// The package as its users get it. These tests need the npm registry.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { root, scratchFolders, serving, succeed } from "../support/command.js";

// From git, npm installs the tools and builds the site.
const INSTALL_TIMEOUT = 1_200_000;

const folderWith = scratchFolders();
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const PROGRAM = `import { compile, createEngine, insert, MetaData, postgresql, select, t } from "aludel";
import { Model, Session } from "aludel/orm";
import { liftLambdas } from "aludel/transform";
import plugin from "aludel/vite";

const metadata = new MetaData();
const users = metadata.table("users", { id: t.integer().primaryKey(), name: t.text().notNull() });
class User extends Model(users) {}

const engine = createEngine("sqlite://");
await metadata.createAll(engine);
await engine.execute(insert(users), { name: "ann" });
const name: string = (await engine.execute(select(users))).one().name;
const session = new Session(engine);
const id: number | undefined = (await session.get(User, 1))?.id;
await session.close();
// @ts-expect-error With types that had decayed to any, this would pass.
void users.c.nmae;
console.log(name, id, compile(select(users.c.id), postgresql()).sql, liftLambdas("1", "a").code, typeof plugin().name);
`;

const APP = {
  "package.json": '{ "type": "module", "private": true }',
  "tsconfig.json":
    '{ "compilerOptions": { "strict": true, "module": "nodenext", "target": "es2022" }, "files": ["main.ts"] }',
  "main.ts": PROGRAM,
  "query.ts": 'import { select } from "aludel";\nimport { pets } from "./schema";\nselect(pets);',
  "pets.csv": "name\nRex\n",
  "index.html": '<script type="module" src="./page.js"></script>',
  "page.js": 'import * as aludel from "aludel";\nimport * as orm from "aludel/orm";\nconsole.log(aludel, orm);',
  "vite.config.js": 'import aludel from "aludel/vite";\nexport default { plugins: [aludel()] };',
};

/** Without scripts, because building again would empty dist/ under the other tests. */
async function tarball() {
  const folder = folderWith();
  await succeed("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], root);
  return join(folder, readdirSync(folder)[0]!);
}

/** The working tree as a commit, so that what is not committed yet is tested too. */
async function gitUrl() {
  const folder = folderWith();
  const files = await succeed("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], root);
  for (const file of files.split("\0"))
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  const settings = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const step of [["init"], ["add", "."], ["commit", "-m", "Snapshot"]])
    await succeed("git", [...settings, ...step], folder);
  return `git+${pathToFileURL(folder).href}`;
}

describe.each([
  ["npm pack", tarball],
  ["a git URL", gitUrl],
])("installed from %s", (_, source) => {
  const app = folderWith(APP);
  const tool = (name: string, ...args: string[]) => succeed(join(root, "node_modules/.bin", name), args, app);

  beforeAll(async () => {
    // From git, the tools are installed too. That must work where better-sqlite3 cannot be compiled.
    const noCompiler = ["npm_config_build_from_source=true", "MAKE=false", "npm_config_make=false"];
    await succeed(
      "env",
      [...noCompiler, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", await source()],
      app,
    );
  }, INSTALL_TIMEOUT);

  test("every entry point imports, with its types", async () => {
    await tool("tsc");
    expect(await succeed(process.execPath, ["main.js"], app)).toBe("ann 1 SELECT users.id\nFROM users 1 string\n");
  });

  test("npx aludel serves the playground", () =>
    serving("npx", ["--no-install", "aludel", "--port", "0"], app, async (url) => {
      const page = await (await fetch(url)).text();
      const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)![1]!, url));
      expect([page, script.status]).toEqual([expect.stringContaining("<title>Aludel"), 200]);
    }));

  test("npx aludel runs a snippet on a file", async () => {
    const args = ["--no-install", "aludel", "run", "query.ts", "--data", "pets.csv", "--json"];
    expect(await succeed("npx", args, app)).toBe('[{"name":"Rex"}]\n');
  });

  test("only what runs is pulled in", () => {
    const installed = (name: string) => existsSync(join(app, "node_modules", name));
    expect(Object.keys(manifest.dependencies).filter((name) => !installed(name))).toEqual([]);
    // Sucrase needs this one, and the project's own tests use it too.
    expect(Object.keys(manifest.devDependencies).filter(installed)).toEqual(["@jridgewell/trace-mapping"]);
    expect(readdirSync(join(app, "node_modules/aludel")).filter((name) => name === "src" || name === "e2e")).toEqual(
      [],
    );
  });

  test("a Vite app builds with no warning about Node's modules", async () => {
    const warnings = await succeed(
      "sh",
      ["-c", '"$0" build --logLevel warn 2>&1', join(root, "node_modules/.bin/vite")],
      app,
    );
    expect(warnings).not.toMatch(/externalized|node:|resolve/i);
    expect(existsSync(join(app, "dist/index.html"))).toBe(true);
  });
});
