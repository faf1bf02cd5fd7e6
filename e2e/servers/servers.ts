import { execFile, spawn, type ChildProcess, type SpawnOptions } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import mysql from "mysql2/promise";
import pg from "pg";

export const SERVER_KINDS = ["postgresql", "mariadb", "mysql"] as const;
export type ServerKind = (typeof SERVER_KINDS)[number];

/** A throwaway server on a free loopback port, with one empty database. */
export interface Server {
  readonly url: string;
  readonly password: string;
  /** Ends the server without warning its clients, and keeps its files. */
  crash(): Promise<void>;
  /** Starts it again after `crash`, on the same port. */
  restart(): Promise<void>;
  /** Ends the server and deletes its files. */
  stop(): Promise<void>;
}

export interface ServerSettings {
  /** More arguments for the server's program. */
  readonly flags?: readonly string[];
  /** Files for the flags to name as `FOLDER/name`, which only the server can read. */
  readonly files?: Record<string, string>;
}

interface Setup {
  readonly flags: readonly string[];
  readonly program: string;
  readonly folder: string;
  readonly password: string;
  readonly user: Pick<SpawnOptions, "uid" | "gid" | "cwd">;
}

interface Recipe {
  readonly program: string;
  readonly crashSignal: NodeJS.Signals;
  install(setup: Setup): Promise<unknown>;
  arguments(setup: Setup, port: number): string[];
  url(password: string, port: number): string;
  ping(url: string): Promise<void>;
}

const run = promisify(execFile);

// No server runs as root, so root hands them to the user "nobody".
const NOBODY = 65534;
const START_TIMEOUT = 90_000;

function findProgram(name: string): string | undefined {
  const versions = existsSync("/usr/lib/postgresql") ? readdirSync("/usr/lib/postgresql") : [];
  const debian = versions.map((version) => `/usr/lib/postgresql/${version}/bin`).toReversed();
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", ...debian];
  // MariaDB installs a link named mysqld to its own server.
  const isReal = (path: string): boolean => existsSync(path) && basename(realpathSync(path)).startsWith(name);
  return folders.map((folder) => join(folder, name)).find(isReal);
}

function writeMysqlAccount({ folder, password }: Setup): void {
  const script = [
    "CREATE DATABASE IF NOT EXISTS aludel CHARACTER SET utf8mb4;",
    `CREATE USER IF NOT EXISTS aludel@'127.0.0.1' IDENTIFIED BY '${password}';`,
    "GRANT ALL ON *.* TO aludel@'127.0.0.1';",
  ];
  writeFileSync(join(folder, "init.sql"), script.join("\n"), { mode: 0o644 });
}

function mysqlFolders({ folder }: Setup): string[] {
  return ["--no-defaults", `--datadir=${folder}/data`, `--tmpdir=${folder}`];
}

function mysqlArguments(setup: Setup, port: number): string[] {
  return [
    ...mysqlFolders(setup),
    `--socket=${setup.folder}/socket`,
    `--init-file=${setup.folder}/init.sql`,
    "--bind-address=127.0.0.1",
    `--port=${port}`,
    "--skip-name-resolve",
    "--character-set-server=utf8mb4",
    "--innodb-flush-log-at-trx-commit=2",
  ];
}

async function pingMysql(url: string): Promise<void> {
  await (await mysql.createConnection(url)).end();
}

async function pingPostgres(url: string): Promise<void> {
  const client = new pg.Client(url).on("error", () => {});
  await client.connect();
  await client.end();
}

