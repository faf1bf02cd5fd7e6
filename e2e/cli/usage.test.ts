import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { execute, MAIN, root, scratchFolders } from "../support/command.js";

const folder = scratchFolders()({ "q.ts": "1;", "page.md": "```ts\n1;\n```\n\n```output\n2\n```\n" });
const aludel = (...args: string[]) => execute(process.execPath, [MAIN, ...args], folder);

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(await aludel("--version")).toEqual({ code: 0, stdout: `${version}\n`, stderr: "" });
});

test.for([[], ["run"], ["sql"], ["translate"], ["schema"], ["doctest"]])(
  "%j has help, and the manual has each of its flags",
  async (command) => {
    const { code, stdout } = await aludel(...command, "--help");
    expect([code, stdout]).toEqual([0, expect.stringContaining(`Usage: ${["aludel", ...command].join(" ")} `)]);
    const manual = readFileSync(join(root, "docs/cli.md"), "utf8");
    expect(stdout.match(/--[a-z-]+/g)!.filter((flag) => !manual.includes(flag))).toEqual([]);
  },
);

test.each([
  ["rnu", 2, 'There is no command "rnu"'],
  ["run", 2, "missing required argument 'file'"],
  ["--port 70000", 2, "from 0 to 65535"],
  ["sql q.ts --dialect db2", 2, "The dialects are sqlite, postgresql"],
  ["translate q.sql", 2, "required option '--from <name>'"],
  ["translate q.sql --from mysql --to db2", 2, "and typescript"],
  ["run absent.ts", 1, "absent.ts: There is no such file."],
  ["run q.ts --url q.ts", 1, "not a SQLite database"],
  ["schema .", 1, "This is a folder"],
  ["doctest page.md", 1, "The output differs"],
])("aludel %s exits %i", async (args, code, message) => {
  expect(await aludel(...args.split(" "))).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

// None of these gets as far as connecting.
test.for([
  ["schema", "postgresql:/ann:s3cret@db/shop"],
  ["schema", "ann:s3 s3cret@db/shop"],
  ["schema", "host=db password=s3cret"],
  ["schema", "oracle://ann:s3cret@db/shop"],
  ["run", "q.ts", "--ulr=mysql://ann:s3cret@db/shop"],
  ["translate", "q.ts", "--from", "mysql", "--schema", "oracle://ann:s3cret@db/shop.sql"],
  ["run", "mysql://ann:s3cret@db/shop"],
  ["mysql://ann:s3cret@db/shop"],
])("%j does not repeat the password", async (args) => {
  const { code, stdout, stderr } = await aludel(...args);
  expect([code > 0, stderr]).toEqual([true, expect.stringContaining("error: ")]);
  expect(stdout + stderr).not.toContain("s3cret");
});
