// What depends on how a server was started: TLS, and how much a lock timeout undoes.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createEngine, DatabaseError, text, TimeoutError } from "../../src/index.js";
import { type OpenDatabase, scratchDatabase } from "./scratch.js";
import { hasServer, type Server, startServer } from "./servers.js";

const FLAGS = {
  postgresql: ["--ssl=on", "--ssl_cert_file=FOLDER/cert.pem", "--ssl_key_file=FOLDER/key.pem"],
  mariadb: ["--ssl-cert=FOLDER/cert.pem", "--ssl-key=FOLDER/key.pem", "--innodb-rollback-on-timeout"],
};
const ASKS_FOR_TLS = [
  "sslmode=require",
  "ssl-mode=REQUIRED",
  "sslMode=VERIFY_IDENTITY",
  "ssl_mode=verify_ca",
  "sslaccept=strict",
  "sslaccept=accept_invalid_certs",
  "ssl=true",
  "ssl=1",
  "useSSL=true",
  "tls=skip-verify",
  'ssl={"rejectUnauthorized":false}',
  "connectTimeout=9000?sslmode=require",
  "connectTimeout=9000&amp;sslmode=require",
];

const folder = mkdtempSync(join(tmpdir(), "aludel-tls-"));
const authority = join(folder, "cert.pem");
afterAll(() => rmSync(folder, { recursive: true }));

/** A certificate that signs itself, for a host that is not this one. */
function certificate() {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=elsewhere.invalid";
  execFileSync("openssl", [...request.split(" "), "-keyout", "key.pem", "-out", "cert.pem"], {
    cwd: folder,
    stdio: "pipe",
  });
  return Object.fromEntries(["cert.pem", "key.pem"].map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

async function isEncrypted(url: string, query: string) {
  const engine = createEngine(`${url}?${query}`);
  const question = url.startsWith("postgresql")
    ? "SELECT pid, cipher FROM pg_stat_ssl WHERE pid = pg_backend_pid()"
    : "SHOW SESSION STATUS LIKE 'Ssl_cipher'";
  const result = await engine.execute(text(question)).finally(() => engine.dispose());
  return Boolean(result.tuples()[0][1]);
}

for (const kind of ["postgresql", "mariadb"] as const) {
  describe.skipIf(!hasServer(kind))(kind, () => {
    let secure: Server;
    let plain: OpenDatabase;
    beforeAll(async () => {
      secure = await startServer(kind, { flags: FLAGS[kind], files: certificate() });
      plain = await scratchDatabase(kind);
    });
    afterAll(() => Promise.all([secure?.stop(), plain?.stop()]));

    test.for(ASKS_FOR_TLS)("%s fails on a server without TLS", async (query) => {
      await expect(isEncrypted(plain.url, query)).rejects.toThrow(/does not support (SSL|secure)/);
    });

    test.for([
      "sslmode=no-verify",
      "sslaccept=accept_invalid_certs",
      "sslmode=require&sslaccept=accept_invalid_certs",
      'ssl={"rejectUnauthorized":false}',
      "sslmode=verify-ca&sslrootcert=AUTHORITY",
      "ssl-mode=VERIFY_CA&ssl-ca=AUTHORITY",
      "sslmode=verify-ca&sslcert=AUTHORITY",
      kind === "mariadb" ? "ssl-mode=REQUIRED" : "sslmode=require&uselibpqcompat=true",
    ])("%s is encrypted", async (query) => {
      expect(await isEncrypted(secure.url, query.replace("AUTHORITY", authority))).toBe(true);
    });

    test.for([
      "ssl=true",
      "sslaccept=strict",
      "sslmode=verify-ca",
      "sslmode=verify-full&sslaccept=accept_invalid_certs",
      "sslmode=verify-full&sslrootcert=AUTHORITY",
    ])("%s refuses a certificate that does not hold", async (query) => {
      await expect(isEncrypted(secure.url, query.replace("AUTHORITY", authority))).rejects.toThrow(/cert/i);
    });

    test("a statement is stopped over TLS", async () => {
      await using engine = createEngine(`${secure.url}?sslmode=no-verify`, { poolSize: 1 });
      const [sleep, id] = kind === "postgresql" ? ["pg_sleep", "pg_backend_pid"] : ["sleep", "connection_id"];
      const session = async () => (await engine.execute(text(`SELECT ${id}()`))).scalar();
      const before = await session();
      await expect(engine.execute(text(`SELECT ${sleep}(600)`), {}, { timeout: 100 })).rejects.toThrow(TimeoutError);
      expect(await session()).toBe(before);
    });

    test("TLS can be turned off", async () => {
      expect(await isEncrypted(secure.url, "sslmode=disable")).toBe(false);
    });

    test.runIf(kind === "mariadb")("PREFERRED takes TLS where there is some", async () => {
      expect(await isEncrypted(secure.url, "ssl-mode=PREFERRED")).toBe(true);
      expect(await isEncrypted(plain.url, "ssl-mode=PREFERRED")).toBe(false);
    });

    describe.runIf(kind === "mariadb")("after a lock timeout", () => {
      const lock = text("SELECT * FROM n WHERE id = 1 FOR UPDATE NOWAIT");

      async function storedAfter(url: string, meetLock) {
        await using engine = createEngine(url);
        await engine.execute(text("CREATE OR REPLACE TABLE n (id integer PRIMARY KEY) SELECT 1 AS id"));
        await using holder = await engine.connect();
        await holder.execute(lock);
        const outcome = await engine
          .begin(async (conn) => {
            await conn.execute(text("INSERT INTO n VALUES (2)"));
            await expect(meetLock(conn)).rejects.toThrow("Lock wait timeout");
            await conn.execute(text("INSERT INTO n VALUES (3)")).catch(() => {});
          })
          .then(
            () => "committed",
            (error) => error,
          );
        return [outcome, (await engine.execute(text("SELECT id FROM n ORDER BY id"))).scalars()];
      }

      test.for([
        ["a statement", (conn) => conn.execute(lock)],
        ["a stream", (conn) => conn.stream(lock).next()],
        ["a savepoint", (conn) => conn.beginNested(() => conn.execute(lock))],
      ] as const)("in %s, the transaction is committed whole or not at all", async ([, meetLock]) => {
        expect(await storedAfter(secure.url, meetLock)).toEqual([expect.any(DatabaseError), [1]]);
        expect(await storedAfter(plain.url, meetLock)).toEqual(["committed", [1, 2, 3]]);
      });
    });
  });
}
