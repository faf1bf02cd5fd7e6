// Throwaway TypeScript projects that use the built package, for the type tests and their benchmark.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** What `tsc` prints for one file, and any others by name, in strict mode: nothing, where they are right. */
export function typeCheck(source, others = {}) {
  const folder = mkdtempSync(join(tmpdir(), "aludel-types-"));
  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(root, join(folder, "node_modules/aludel"), "junction");
    symlinkSync(join(root, "node_modules/vitest"), join(folder, "node_modules/vitest"), "junction");
    writeFileSync(join(folder, "main.mts"), source);
    for (const [name, text] of Object.entries(others)) writeFileSync(join(folder, name), text);
    const options = [
      "--strict",
      "--noEmit",
      "--skipLibCheck",
      "--module",
      Object.keys(others).length > 0 ? "preserve" : "nodenext",
      "--target",
      "es2022",
      "--pretty",
      "false",
    ];
    const { stdout, stderr, status } = spawnSync(
      process.execPath,
      [join(root, "node_modules/typescript/bin/tsc"), ...options, "main.mts", ...Object.keys(others)],
      { cwd: folder, encoding: "utf8" },
    );
    return status === 0 ? "" : stdout + stderr || "tsc failed without a word";
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const QUERIES = [
  (a, b, n) =>
    `select(${a}, ${b}.c.title${n(b)}).join(${b}).where(${a}.c.id.gt(1), or(${b}.c.note.like("a%"), ${b}.c.done)).orderBy(${a}.c.at.desc()).limit(5)`,
  (a, b, n) =>
    `select(${a}.c.title${n(a)}, func.count(${b}.c.id).label("n"), func.sum(${b}.c.amount).label("sum")).outerJoin(${b}).groupBy(${a}.c.title${n(a)}).having(func.count().gt(1))`,
  (a, b) =>
    `((s) => select(${a}.c.id, s.c.last).outerJoin(s, s.c.parent.eq(${a}.c.id)))(select(${b}.c.parent, func.max(${b}.c.at).label("last")).groupBy(${b}.c.parent).cte("latest"))`,
  (a, b, n) =>
    `insert(${a}).values({ title${n(a)}: "a", amount: "1.50", at: new Date(), parent: select(${b}.c.id).scalarSubquery() }).returning(${a}.c.id, ${a}.c.state)`,
];

/** A module of 50 tables and 200 queries, each executed and its rows read. */
export function largeModule() {
  const tables = Array.from({ length: 50 }, (_, index) => `table${index}`);
  const numberOf = (table) => table.slice("table".length);
  const declarations = tables.map(
    (table, index) => `const ${table} = metadata.table("${table}", {
  id: t.integer().primaryKey(), parent: t.integer().references("table${Math.max(0, index - 1)}.id"), title${index}: t.string(80).notNull(),
  note: t.text(), amount: t.numeric(10, 2).notNull(), at: t.dateTime().notNull(), done: t.boolean().notNull().default(false),
  state: t.enum(["new", "s${index}"]), extra: t.json<{ n${index}: number }>(), big: t.bigInteger(),
});`,
  );
  const queries = tables.flatMap((table, index) =>
    QUERIES.map(
      (query) =>
        `use((await engine.execute(${query(table, tables[(index + 1) % 50], numberOf)})).all().map((row) => ({ ...row })));`,
    ),
  );
  const head =
    'import { createEngine, func, insert, MetaData, or, select, t } from "aludel";\nconst metadata = new MetaData();\nconst engine = createEngine("sqlite://");\ndeclare function use(rows: object[]): void;';
  return [head, ...declarations, ...queries].join("\n");
}
