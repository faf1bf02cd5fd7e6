import type { Statement, Transaction, Write } from "../tree/index.js";
import type { Cursor } from "./cursor.js";
import { alterTable, drop, renameTable, truncate } from "./definitions/alter.js";
import { create } from "./definitions/create.js";
import { expression } from "./expressions/operators.js";
import { words } from "./grammar.js";
import { atName, name } from "./names.js";
import {
  atNextStatement,
  clientCommand,
  COMMANDS,
  copy,
  opaqueStatement,
  otherObject,
  restOfLine,
  skipBlock,
  skipBody,
  skipStatement,
  TRANSACTION_WORDS,
} from "./opaque.js";
import { atQuery, queryAfter, withClause } from "./queries/queries.js";
import { END_OF_BATCH, END_OF_TEXT } from "./tokens.js";
import { write } from "./writes/writes.js";

const TRANSACTION_MODES =
  words(`DEFERRED IMMEDIATE EXCLUSIVE TRANSACTION ISOLATION LEVEL SERIALIZABLE REPEATABLE READ COMMITTED
  UNCOMMITTED WRITE ONLY NOT DEFERRABLE WITH CONSISTENT SNAPSHOT AND NO CHAIN RELEASE ,`);
const SQL_PLUS_COMMANDS = words("PROMPT REM REMARK SPOOL WHENEVER EXIT CONN CONNECT");

export function statements(p: Cursor): Statement[] {
  const all: Statement[] = [];
  while (skipSeparators(p)) all.push(nextStatement(p));
  return all;
}

/** Passes what stands between two statements, and says whether there is another. */
export function skipSeparators(p: Cursor): boolean {
  for (;;) {
    while (p.accept(";") || p.accept(END_OF_BATCH));
    // Between statements, MySQL's client takes `--` for a comment even with no space after it.
    if (!p.text.startsWith("--", p.start)) return !p.at(END_OF_TEXT);
    p.seek(p.start + restOfLine(p).length);
  }
}

export function nextStatement(p: Cursor): Statement {
  p.placeholders = 0;
  const isCommand = atClientCommand(p);
  const node = isCommand ? clientCommand(p) : statement(p);
  const needsNoEnd = isCommand || (node.kind === "opaque" && node.command === "COPY");
  if (!p.atStatementEnd() && !needsNoEnd && !(p.has("optionalSemicolons") && atStatement(p))) {
    p.expected("the end of the statement");
  }
  return node;
}

function atStatement(p: Cursor): boolean {
  return atNextStatement(p) || COMMANDS.has(p.key) || p.at("WITH");
}

function atClientCommand(p: Cursor): boolean {
  if (p.at("\\") || p.at(".")) return /[a-z]/.test(p.text.charAt(p.start + 1)) && p.startsLine(p.start);
  return p.at("DELIMITER") ? p.has("delimiter") : p.has("slash") && SQL_PLUS_COMMANDS.has(p.key);
}

export function statement(p: Cursor): Statement {
  const { start, key } = p;
  switch (key) {
    case "CREATE":
      return create(p) ?? otherObject(p, key, start);
    case "ALTER":
      p.advance();
      return p.accept("TABLE") ? alterTable(p, start) : otherObject(p, key, start);
    case "DROP":
      return drop(p) ?? otherObject(p, key, start);
    case "TRUNCATE":
      return truncate(p);
    case "COPY":
      return copy(p);
    case "RENAME": {
      const renaming = p.acceptAll("RENAME", "TABLE") ? renameTable(p, start) : null;
      if (renaming) return renaming;
    }
  }
  const other = p.start === start ? (block(p) ?? transaction(p)) : null;
  if (other) return other;
  if (COMMANDS.has(key) || atOtherWrite(p)) {
    p.advance();
    // What EXPLAIN explains does not start a statement of its own.
    if (key === "EXPLAIN") while (!p.atStatementEnd()) p.skip();
    else skipStatement(p);
    return opaqueStatement(p, key, start);
  }
  const tables = withClause(p);
  const written = write(p, tables);
  if (written) return writesToVariable(written) ? opaqueStatement(p, written.kind.toUpperCase(), start) : written;
  if (p.at("FROM") && !tables) p.require("fromFirst");
  if ((p.at("PIVOT") || p.at("UNPIVOT") || p.at("SUMMARIZE")) && !tables) p.require("pivotQueries");
  return tables || atQuery(p) || p.at("(") ? queryAfter(p, tables) : p.expected("a statement such as SELECT");
}

/** SQL Server's table variables are no tables of any schema. */
function writesToVariable(node: Write): boolean {
  const target = node.kind === "delete" ? node.targets[0]! : node.target;
  return target.kind === "table" && !target.table.name.quoted && target.table.name.text.startsWith("@");
}

/** Oracle's INSERT ALL, and SQL Server's UPDATE STATISTICS. */
function atOtherWrite(p: Cursor): boolean {
  if (p.at("INSERT") && (p.peek() === "ALL" || (p.peek() === "FIRST" && p.peek(2) === "WHEN"))) return true;
  return p.at("UPDATE") && p.peek() === "STATISTICS" && p.has("go");
}

/** Procedural code outside a routine. */
function block(p: Cursor): Statement | null {
  const { start, key } = p;
  if (p.has("slash") && (key === "BEGIN" || key === "DECLARE")) skipBody(p);
  else if (p.delimiter !== null && (key === "IF" || key === "WHILE")) skipBody(p);
  else if (key === "BEGIN" && (p.has("go") ? !TRANSACTION_WORDS.has(p.peek()) : p.peek(2) === "ATOMIC")) {
    skipBlock(p);
    p.acceptOne("TRY", "CATCH");
  } else if (p.has("go") && p.acceptOne("IF", "WHILE")) {
    const outer = p.enter();
    expression(p);
    statement(p);
    if (p.accept("ELSE") || p.acceptAll(";", "ELSE")) statement(p);
    p.leave(outer);
  } else return null;
  return opaqueStatement(p, key, start);
}

function transactionAction(p: Cursor): Transaction["action"] | null {
  if (p.acceptAll("START", "TRANSACTION")) return "BEGIN";
  if (p.accept("END")) return "COMMIT";
  if (p.accept("ABORT")) return "ROLLBACK";
  if (p.at("SAVE") && TRANSACTION_WORDS.has(p.peek()) && p.accept("SAVE")) return "SAVEPOINT";
  return p.acceptOne("BEGIN", "COMMIT", "ROLLBACK", "SAVEPOINT", "RELEASE");
}

function transaction(p: Cursor): Transaction | null {
  const { start } = p;
  const action = transactionAction(p);
  if (!action) return null;
  p.accept("DISTRIBUTED");
  const hasNoun = p.acceptOne("TRANSACTION", "TRAN", "WORK") !== null;
  let savepoint: Transaction["savepoint"] = null;
  if (action === "SAVEPOINT" || action === "RELEASE" || (action === "ROLLBACK" && p.accept("TO"))) {
    p.accept("SAVEPOINT");
    savepoint = name(p, "a savepoint's name");
  } else if (hasNoun && p.has("go") && atName(p) && !atStatement(p)) {
    // SQL Server's transactions have names, which matter only to ROLLBACK.
    const label = name(p);
    if (action === "ROLLBACK") savepoint = label;
  }
  const modesStart = p.start;
  while (TRANSACTION_MODES.has(p.key) && !p.has("go")) p.advance();
  const modes = p.since(modesStart).replace(/\s+TRANSACTION$/i, "");
  return { kind: "transaction", action, savepoint, modes: modes === "" ? null : modes, start, end: p.end };
}