const RECIPES: Record<ServerKind | "pgbouncer", Recipe> = {
  postgresql: {
    program: "postgres",
    // The immediate shutdown: unlike SIGKILL it also ends the sessions' own processes.
    crashSignal: "SIGQUIT",
    install({ program, folder, password, user }) {
      writeFileSync(join(folder, "password"), password, { mode: 0o644 });
      const flags = ["-D", "data", "-U", "aludel", "--pwfile=password", "--auth=scram-sha-256"];
      const locale = ["--encoding=UTF8", "--locale=C", "--no-sync"];
      return run(join(dirname(program), "initdb"), [...flags, ...locale], user);
    },
    arguments: (_, port) => ["-D", "data", "-h", "127.0.0.1", "-p", `${port}`, "-k", "", "-F"],
    url: (password, port) => `postgresql://aludel:${password}@127.0.0.1:${port}/postgres`,
    ping: pingPostgres,
  },
  // It needs the file `databases.ini`, which says where its database `pooled` is.
  pgbouncer: {
    program: "pgbouncer",
    crashSignal: "SIGKILL",
    install: async ({ folder, password }) => writeFileSync(join(folder, "users"), `"aludel" "${password}"`),
    arguments({ folder }, port) {
      const settings = ["listen_addr=127.0.0.1", `listen_port=${port}`, "unix_socket_dir=", "auth_file=users"];
      const pooling = ["auth_type=scram-sha-256", "pool_mode=transaction", "server_round_robin=1"];
      const lines = [`%include ${folder}/databases.ini`, "[pgbouncer]", ...settings, ...pooling];
      writeFileSync(join(folder, "pgbouncer.ini"), lines.join("\n"));
      return ["pgbouncer.ini"];
    },
    url: (password, port) => `postgresql://aludel:${password}@127.0.0.1:${port}/pooled`,
    ping: pingPostgres,
  },
  mariadb: {
    program: "mariadbd",
    crashSignal: "SIGKILL",
    install(setup) {
      writeMysqlAccount(setup);
      const quick = ["--skip-test-db", "--skip-name-resolve", "--innodb-log-file-size=16M"];
      return run(findProgram("mariadb-install-db")!, [...mysqlFolders(setup), ...quick], setup.user);
    },
    arguments: (setup, port) => [...mysqlArguments(setup, port), "--innodb-log-file-size=16M"],
    url: (password, port) => `mariadb://aludel:${password}@127.0.0.1:${port}/aludel`,
    ping: pingMysql,
  },
  mysql: {
    program: "mysqld",
    crashSignal: "SIGKILL",
    install(setup) {
      writeMysqlAccount(setup);
      return run(setup.program, [...mysqlFolders(setup), "--initialize-insecure"], setup.user);
    },
    // The X protocol would listen on a fixed port.
    arguments: (setup, port) => [...mysqlArguments(setup, port), "--mysqlx=OFF", "--skip-log-bin"],
    // Without TLS, mysql2 asks for the server's key only when told to. On loopback nobody stands between the two.
    url: (password, port) => `mysql://aludel:${password}@127.0.0.1:${port}/aludel?allowPublicKeyRetrieval=true`,
    ping: pingMysql,
  },
};

/** Whether this machine can start such a server. With `CI` set, a missing one is an error. */
export function hasServer(kind: keyof typeof RECIPES): boolean {
  if (findProgram(RECIPES[kind].program)) return true;
  const message = `No ${kind} server is installed (${RECIPES[kind].program} was not found)`;
  if (process.env.CI) throw new Error(`${message}, and CI requires one.`);
  console.warn(`${message}, so its tests are skipped.`);
  return false;
}

async function freePort(): Promise<number> {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), "close");
  return port;
}

function isRunning(child: ChildProcess): boolean {
  return child.exitCode === null && child.signalCode === null;
}

async function end(child: ChildProcess | undefined, signal: NodeJS.Signals): Promise<void> {
  if (!child || !isRunning(child)) return;
  child.kill(signal);
  await once(child, "exit");
}

async function launch(recipe: Recipe, setup: Setup, port: number): Promise<ChildProcess> {
  const child = spawn(setup.program, [...recipe.arguments(setup, port), ...setup.flags], {
    ...setup.user,
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log = (log + chunk).slice(-4000)));
  let refusal: unknown;
  const deadline = Date.now() + START_TIMEOUT;
  while (isRunning(child) && Date.now() < deadline) {
    try {
      await recipe.ping(recipe.url(setup.password, port));
      return child;
    } catch (error) {
      refusal = error;
      await sleep(100);
    }
  }
  await end(child, recipe.crashSignal);
  throw new Error(`${recipe.program} did not start (${String(refusal)}):\n${log}`);
}

export async function startServer(
  kind: keyof typeof RECIPES,
  { flags = [], files = {} }: ServerSettings = {},
): Promise<Server> {
  const recipe = RECIPES[kind];
  const program = findProgram(recipe.program);
  if (!program) throw new Error(`${recipe.program} is not installed.`);
  const folder = mkdtempSync(join(tmpdir(), `aludel-${kind}-`));
  const asRoot = process.getuid?.() === 0;
  if (asRoot) chownSync(folder, NOBODY, NOBODY);
  const user = asRoot ? { cwd: folder, uid: NOBODY, gid: NOBODY } : { cwd: folder };
  const password = randomBytes(12).toString("hex");
  const setup = { program, folder, user, password, flags: flags.map((flag) => flag.replace("FOLDER", folder)) };
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), content, { mode: 0o600 });
    if (asRoot) chownSync(join(folder, name), NOBODY, NOBODY);
  }

  let child: ChildProcess | undefined;
  const removeFiles = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  const onExit = (): void => {
    child?.kill(recipe.crashSignal);
    removeFiles();
  };
  const crash = (): Promise<void> => end(child, recipe.crashSignal);
  const stop = async (): Promise<void> => {
    process.off("exit", onExit);
    await crash();
    removeFiles();
  };
  process.once("exit", onExit);

  try {
    await recipe.install(setup);
    const port = await freePort();
    const restart = async (): Promise<void> => {
      child = await launch(recipe, setup, port);
    };
    await restart();
    return { url: recipe.url(setup.password, port), password: setup.password, crash, restart, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
