// A script's own BEGIN, COMMIT and ROLLBACK.
import type { Connection, Engine } from "../../../index.js";
import type { DatabaseName } from "../../protocol/databases.js";
import { HOSTS } from "../hosts/all.js";

const BEGINS = /^(?:BEGIN|START\s+TRANSACTION)\b/i;
const COMMITS = /^(?:COMMIT|END)\b/i;
const ROLLS_BACK = /^(?:ROLLBACK|ABORT)\b(?![^]*\bTO\b)/i;
const SAVES = /^SAVEPOINT\b/i;
/** In SQL Server and Oracle, any other BEGIN opens a block of statements. */
const BEGINS_ANYWHERE =
  /^(?:BEGIN|START)(?:\s*$|\s+(?:TRAN|TRANSACTION|WORK|DEFERRED|IMMEDIATE|EXCLUSIVE|ISOLATION)\b)/i;

/** Takes a statement's text. It calls `execute` unless that text opens or ends a transaction. */
export type Send = (source: string, execute: () => Promise<void>) => Promise<void>;

/** As in a database's own shell, a transaction that `run` leaves open is rolled back. */
export function withScriptConnection(
  engine: Engine,
  database: DatabaseName,
  run: (conn: Connection, send: Send) => Promise<void>,
): Promise<void> {
  if (HOSTS[database].runsInOneTransaction) return engine.connect((conn) => run(conn, sendWithinRun(conn)));
  return engine.connect(
    (conn) => run(conn, sendAsWritten(conn)).finally(() => conn.channel.transaction.link.rollback()),
    { isolationLevel: "AUTOCOMMIT" },
  );
}

/** For a statement in another dialect: the word by which any database opens or ends a transaction as that does. */
export function transactionWord(source: string): string | null {
  if (BEGINS_ANYWHERE.test(source)) return "BEGIN";
  if (/^COMMIT\b|^END(?:\s*$|\s+(?:TRANSACTION|WORK)\b)/i.test(source)) return "COMMIT";
  return ROLLS_BACK.test(source) ? "ROLLBACK" : null;
}

/** The database itself opens and ends transactions. The statements that say so have no result to show. */
function sendAsWritten(conn: Connection): Send {
  return async (source, execute) => {
    if ([BEGINS, COMMITS, ROLLS_BACK].some((pattern) => pattern.test(source))) await conn.channel.ask(source, []);
    else await execute();
  };
}

/** The run is a transaction already, so the script's own BEGIN, COMMIT and ROLLBACK become the connection's. */
function sendWithinRun(conn: Connection): Send {
  let inTransaction = false;
  return async (source, execute) => {
    inTransaction = (inTransaction || BEGINS.test(source) || SAVES.test(source)) && !COMMITS.test(source);
    if (ROLLS_BACK.test(source)) {
      await conn.rollback();
      inTransaction = false;
    } else if (!BEGINS.test(source) && !COMMITS.test(source)) {
      await execute();
    }
    if (!inTransaction) await conn.commit();
  };
}
