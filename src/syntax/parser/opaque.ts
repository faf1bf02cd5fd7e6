// Finds the ends of statements for which there are no nodes.
import { findCopyRows } from "../copy-rows.js";
import type { OpaqueStatement } from "../tree/index.js";
import type { Cursor } from "./cursor.js";
import { words } from "./grammar.js";
import { END_OF_BATCH, END_OF_TEXT } from "./tokens.js";

export const COMMANDS =
  words(`ANALYSE ANALYZE ATTACH AUDIT BACKUP BULK CALL CHECK CHECKPOINT CHECKSUM CLOSE CLUSTER COMMENT COPY
  DBCC DEALLOCATE DECLARE DENY DESC DESCRIBE DETACH DISABLE DISCARD DO ENABLE EXEC EXECUTE EXPLAIN FETCH FLASHBACK FLUSH GRANT
  HANDLER IMPORT INSTALL KILL LISTEN LOAD LOCK MOVE NOAUDIT NOTIFY OPEN OPTIMIZE PRAGMA PREPARE PRINT PURGE RAISERROR REASSIGN
  RECONFIGURE REFRESH REINDEX RENAME REPAIR RESET RESTORE RETURN REVERT REVOKE SECURITY SET SHOW SIGNAL THROW UNLISTEN UNLOCK
  USE VACUUM WAITFOR XA BREAK CONTINUE GOTO`);
const ROUTINES = words("TRIGGER PROCEDURE PROC FUNCTION EVENT PACKAGE");
const OBJECTS =
  words(`${[...ROUTINES].join(" ")} AGGREGATE ASSEMBLY CAST CATALOG CERTIFICATE CLUSTER COLLATION CONVERSION DATABASE
  DIRECTORY DOMAIN EXTENSION FULLTEXT GROUP INDEX KEY LANGUAGE LINK LOGIN MACRO MAPPING METHOD OBJECT OPERATOR OWNED PARTITION
  POLICY PRIVILEGES PROFILE PUBLICATION ROLE ROUTINE RULE SCHEMA SEARCH SEQUENCE SERVER SESSION STATISTICS SUBSCRIPTION SYNONYM
  SYSTEM TABLE TABLESPACE TYPE USER VIEW WRAPPER AUTHORIZATION PREPARE`);
/** What may stand before the kind of object. */
const QUALITIES =
  words(`VIRTUAL FOREIGN DATA CONSTRAINT DEFAULT PUBLIC MATERIALIZED RECURSIVE TEXT ACCESS LARGE TRUSTED PROCEDURAL
  MASTER SYMMETRIC PRIMARY XML IGNORE ONLINE EXTERNAL`);
const ENDS_WITHOUT_BEGIN = words("IF LOOP WHILE REPEAT FOR");
export const TRANSACTION_WORDS = words("TRAN TRANSACTION DISTRIBUTED");

const STATEMENT_WORDS =
  words(`SELECT INSERT UPDATE DELETE MERGE CREATE ALTER DROP TRUNCATE DECLARE EXEC EXECUTE PRINT USE BEGIN
  COMMIT ROLLBACK SAVE GRANT DENY REVOKE WHILE RETURN THROW RAISERROR OPEN CLOSE DEALLOCATE DBCC WAITFOR ELSE END`);
const WORDS_BEFORE_NO_STATEMENT = words("GRANT DENY REVOKE , FOR AS UNION EXCEPT INTERSECT BULK WITH .");

/** Where statements need no semicolons, whether the next one starts here. */
export function atNextStatement(p: Cursor): boolean {
  if (!p.has("optionalSemicolons") || WORDS_BEFORE_NO_STATEMENT.has(p.previousKey)) return false;
  if (p.previousKey === "ALL" && p.at("SELECT")) return false;
  if (p.at("SET")) return p.startsLine(p.start) || p.peekToken().kind === "placeholder";
  if (p.at("IF")) return p.peek() !== "EXISTS" || p.peek(2) === "(";
  return STATEMENT_WORDS.has(p.key) || (p.at("FETCH") && p.startsLine(p.start));
}

