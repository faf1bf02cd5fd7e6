import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DATABASES, type OpenDatabase } from "../../e2e/servers/databases.js";
import { createEngine, type Engine, MetaData, select, text } from "../index.js";
import { DataFile, type Progress } from "./index.js";

async function reflected(engine: Engine) {
  const metadata = new MetaData();
  await metadata.reflect(engine);
  return metadata.tables;
}

async function rowsOf(engine: Engine, name: string) {
  return (await engine.execute(select((await reflected(engine)).get(name)!))).tuples();
}

async function sqliteFile(script: string) {
  const engine = createEngine("sqlite://");
  await new DataFile("script.sql", script).importInto(engine);
  return engine.export().finally(() => engine.dispose());
}

const numbers = (count: number) => `n,twice\n${Array.from({ length: count }, (_, n) => `${n},${2 * n}\n`).join("")}`;

describe.each(DATABASES)("$name", (database) => {
  describe.skipIf(!database.available)("import", () => {
    let open: OpenDatabase;
    let engine: Engine;
    beforeAll(async () => {
      open = await database.start();
      engine = createEngine(open.url);
    });
    afterAll(async () => {
      await engine.dispose();
      await open.stop();
    });

    test("stores every type, under any name", async () => {
      const header = 'Post code,"a""b`?",big,price,ratio,ok,day,at,clock,skipped';
      const row = "007,1,9007199254740993,12.50,0.1,true,2024-02-29,2024-02-29T10:00:00+02:00,1:30 pm,x";
      const file = new DataFile("All Types.csv", `${header}\n${row}\n`);
      const { tables, rowCount } = await file.importInto(engine, { columns: { 9: { skip: true } } });
      expect([tables[0]!.name, rowCount]).toEqual(["all_types", 1]);
      expect(await rowsOf(engine, "all_types")).toEqual([
        ["007", 1, 9007199254740993n, "12.50", 0.1, true, "2024-02-29", new Date("2024-02-29T08:00Z"), "13:30:00"],
      ]);
    });

    test("stores many batches, with progress", async () => {
      const progress: Progress[] = [];
      await new DataFile("many.csv", numbers(20_001)).importInto(
        engine,
        {},
        { onProgress: (each) => progress.push(each) },
      );
      const [[count, sum]] = (await engine.execute(text("SELECT count(*), sum(twice) FROM many"))).tuples();
      expect([Number(count), Number(sum)]).toEqual([20_001, 20_000 * 20_001]);
      expect(progress[0]!.phase).toBe("reading");
      expect(progress.at(-1)).toEqual({ phase: "storing", fraction: 1 });
    });

    test("leaves nothing behind when cancelled", async () => {
      const controller = new AbortController();
      const onProgress = ({ phase }: Progress) => phase === "storing" && controller.abort();
      const importing = new DataFile("gone.csv", numbers(30_000)).importInto(
        engine,
        {},
        { signal: controller.signal, onProgress },
      );
      await expect(importing).rejects.toMatchObject({ name: "AbortError" });
      expect((await reflected(engine)).has("gone")).toBe(false);
    });

    test("refuses a table that exists, or adds to it by its types, all or nothing", async () => {
      await engine.execute(text("CREATE TABLE codes (code VARCHAR(9) PRIMARY KEY, n INTEGER)"));
      const file = new DataFile("codes.csv", "N,Code\n007,12\n");
      await expect(file.importInto(engine)).rejects.toThrow('already has a table named "codes"');
      await file.importInto(engine, { ifExists: "append" });
      const clashing = new DataFile(
        "codes.csv",
        numbers(2000).replace("n,twice", "code,n").replace("\n12,", "\nx,") + "12,1\n",
      );
      await expect(clashing.importInto(engine, { ifExists: "append" })).rejects.toMatchObject({
        name: "IntegrityError",
      });
      expect(await rowsOf(engine, "codes")).toEqual([["12", 7]]);
    });

    test("runs a script, all or nothing", async () => {
      const script =
        "BEGIN;\nCREATE TABLE notes (body TEXT); -- a; b\nINSERT INTO notes VALUES ('it''s; :x ?');\nCOMMIT;\n";
      const broken = new DataFile("", `${script}INSERT INTO nowhere VALUES (1);`);
      await expect(broken.importInto(engine)).rejects.toThrow("The statement on line 5 failed");
      expect((await reflected(engine)).has("notes")).toBe(false);
      expect(await new DataFile("", script).importInto(engine)).toMatchObject({
        rowCount: 1,
        tables: [{ name: "notes" }],
      });
      expect(await rowsOf(engine, "notes")).toEqual([["it's; :x ?"]]);
    });

    test.runIf(database.dialect === "postgresql")(
      "runs what pg_dump writes, and refuses a COPY that is cut short",
      async () => {
        const dump = (rows: string) =>
          `\\restrict k3y\nSELECT pg_catalog.set_config('search_path', '', false);\nCREATE TABLE public.dumped (n integer);\n${rows}\n\\unrestrict k3y`;
        const copying = new DataFile("a.sql", dump("COPY public.dumped (n) FROM stdin;\n1"));
        await expect(copying.importInto(engine)).rejects.toThrow("COPY on line 4 have no end");
        await new DataFile("a.sql", dump("INSERT INTO public.dumped VALUES (1);")).importInto(engine);
        expect(await rowsOf(engine, "dumped")).toEqual([[1]]);
      },
    );

    test("keeps imported keys, and numbers the next row after them", async () => {
      const bytes = await sqliteFile(`CREATE TABLE tag (id INTEGER PRIMARY KEY, name TEXT);
        CREATE TABLE ticket (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT); CREATE VIEW tags AS SELECT id FROM tag;
        INSERT INTO tag VALUES (0, 'a'), (1, 'b'); INSERT INTO ticket VALUES (1, 'a'), (9, 'b'); DELETE FROM ticket WHERE id = 9;`);
      const file = new DataFile("keys.db", bytes);
      expect((await file.preview()).tables.map(({ isView }) => isView)).toEqual([false, true, false]);
      await file.importInto(engine);
      const add = (table: string) => engine.execute(text(`INSERT INTO ${table} (name) VALUES ('new')`));
      const keys = async (table: string) =>
        (await engine.execute(text(`SELECT id FROM ${table} ORDER BY id`))).scalars();
      await add("ticket");
      await add("tag");
      await new DataFile("tag.csv", "id,name\n20,c\n").importInto(engine, { ifExists: "append" });
      await add("tag");
      await new DataFile("tag.json", '[{"id": 7}]').importInto(engine, { ifExists: "append" });
      await add("tag");
      expect([await keys("tag"), await keys("ticket")]).toEqual([
        [0, 1, 2, 7, 20, 21, 22],
        [1, 10],
      ]);
    });

    test("stores line ends and NULs as they are", async () => {
      await new DataFile("ends.csv", 'a,b\r\n"x\r\ny\r",1\r\n').importInto(engine);
      expect(await rowsOf(engine, "ends")).toEqual([["x\r\ny\r", 1]]);
      const importing = new DataFile("nul.json", '[{"a": "x\\u0000y"}]').importInto(engine);
      if (database.dialect === "postgresql") return expect(importing).rejects.toThrow(/holds .* \(item 1\).*NUL/);
      await importing;
      expect(await rowsOf(engine, "nul")).toEqual([["x\0y"]]);
    });

    test("copies the tables of a SQLite file", async () => {
      const bytes = await sqliteFile(`CREATE TABLE pet (id INTEGER PRIMARY KEY, owner_id INTEGER REFERENCES owner (id));
        CREATE TABLE owner (id INTEGER PRIMARY KEY, name TEXT);
        INSERT INTO pet VALUES (5, 1); INSERT INTO owner VALUES (1, 'Zoë');`);
      expect(await new DataFile("pets.db", bytes).importInto(engine)).toMatchObject({ rowCount: 2 });
      expect([await rowsOf(engine, "owner"), await rowsOf(engine, "pet")]).toEqual([[[1, "Zoë"]], [[5, 1]]]);
    });
  });
});

