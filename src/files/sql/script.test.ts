import { execFileSync, spawnSync } from "node:child_process";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DATABASES, type OpenDatabase } from "../../../e2e/servers/databases.js";
import { findDatabase } from "../../databases/all.js";
import { createEngine, type Engine } from "../../index.js";
import { type Choices, DataFile } from "../index.js";
import { planScript } from "./script-plan.js";

const run = (engine: Engine, script: string | Uint8Array, choices?: Choices) =>
  new DataFile("a.sql", script).importInto(engine, choices);
const ask = (engine: Engine, sql: string) => engine.begin(async (conn) => (await conn.channel.ask(sql, [])).rows);
const isInstalled = (program: string) => !spawnSync(program, ["--version"]).error;
const latin1 = (text: string) => Buffer.from(text, "latin1");

describe("what reaches beyond the database", () => {
  const plan = (database, text) =>
    planScript({ text, bytes: null }, findDatabase(database) as any, { own: "mine", others: ["shop"] });

  test.each([
    ["mysql", "/*!40000 DROP DATABASE IF EXISTS `shop`*/"],
    ["mysql", "CREATE /* a */ SCHEMA shop"],
    ["mysql", "/*!99999 SELECT */ DROP DATABASE shop"],
    ["mysql", "use shop"],
    ["mysql", "SET @a = 1, @@GLOBAL.gtid_purged = ''"],
    ["mysql", "CREATE USER ann IDENTIFIED BY 'secret'"],
    ["mysql", "SELECT 1 INTO OUTFILE 'a'"],
    ["mariadb", "SET STATEMENT max_statement_time = 1 FOR FLUSH TABLES"],
    ["postgresql", "\\connect shop"],
    ["postgresql", "ALTER TABLE public.a OWNER TO ann"],
    ["postgresql", "ALTER FUNCTION f(int, int) OWNER TO ann"],
    ["postgresql", "ALTER SYSTEM SET work_mem = 64"],
    ["postgresql", "ALTER ROLE ann PASSWORD 'secret'"],
    ["postgresql", "COPY (SELECT * FROM a) TO PROGRAM 'true'"],
    ["sqlite", "VACUUM main INTO 'a'"],
  ])("%s leaves out and lists %s", (database, sql) => {
    const { steps, warnings } = plan(database, sql);
    expect([steps, warnings]).toEqual([[], [expect.stringMatching(/^Left out 1 statement(?!.*secret).*\(line 1\)/)]]);
  });

  test.each([
    ["mysql", "DROP TABLE a, `shop` . shop"],
    ["mysql", "RENAME TABLE a TO shop.a"],
    ["mysql", "INSERT INTO shop.shop SELECT 1"],
    ["mysql", "UPDATE a, shop.b SET shop = 1"],
    ["mysql", "/*!50001 CREATE VIEW v AS SELECT shop.f() */"],
    ["mysql", "USE gone; CREATE TABLE gone.a (n int)"],
    ["mysql", "USE gone; CREATE VIEW v AS SELECT 1 FROM gone.a JOIN shop.b"],
    ["mysql", "USE gone; CREATE VIEW gone.v AS SELECT 1 FROM gone.a"],
    ["mysql", "USE a; CREATE TABLE t (n int); USE b; DROP TABLE t"],
    ["mysql", "PREPARE s FROM @sql"],
    ["mysql", "CREATE PROCEDURE p() BEGIN SELECT 1; DROP DATABASE shop; END; CALL p"],
    ["mysql", "CREATE EVENT e ON SCHEDULE EVERY 1 DAY DO DROP DATABASE shop"],
    ["mysql", "LOAD DATA LOCAL INFILE 'a' INTO TABLE a"],
    ["postgresql", "DO $$ BEGIN IF true THEN CREATE ROLE ann; END IF; END $$"],
    ["postgresql", "DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET a.b = 1', 'shop'); END $$"],
    ["postgresql", "COPY a FROM 'a'"],
    ["postgresql", "SELECT lo_export(1, 'a')"],
    ["sqlite", "ATTACH 'a' AS a"],
  ])("%s refuses %s", (database, sql) => {
    expect(() => plan(database, sql)).toThrow(/keeps to the database|several databases/);
  });

  test.each([
    ["mysql", "INSERT INTO mine.a VALUES ('DROP DATABASE shop; shop.a')"],
    ["mysql", "CREATE VIEW v AS SELECT shop.id FROM item JOIN shop ON shop.id = item.shop"],
    ["mysql", "SELECT shop.id FROM store AS shop"],
    ["mysql", "CREATE PROCEDURE p() BEGIN PREPARE s FROM @sql; END"],
    ["mysql", "CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW BEGIN SET NEW.role = 1; UPDATE a SET role = 1; END"],
    ["mysql", "CREATE TABLE user (role text, password text, `database` text)"],
    ["postgresql", "CREATE SCHEMA other"],
    ["postgresql", "ALTER TABLE a RENAME owner TO holder"],
    ["postgresql", "DO $$ BEGIN ALTER TABLE a DROP role; UPDATE b SET role = 'grant all'; END $$"],
    ["sqlite", "CREATE TRIGGER t AFTER INSERT ON a BEGIN UPDATE a SET password = CASE WHEN 1 THEN copy END; END"],
  ])("%s runs %s", (database, sql) => {
    expect(plan(database, sql)).toMatchObject({ steps: [{ sql }], warnings: [] });
  });
});

