// What becomes of the statements of a dump that neither make nor fill a table. None of them is run.
import { isCode, Lexer, type Token, unquoted } from "../../syntax/lexer.js";
import type { LexicalRules } from "../../syntax/lexical-rules.js";
import type { OpaqueStatement } from "../../syntax/tree/index.js";
import { DumpError } from "./dump.js";

export const ABOUT_DATABASE = "chooses, makes or changes a database";
export const ABOUT_USERS = "is about users and their rights";
const UNKNOWN = "has no counterpart here";

/** The first pattern that fits a command gives the reason for leaving it out. With null, nothing is lost by it. */
const REASONS: readonly [RegExp, string | null][] = [
  [/^(?:USE|\\C|\\CONNECT|\w+ DATABASE|CONN|CONNECT)$/, ABOUT_DATABASE],
  [/^(?:GRANT|REVOKE|DENY|\w+ (?:USER|ROLE|LOGIN|GROUP|PRIVILEGES|AUTHORIZATION))$/, ABOUT_USERS],
  [/^(?:SET|RESET|LOCK|UNLOCK|PRINT|PROMPT|REM|EXIT|PRAGMA|DELIMITER|ANALYZE|VACUUM|CHECKPOINT|DECLARE)$/, null],
  [/^(?:\\(?:UN)?RESTRICT|\\ECHO|\\SET|REFRESH|DROP \w+|\w+ (?:SEQUENCE|SCHEMA)|ALTER INDEX)$/, null],
  [/^CREATE (?:PROC|PROCEDURE|FUNCTION|AGGREGATE|PACKAGE)$/, "makes a stored procedure or a function"],
  [/^CREATE (?:TRIGGER|RULE|EVENT)$/, "makes a trigger, a rule or an event"],
  [/^(?:EXEC|EXECUTE|CALL|DO)$/, "runs procedural code"],
  [/^COMMENT$/, "sets a comment"],
];

/** Without these, rows would be missing. */
const READS_FILE = /^(?:LOAD|BULK|ATTACH|\\I|\\IR|\\INCLUDE|\\COPY|\.READ|\.IMPORT)$/;
const MAY_WRITE = /^(?:INSERT|UPDATE|DELETE|MERGE|IF|WHILE|BEGIN|PREPARE|RENAME)$/;
const GIVES_AWAY = /\bOWNER\s+TO\s+\S+$/i;

/** Why a statement is left out. Null where that is not worth a word. It throws where the rest would be wrong without it. */
export function reasonToLeaveOut(syntax: OpaqueStatement): string | null {
  const { command, text } = syntax;
  if (READS_FILE.test(command)) {
    const rule = "An import keeps to the database that it was given, so change or remove it";
    throw new DumpError(`uses a file or a program outside the database. ${rule}`, syntax);
  }
  if (MAY_WRITE.test(command) && !/^UPDATE\s+STATISTICS\b/i.test(text))
    throw new DumpError("is procedural code, which only a script for this database can have", syntax);
  if (command.startsWith("ALTER ") && GIVES_AWAY.test(text)) return ABOUT_USERS;
  const found = REASONS.find(([pattern]) => pattern.test(command));
  return found ? found[1] : UNKNOWN;
}

const MOST_WORDS = 4;

/** A statement's verb, object and name. It stops at a string or a sign, after which a password may come. */
export function firstWords(sql: string, rules: LexicalRules): string {
  const lexer = new Lexer(sql, rules);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token && tokens.length < 30; token = lexer.next())
    if (isCode(token)) tokens.push(token);
  // MySQL names who defined a routine before it says what that is.
  const object = tokens.findIndex(({ text }) => /^(?:TRIGGER|PROC|PROCEDURE|FUNCTION|EVENT|VIEW|RULE)$/i.test(text));
  const isNamed = object > 0 && /^CREATE$/i.test(tokens[0]!.text);
  if (isNamed) tokens.splice(1, object - 1);
  let [words, count] = ["", 0];
  for (const [at, token] of tokens.entries()) {
    const joins = token.text === "." || /^[.\\]$/.test(tokens[at - 1]?.text ?? "");
    const isWord = token.kind === "word" || token.kind === "quotedName" || joins || at === 0;
    if (!isWord || (!joins && ++count > (isNamed ? 3 : MOST_WORDS))) return isNamed ? words : `${words} …`;
    words += (joins || at === 0 ? "" : " ") + unquoted(token);
  }
  return words;
}