describe("on SQLite", () => {
  test("a failed import undoes only itself on a connection, and a replaced table comes back", async () => {
    const engine = createEngine("sqlite://");
    await engine.begin(async (conn) => {
      await new DataFile("a.csv", "x\nold\n").importInto(conn);
      const controller = new AbortController();
      const control = {
        signal: controller.signal,
        onProgress: ({ phase }: Progress) => phase === "storing" && controller.abort(),
      };
      await expect(
        new DataFile("a.csv", "y\nnew\n").importInto(conn, { ifExists: "replace" }, control),
      ).rejects.toThrow("aborted");
    });
    expect(await rowsOf(engine, "a")).toEqual([["old"]]);
    await new DataFile("a.json", '[{"y": {"z": [1]}}, {"y": "text"}]').importInto(engine, { ifExists: "replace" });
    expect(await rowsOf(engine, "a")).toEqual([[{ z: [1] }], ["text"]]);
  });

  test("a file's triggers and views come along, and the copy fires none", async () => {
    const bytes =
      await sqliteFile(`CREATE TABLE a (n, twice AS (n * 2)); CREATE TABLE log (n); CREATE VIEW v AS SELECT n FROM a;
      CREATE TRIGGER note AFTER INSERT ON a BEGIN INSERT INTO log VALUES (CASE WHEN 1 THEN new.n END); SELECT 1; END;
      INSERT INTO a VALUES (9007199254740993);`);
    const engine = createEngine("sqlite://");
    const file = new DataFile("file", bytes);
    await file.importInto(engine);
    await file.importInto(engine, { ifExists: "replace" });
    await engine.execute(text("INSERT INTO a VALUES (x'00ff')"));
    expect(await rowsOf(engine, "log")).toEqual([[9007199254740993n], [new Uint8Array([0, 255])]]);
    expect(await rowsOf(engine, "v")).toHaveLength(2);
  });

  test("a file in WAL mode opens, with a warning", async () => {
    const bytes = await sqliteFile("CREATE TABLE a (n INTEGER); INSERT INTO a VALUES (1);");
    expect((await new DataFile("a.db", bytes).preview()).warnings).toEqual([]);
    bytes.set([2, 2], 18);
    const file = new DataFile("a.db", bytes);
    const warnings = [expect.stringContaining("-wal file")];
    expect(await file.preview()).toMatchObject({
      format: "sqlite",
      tables: [{ name: "a", sample: [["1"]] }],
      warnings,
    });
    expect(await file.importInto(createEngine("sqlite://"))).toMatchObject({ rowCount: 1, warnings });
  });

  test("a dump may fill a table before it creates the one referred to, but may leave no row without its parent", async () => {
    const dump = `PRAGMA foreign_keys=OFF; BEGIN TRANSACTION;
      CREATE TABLE album (id INTEGER PRIMARY KEY AUTOINCREMENT, artist_id REFERENCES artist (id)); INSERT INTO album VALUES (1, 2);
      DROP TABLE IF EXISTS "Artist"; CREATE TABLE IF NOT EXISTS "Artist" (id INTEGER PRIMARY KEY); INSERT INTO artist VALUES (2);
      DELETE FROM sqlite_sequence; INSERT INTO sqlite_sequence VALUES ('album', 1); COMMIT;`;
    const engine = createEngine("sqlite://");
    const orphaned = new DataFile("", dump.replace("(2)", "(3)"));
    await expect(orphaned.importInto(engine)).rejects.toThrow('Rows of "album" refer to rows that "artist" lacks.');
    await new DataFile("", dump).importInto(engine);
    expect([await rowsOf(engine, "album"), await rowsOf(engine, "Artist")]).toEqual([[[1, 2]], [[2]]]);
  });

  test("a script that fails on no-break spaces says so", async () => {
    const pasted = new DataFile("a.sql", "CREATE\u00a0TABLE a (n)");
    await expect(pasted.importInto(createEngine("sqlite://"))).rejects.toThrow("no-break spaces");
  });

  test("a file cut short is refused", async () => {
    const bytes = await sqliteFile("CREATE TABLE a (n INTEGER); INSERT INTO a VALUES (1);");
    await expect(new DataFile("a.db", bytes.slice(0, 200)).preview()).rejects.toThrow("damaged or cut short");
  });

  test("a script's preview tells what it would destroy, and what cannot run", async () => {
    const preview = await new DataFile("", "DROP TABLE a;\nROLLBACK;").preview();
    expect(preview).toMatchObject({ format: "sql", script: { statementCount: 2 } });
    expect([...preview.warnings, ...preview.problems].join()).toMatch(/"DROP TABLE a" \(line 1\).*Line 2 rolls/);
  });
});