describe.each(DATABASES)("$name", (database) => {
  describe.skipIf(!database.available)("a script", () => {
    const isMysql = database.dialect === "mysql" || database.dialect === "mariadb";
    let open: OpenDatabase;
    let engine: Engine;
    beforeAll(async () => {
      open = await database.start();
      engine = createEngine(open.url, open.url.includes("@") ? { poolSize: 1 } : {});
    });
    afterAll(async () => {
      await engine.dispose();
      await open.stop();
    });

    test("keeps the line ends and NULs in its strings", async () => {
      await run(engine, "CREATE TABLE memo ( -- a\r body text);\r\nINSERT INTO memo VALUES ('a\r\nb\rc\n');\r\n");
      expect(await ask(engine, "SELECT body FROM memo")).toEqual([["a\r\nb\rc\n"]]);
      const withNul = run(engine, "UPDATE memo SET body = 'a\0''b';");
      if (database.dialect === "postgresql") return expect(withNul).rejects.toThrow("line 1 holds a NUL");
      await withNul;
      expect(await ask(engine, "SELECT body FROM memo")).toEqual([["a\0'b"]]);
    });

    const [changes, state] = isMysql
      ? [
          "SET NAMES latin1, sql_mode = '', time_zone = '+05:00', autocommit = 1, foreign_key_checks = 0, @a = GET_LOCK(DATABASE(), 0);",
          "SELECT @@character_set_client, @@sql_mode, @@time_zone, @@autocommit, @@foreign_key_checks, @a",
        ]
      : database.dialect === "postgresql"
        ? [
            "SET search_path = pg_catalog; SET TIME ZONE 'Asia/Tokyo'; SET row_security = off; SELECT pg_advisory_lock(1); PREPARE p AS SELECT 1;",
            `SELECT current_setting('search_path'), current_setting('TimeZone'), current_setting('row_security'),
              (SELECT count(*) FROM pg_prepared_statements),
              (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND coalesce(pid = pg_backend_pid(), true))`,
          ]
        : database.dialect === "duckdb"
          ? [
              "SET VARIABLE tenant = 7; SET TimeZone = 'Asia/Tokyo';",
              "SELECT getvariable('tenant'), current_setting('TimeZone')",
            ]
          : [
              "PRAGMA foreign_keys = OFF; PRAGMA case_sensitive_like = 1; PRAGMA recursive_triggers(1); PRAGMA cache_size = 7;",
              "SELECT *, 'a' LIKE 'A' FROM pragma_foreign_keys, pragma_recursive_triggers, pragma_cache_size",
            ];

    test.each(["", "INSERT INTO nowhere VALUES (1);"])("leaves nothing in the session, before %j", async (ending) => {
      const before = await ask(engine, state);
      const outcome = await run(engine, `${changes} CREATE TEMPORARY TABLE scratch (n int); ${ending}`).catch(String);
      expect(outcome).toEqual(ending ? expect.stringContaining("nowhere") : { tables: [], rowCount: 0, warnings: [] });
      expect(await ask(engine, state)).toEqual(before);
      await expect(ask(engine, "SELECT * FROM scratch")).rejects.toThrow("scratch");
    });

    test.runIf(isMysql)("stores raw bytes, and refuses them as text", async () => {
      const dump = (values: string) =>
        latin1(`/*!40101 SET NAMES utf8, sql_mode = '' */;\nINSERT INTO raw VALUES (${values});`);
      await ask(engine, "CREATE TABLE raw (t text CHARACTER SET utf8mb4, b blob)");
      await run(engine, dump("'\xc3\xa9', _binary '\xc8\\0\\'\xed\xa0\x80\xc3\xa9'), ('', '\xf0\x9f\x98\x80'"));
      await run(engine, latin1("INSERT INTO raw VALUES ('\xe9', '\xc8\x81');"));
      const rows = [
        ["é", "C80027EDA080C3A9"],
        ["", "F09F9880"],
        ["é", "C881"],
      ];
      await expect(run(engine, dump("'No\xebl', ''"))).rejects.toThrow("not in the encoding");
      expect(await ask(engine, "SELECT t, hex(b) FROM raw")).toEqual(rows);
    });

    test.runIf(database.dialect === "mariadb" && isInstalled("mariadb-dump")).each(["utf8mb4", "latin1"])(
      "from mariadb-dump in %s gives the same rows",
      async (charset) => {
        const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)).toString("hex");
        await run(
          engine,
          `DROP TABLE IF EXISTS item, raw; CREATE TABLE item (t text COMMENT 'größe', b blob, f bit(8)) CHARSET utf8mb4;
          INSERT INTO item VALUES ('Noël €\\r\\n\\0', X'${bytes}', 200); CREATE OR REPLACE VIEW items AS SELECT t FROM item;
          CREATE TRIGGER stamp BEFORE UPDATE ON item FOR EACH ROW BEGIN SET NEW.t = 'é;'; END;`,
        );
        const { hostname, port, username, password, pathname } = new URL(open.url);
        const flags = [
          "--no-defaults",
          `-h${hostname}`,
          `-P${port}`,
          `-u${username}`,
          `--default-character-set=${charset}`,
        ];
        const dump = execFileSync("mariadb-dump", [...flags, "--add-drop-database", "--databases", pathname.slice(1)], {
          env: { ...process.env, MYSQL_PWD: password },
        });
        const query = "SELECT t, hex(b), f + 0 FROM item";
        const rows = await ask(engine, query);
        await run(engine, "DROP TABLE item; CREATE TABLE IF NOT EXISTS bystander (n int);");
        const file = new DataFile("a.sql", dump);
        expect(await file.preview()).toMatchObject({ questions: [], problems: [] });
        expect((await file.importInto(engine)).warnings).toEqual([expect.stringContaining("DROP DATABASE")]);
        expect([await ask(engine, query), await ask(engine, "SELECT * FROM bystander")]).toEqual([rows, []]);
        await ask(engine, "UPDATE item SET f = 1");
        expect(await ask(engine, "SELECT t FROM items")).toEqual([["é;"]]);
      },
    );

    test.runIf(database.name === "PostgreSQL" && isInstalled("pg_dump")).each(["UTF8", "LATIN1"])(
      "from pg_dump --inserts in %s gives the same rows",
      async (encoding) => {
        await run(
          engine,
          `DROP TABLE IF EXISTS item; CREATE TABLE item (id serial, t text, b bytea);
          INSERT INTO item (t, b) VALUES (E'Noël\\r\\n\\\\;''', '\\x00ff');`,
        );
        const dump = execFileSync("pg_dump", ["--inserts", "--create", "--clean", "--encoding", encoding, open.url]);
        const rows = await ask(engine, "SELECT * FROM item");
        await run(engine, "DROP SCHEMA public CASCADE; CREATE SCHEMA public;");
        await run(engine, dump);
        expect(await ask(engine, "SELECT * FROM item")).toEqual(rows);
        expect(await ask(engine, "INSERT INTO item DEFAULT VALUES RETURNING id")).toEqual([[2]]);
      },
    );
  });
});