export function opaqueStatement(p: Cursor, command: string, start: number): OpaqueStatement {
  return { kind: "opaque", command, text: p.since(start), start, end: p.end };
}

/** Passes a token or a bracket, where a closing bracket would have no opening one. */
function skipPart(p: Cursor): void {
  if (p.at(")")) p.expected("the end of the statement");
  if (!p.at("CASE")) return p.skip();
  p.open("CASE");
  while (!p.at("END") && !p.atStatementEnd()) skipPart(p);
  p.close("END");
}

export function skipStatement(p: Cursor): void {
  while (!p.atStatementEnd() && !atNextStatement(p)) skipPart(p);
}

function atBatchEnd(p: Cursor): boolean {
  return p.at(END_OF_BATCH) || p.at(END_OF_TEXT);
}

/** A body that holds statements of its own ends with its batch, where there are batches. */
export function skipBody(p: Cursor): void {
  if (p.delimiter !== null || p.has("go") || p.has("slash")) while (!atBatchEnd(p)) p.skip();
  else while (!p.atStatementEnd()) skipBlock(p);
}

/** Passes from BEGIN to its END, or else one token. */
export function skipBlock(p: Cursor): void {
  const opener = p.token;
  let depth = 0;
  do {
    if (depth > 0 && atBatchEnd(p)) p.fail(`This ${opener.text.toUpperCase()} has no END`, opener);
    if (p.previousKey !== ".") {
      if (p.at("BEGIN") && !TRANSACTION_WORDS.has(p.peek())) depth++;
      else if (p.at("CASE") && p.previousKey !== "END") depth++;
      else if (p.at("END") && (p.has("go") || !ENDS_WITHOUT_BEGIN.has(p.peek()))) depth--;
    }
    p.skip();
  } while (depth > 0);
}

/** The rest of a CREATE, an ALTER or a DROP, from before its kind of object. */
export function otherObject(p: Cursor, verb: string, start: number): OpaqueStatement {
  while (QUALITIES.has(p.key)) p.advance();
  if (!OBJECTS.has(p.key)) p.expected("TABLE, INDEX, VIEW or another kind of object");
  const object = p.takeKey();
  const hasBody = ROUTINES.has(object) || (object === "TYPE" && p.at("BODY")) || (object === "VIEW" && p.has("go"));
  if (p.atStatementEnd()) p.expected("a name");
  if (hasBody && (verb === "CREATE" || (verb === "ALTER" && p.has("go")))) skipBody(p);
  else skipStatement(p);
  return opaqueStatement(p, `${verb} ${object}`, start);
}

export function restOfLine(p: Cursor): string {
  const pattern = /[^\r\n]*/y;
  pattern.lastIndex = p.start;
  return pattern.exec(p.text)![0].trimEnd();
}

/** A command of psql, sqlite3, mysql or SQL*Plus, which ends with its line. */
export function clientCommand(p: Cursor): OpaqueStatement {
  const { start } = p;
  const line = restOfLine(p);
  const [command, argument] = line.split(/\s+/, 2) as [string, string?];
  if (p.at("DELIMITER"))
    p.delimiter = argument === ";" ? null : (argument ?? p.fail("Expected a delimiter after DELIMITER"));
  p.seek(start + line.length);
  return opaqueStatement(p, command.toUpperCase(), start);
}

/** The rows of `COPY … FROM stdin` follow its semicolon, up to a line that holds `\.`. */
export function copy(p: Cursor): OpaqueStatement {
  const { start } = p;
  let hasRows = false;
  for (; !p.atStatementEnd(); skipPart(p)) hasRows ||= p.at("STDIN") && p.previousKey === "FROM";
  if (hasRows && p.at(";")) p.seek(findCopyRows(p.text, p.start)?.next ?? p.text.length);
  return opaqueStatement(p, "COPY", start);
}
