// A SQL script to its statements.
import { type Database, type DatabaseName, findDatabase } from "../../databases/all.js";
import { type CopyRows, findCopyRows, Lexer, type LexicalRules, type Token } from "../../syntax/index.js";

export interface ScriptStatement {
  readonly sql: string;
  readonly line: number;
}

export interface LexedStatement extends ScriptStatement {
  /** Where it starts in the script, from which its tokens' offsets count too. */
  readonly start: number;
  /** Without comments. */
  readonly tokens: readonly Token[];
  readonly rules: LexicalRules;
  /** The rows that follow `COPY … FROM stdin`. Null where they have no end. */
  readonly rows?: CopyRows | null;
}

const ROUTINES = new Set(["TRIGGER", "PROCEDURE", "FUNCTION", "EVENT"]);
const OTHER_OBJECTS = new Set(["TABLE", "VIEW", "INDEX", "AS", "("]);
const ENDS_WITHOUT_BEGIN = new Set(["IF", "LOOP", "WHILE", "REPEAT", "FOR"]);

/** Between statements, clients take these for comments whatever the server would say. */
const COMMENT_LINE = /(?:--|#)[^\r\n]*/y;
const DELIMITER_COMMAND = /DELIMITER[ \t]+(\S+)/iy;
/** The commands of psql, sqlite3 and mysql that end with their line. */
const CLIENT_COMMAND = /(?:\\|\.[a-z])[^\r\n]*|USE[ \t]+[^\s;]+[ \t]*(?=[\r\n]\s*[^\s;])/iy;

/** A word in capitals, a symbol as it is, and "" for anything else. */
export function keywordOf(token: Token | undefined): string {
  return token?.kind === "word" || token?.kind === "symbol" ? token.text.toUpperCase() : "";
}

/** Where the word TRIGGER, PROCEDURE, FUNCTION or EVENT stands in a statement that creates one; otherwise -1. */
export function routineAt(tokens: readonly Token[]): number {
  const words = tokens.slice(0, 12).map(keywordOf);
  // The brackets of DEFINER = CURRENT_USER() open no list of columns.
  const at = words.findIndex(
    (word, place) => ROUTINES.has(word) || (OTHER_OBJECTS.has(word) && words[place + 1] !== ")"),
  );
  return words[0] === "CREATE" && ROUTINES.has(words[at] ?? "") ? at : -1;
}

/** By how much the token at `at` changes the number of open blocks. */
function depthChange(tokens: readonly Token[], at: number): number {
  const [before, word, after] = [at - 1, at, at + 1].map((place) => keywordOf(tokens[place]));
  if (before === ".") return 0;
  if (word === "BEGIN" || (word === "CASE" && before !== "END")) return 1;
  return word === "END" && !ENDS_WITHOUT_BEGIN.has(after!) ? -1 : 0;
}

/** Where the delimiter starts in the token, as it does in `END$$`; otherwise -1. */
function delimiterIn(script: string, { kind, start, end }: Token, delimiter: string): number {
  const last = kind === "string" || kind === "quotedName" || delimiter === ";" ? start : end - 1;
  for (let at = start; at <= last; at++) if (script.startsWith(delimiter, at)) return at;
  return -1;
}

/** Reads on to the statement's delimiter. The semicolons in the body of a trigger or a routine do not end it. */
function readTokens(script: string, lexer: Lexer, first: Token, delimiter: string): { tokens: Token[]; end: number } {
  const tokens: Token[] = [];
  let [depth, counted] = [0, 0];
  for (let token: Token | null = first; token; token = lexer.next()) {
    if (token.kind === "comment") continue;
    const end = delimiterIn(script, token, delimiter);
    if (end !== -1 && delimiter === ";" && routineAt(tokens) !== -1) {
      for (; counted < tokens.length; counted++) depth += depthChange(tokens, counted);
    }
    if (end !== -1 && depth <= 0) {
      if (end > token.start) tokens.push({ ...token, text: script.slice(token.start, end), end });
      lexer.position = end + delimiter.length;
      return { tokens, end };
    }
    tokens.push(token);
  }
  return { tokens, end: script.length };
}

/** A script can change what a backslash means in its later strings. */
function rulesAfter(sql: string, rules: LexicalRules, { backend }: Database): LexicalRules {
  return { ...rules, backslashEscapes: backend?.importing.backslashEscapesAfter(sql) ?? rules.backslashEscapes };
}

/** One statement at a time, so that the tokens of a large script are never all in memory. */
export function* readStatements(script: string, database: Database): Generator<LexedStatement> {
  const lexer = new Lexer(script, database.lexicalRules);
  const lineEnd = script.includes("\n") ? "\n" : "\r";
  let nextLineEnd = script.indexOf(lineEnd);
  let line = 1;
  let delimiter = ";";
  const matchAt = (pattern: RegExp, at: number): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(script);
    if (match) lexer.position = pattern.lastIndex;
    return match;
  };
  for (let first = lexer.next(); first; first = lexer.next()) {
    const { start } = first;
    if (first.kind === "comment" || matchAt(COMMENT_LINE, start)) continue;
    const command = matchAt(DELIMITER_COMMAND, start);
    if (command) {
      delimiter = command[1]!;
      continue;
    }
    const { rules } = lexer;
    const { tokens, end } = matchAt(CLIENT_COMMAND, start)
      ? { tokens: [first], end: lexer.position }
      : readTokens(script, lexer, first, delimiter);
    if (tokens.length === 0) continue;
    for (; nextLineEnd !== -1 && nextLineEnd < start; line++) nextLineEnd = script.indexOf(lineEnd, nextLineEnd + 1);
    const sql = script.slice(start, end).trimEnd();
    if (tokens.slice(0, 2).some((token) => keywordOf(token) === "SET")) lexer.rules = rulesAfter(sql, rules, database);
    const hasRows = keywordOf(first) === "COPY" && /\bFROM\s+stdin\b/i.test(sql);
    const rows = hasRows ? findCopyRows(script, end) : undefined;
    if (rows) lexer.position = rows.next;
    yield { sql, line, start, tokens, rules, rows };
  }
}

export function splitScript(script: string, name: DatabaseName): ScriptStatement[] {
  return Array.from(readStatements(script, findDatabase(name)!), ({ sql, line }) => ({ sql, line }));
}
