import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratchFolders, succeed } from "../support/command.js";

const folderWith = scratchFolders();
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

test("publint is clean", async () => {
  const folder = folderWith();
  await succeed("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], root);
  const tarball = join(folder, readdirSync(folder)[0]!);
  expect(await succeed(join(root, "node_modules/.bin/publint"), [tarball, "--strict"], root)).toContain("All good!");
});

test("the dependencies are exactly the packages that the built code loads", () => {
  const files = readdirSync(join(root, "dist"), { recursive: true, encoding: "utf8" });
  const loads = /^import .*?"([^".][^"]*)";$|\b(?:loadPeer|importPackage)\("([^"]+)"[,)]/gm;
  const names = files
    .filter((file) => file.endsWith(".js") && !file.startsWith("site"))
    .flatMap((file) => [...readFileSync(join(root, "dist", file), "utf8").matchAll(loads)])
    .map(([, imported, loaded]) => /^(@[^/]+\/)?[^/]+/.exec(imported ?? loaded!)![0])
    .filter((name) => !name.startsWith("node:"));
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  expect([...new Set(names)].toSorted()).toEqual(declared.toSorted());
});

test("a build starts by removing the library's old files", async () => {
  const folder = folderWith({ "dist/gone/old.js": "", "dist/site/index.html": "" });
  await succeed(process.execPath, [join(root, "scripts/clean.js")], folder);
  expect([existsSync(join(folder, "dist/gone")), existsSync(join(folder, "dist/site"))]).toEqual([false, true]);
  expect(manifest.scripts["build:library"]).toMatch(/^node scripts\/clean\.js && /);
});
