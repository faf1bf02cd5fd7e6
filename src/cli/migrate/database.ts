// Opens the database of --url, for reading or alone for writing.
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { migrationRulesOf } from "../../databases/migrations.js";
import { messageOf } from "../../files/errors.js";
import { type Connection, createEngine, type Engine } from "../../index.js";
import { fileOnDisk, openToRead, pathIn } from "../database.js";
import { printError, warn } from "../messages.js";
import { SqliteFile } from "./sqlite-file.js";

const RETRY_MILLISECONDS = 200;

export interface Writer {
  /** Lends a connection in AUTOCOMMIT, and afterwards stores what was committed on it. */
  withConnection<T>(work: (conn: Connection) => Promise<T>): Promise<T>;
}

/** A SQLite file that is not there yet is an empty database. */
export async function reading<T>(url: string, work: (engine: Engine) => Promise<T>): Promise<T> {
  const path = pathIn(url) ?? fileOnDisk(url);
  return using(path && !existsSync(path) ? createEngine("sqlite://") : await openToRead(url), work);
}

async function using<T>(engine: Engine, work: (engine: Engine) => Promise<T>): Promise<T> {
  try {
    return await work(engine);
  } finally {
    await engine.dispose();
  }
}

/** It asks again and again, because a session that blocks on a lock can deadlock with the holder's statements. */
async function waitFor(take: () => Promise<boolean>): Promise<void> {
  for (let tries = 0; !(await take()); tries++) {
    if (tries === 1) printError("Waiting for another run of aludel migrate to finish.");
    await sleep(RETRY_MILLISECONDS);
  }
}

type Work = (writer: Writer) => Promise<void>;

const AUTOCOMMIT = { isolationLevel: "AUTOCOMMIT" } as const;

async function writingCopy(file: SqliteFile, path: string, work: Work): Promise<void> {
  await file.remember();
  await reading(path, (engine) =>
    work({
      async withConnection(step) {
        const count = (conn: Connection): Promise<unknown> =>
          conn.channel.ask("SELECT total_changes()", []).then(({ rows }) => rows[0]![0]);
        let hasChanged = false;
        try {
          return await engine.connect(async (conn) => {
            const before = await count(conn);
            return step(conn).finally(async () => (hasChanged = (await count(conn)) !== before));
          }, AUTOCOMMIT);
        } finally {
          if (hasChanged) await file.save(engine);
        }
      },
    }),
  );
}

function writingInPlace(url: string, work: Work): Promise<void> {
  return using(createEngine(url, { onWarning: warn }), (engine) =>
    engine.connect(async (conn) => {
      const { lock } = migrationRulesOf(engine.backend.dialect()).running!;
      if (lock) await waitFor(async () => Number((await conn.channel.ask(lock.take, [])).rows[0]![0]) === 1);
      try {
        await work({ withConnection: (step) => step(conn) });
      } finally {
        if (lock) await conn.channel.ask(lock.release, []).catch(() => {});
      }
    }, AUTOCOMMIT),
  );
}

/** Whether the optional driver for SQLite files is installed and built. */
function canOpenInPlace(url: string): Promise<boolean> {
  return using(createEngine(url), (engine) => engine.connect(() => true)).catch((error: unknown) =>
    messageOf(error).includes("better-sqlite3") ? false : Promise.reject(error),
  );
}

/** No other run of `aludel migrate up` has the database until `work` is done. */
export async function writing(url: string, work: Work): Promise<void> {
  const path = pathIn(url) ?? fileOnDisk(url);
  if (!path) return writingInPlace(url, work);
  const file = await SqliteFile.at(path);
  await waitFor(() => file.tryLock());
  try {
    if (fileOnDisk(url) !== null && (await canOpenInPlace(url))) await writingInPlace(url, work);
    else await writingCopy(file, path, work);
  } finally {
    await file.unlock();
  }
}