describe("on SQLite", () => {
  const FAMILY = `CREATE TABLE parent (id INTEGER PRIMARY KEY); CREATE TABLE child (id REFERENCES parent ON DELETE CASCADE);
    INSERT INTO parent VALUES (1), (2); INSERT INTO child VALUES (1), (2);`;
  const REBUILD = `CREATE TABLE next (id INTEGER PRIMARY KEY, name); INSERT INTO next SELECT id, 'a' FROM parent;
    DROP TABLE parent; ALTER TABLE next RENAME TO parent;`;
  const TOGGLING = `PRAGMA foreign_keys=OFF; BEGIN; ${REBUILD} COMMIT; PRAGMA foreign_keys=ON; DELETE FROM parent WHERE id = 1;`;

  test.each([
    [`PRAGMA foreign_keys=OFF; BEGIN; ${REBUILD} COMMIT;`, [1, 2]],
    [`BEGIN; PRAGMA foreign_keys = 0; ${REBUILD} COMMIT;`, [1, 2]],
    [REBUILD, [1, 2]],
    [`PRAGMA foreign_keys=ON; ${REBUILD}`, []],
    [TOGGLING, [2]],
    ["DELETE FROM parent WHERE id = 1;", [2]],
  ])("%s leaves the children %j", async (script, children) => {
    const engine = createEngine("sqlite://");
    await run(engine, FAMILY);
    await run(engine, script);
    expect((await ask(engine, "SELECT id FROM child")).flat()).toEqual(children);
  });

  test.each([`${TOGGLING} SELECT nothing;`, "PRAGMA foreign_keys=OFF; DELETE FROM parent;"])(
    "%s changes nothing",
    async (script) => {
      const engine = createEngine("sqlite://");
      await run(engine, FAMILY);
      await expect(run(engine, script)).rejects.toThrow(/failed|refer to rows/);
      expect(await ask(engine, "SELECT * FROM parent")).toEqual([[1], [2]]);
    },
  );

  test.runIf(isInstalled("sqlite3"))("a script from .dump gives the same rows", async () => {
    const input = `CREATE TABLE a (t, b); INSERT INTO a VALUES ('é' || char(13, 10, 13) || ';', x'00ff');
      CREATE VIRTUAL TABLE words USING fts4(w); INSERT INTO words VALUES ('hello');\n.dump\n`;
    const engine = createEngine("sqlite://");
    await run(engine, execFileSync("sqlite3", { input }));
    expect(await ask(engine, "SELECT t, hex(b), w FROM a, words WHERE w MATCH 'hello'")).toEqual([
      ["é\r\n\r;", "00FF", "hello"],
    ]);
  });
});
