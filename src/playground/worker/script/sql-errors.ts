// Finds the place of a database's error inside a statement of `query.sql`, and the likely fix.
import { DatabaseError, func, type Engine } from "../../../index.js";
import { outlineDatabase, nearName } from "../../../internal.js";
import {
  changeTo,
  insertAt,
  meantColumn,
  replaceSpan,
  SnippetError,
  type Fix,
  type Slip,
  type Span,
} from "../../../snippet/index.js";
import { SQL_KEYWORDS } from "../../common/sql/suggestions.js";
import { type Token, tokenize } from "../../common/sql/tokens.js";
import type { DatabaseName, DialectName } from "../../protocol/databases.js";
import { HOSTS } from "../hosts/all.js";
import type { Part } from "./parts.js";

const IS_SYNTAX = /syntax error|incomplete input|unrecognized token|unterminated/;
const TYPESCRIPT =
  /^(?:import\s|export\s|const\s|let\s|await\s|\/\/|console\.)|\w\.c\.\w|\)\s*\.(?:where|join|orderBy|limit|values)\(/;
const UNKNOWN_NAME =
  /no such (column|table|function)|has no (column) named|^(column|relation|function) .* does not exist/;
const MISSING_NAME = /(?:no such \w+:|column named) (\S+)|^\w+ ([^\s(]+).* does not exist/;
const STARTS_STATEMENT = /^(?:SELECT|INSERT|UPDATE|DELETE|CREATE|DROP|ALTER|WITH)$/i;
const KEYWORDS = SQL_KEYWORDS.flatMap((keyword) => keyword.split(" "));

interface Failed {
  readonly script: string;
  readonly part: Pick<Part, "sql" | "start">;
  /** The dialect in which the script is written, and the database that ran it. */
  readonly dialect: DialectName;
  readonly database: DatabaseName;
  /** An engine whose statements the page is not told of. */
  readonly engine: Engine;
}

/** Gives the error with its exact place, or as it is where it is about the statement as a whole. */
export async function placeSqlError(error: unknown, failed: Failed): Promise<unknown> {
  if (!(error instanceof DatabaseError)) return error;
  const { script, part, dialect, database, engine } = failed;
  const { message } = error;
  const tokens = tokensOf(failed, 0);
  const offset =
    dialect === database
      ? await HOSTS[database].errorOffset(error, part.sql, tokens, engine)
      : offsetOfUnknownName(message, tokens);
  if (offset === undefined) return error;

  const inScript = tokensOf(failed, part.start);
  const index = tokens.findLastIndex((token) => token.start <= offset);
  const slip =
    typescript(part.sql, inScript) ??
    (IS_SYNTAX.test(message)
      ? (unpaired(inScript) ?? (await misspeltSyntax(message, inScript, index, engine)))
      : await unknownName(message, inScript, index, engine));
  return SnippetError.of(error.name, slip, { file: "query.sql", source: script });
}

/** The same for an error of the translator's parser, at this offset in the script. */
export async function placeSyntaxError(reason: string, offset: number, failed: Failed): Promise<SnippetError> {
  const { script, part, engine } = failed;
  const tokens = tokensOf(failed, part.start);
  const index = Math.max(
    0,
    tokens.findLastIndex((token) => token.start <= offset),
  );
  const slip =
    typescript(part.sql, tokens) ??
    unpaired(tokens) ??
    (await misspeltSyntax(reason.replace(/\.$/, ""), tokens, index, engine));
  return SnippetError.of("SqlSyntaxError", slip, { file: "query.sql", source: script });
}

function tokensOf({ part, dialect }: Failed, shift: number): Token[] {
  return tokenize(part.sql, dialect)
    .filter(({ kind }) => kind !== "comment")
    .map((token) => ({ ...token, start: token.start + shift }));
}

/** The database saw the translation, so only a name in its message leads back to the text. */
function offsetOfUnknownName(message: string, tokens: readonly Token[]): number | undefined {
  const name = UNKNOWN_NAME.test(message) ? MISSING_NAME.exec(message)?.slice(1).find(Boolean) : undefined;
  const last = name?.replaceAll('"', "").split(".").at(-1)?.toLowerCase();
  let index = tokens.findIndex((token) => unquoted(token).toLowerCase() === last);
  while (tokens[index - 1]?.text === "." && index >= 2) index -= 2;
  return tokens[index]?.start;
}

function spanOf({ start, text }: Token): Span {
  return { start, end: start + text.length };
}

function typescript(sql: string, tokens: readonly Token[]): Slip | undefined {
  if (!TYPESCRIPT.test(sql.replace(/'[^']*'|--.*/g, ""))) return undefined;
  const advice = sql.startsWith("//") ? "A comment starts with -- here." : "TypeScript goes in query.ts.";
  const at = { start: tokens[0]!.start, end: spanOf(tokens.at(-1)!).end };
  return { message: `This looks like TypeScript, and this file is plain SQL. ${advice}`, at };
}

function unpaired(tokens: readonly Token[]): Slip | undefined {
  const unclosed = tokens.find((token) => token.unclosed);
  if (unclosed) {
    // A string that lacks its end runs on to the next one's start, which is often on a later line.
    const quote = /['"`[$]/.exec(unclosed.text)![0];
    const open = tokens.find((token) => token.text.startsWith(quote) && token.text.includes("\n")) ?? unclosed;
    return { message: `This ${quote} is never closed.`, at: spanOf(open) };
  }
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.text === "(") open.push(token);
    if (token.text === ")" && !open.pop()) {
      return {
        message: 'This ")" closes nothing. It is one too many, or a "(" is missing before it.',
        at: spanOf(token),
      };
    }
  }
  const last = open.at(-1);
  return last && { message: 'This "(" is never closed. A ")" is missing.', at: spanOf(last) };
}

async function misspeltSyntax(message: string, tokens: readonly Token[], index: number, engine: Engine): Promise<Slip> {
  const [stop, before] = [tokens[index]!, tokens[index - 1]];
  const advise = (token: Token, advice: string, fix: Fix): Slip => ({
    message: `${message}. ${advice}`,
    at: spanOf(token),
    fix,
  });
  if (before?.text === "," && (stop.kind === "keyword" || stop.text === ")")) {
    return advise(before, "The comma before it is one too many.", {
      title: "Remove the comma",
      edits: [replaceSpan(spanOf(before), "")],
    });
  }
  if (before && stop.gap === "line" && STARTS_STATEMENT.test(stop.text)) {
    return advise(stop, "Is a semicolon missing before it?", {
      title: "Add the semicolon",
      edits: [insertAt(spanOf(before).end, ";")],
    });
  }
  // A misspelt keyword is often taken for an alias, so that the database stops at the word after it.
  for (const word of [before, stop]) {
    const meant =
      word && word.kind !== "keyword" && /^\w{4,}$/.test(word.text) ? nearName(word.text, KEYWORDS) : undefined;
    if (!word || meant === undefined) continue;
    const names = (await outlineDatabase(engine)).flatMap((table) => [table, ...table.columns]);
    if (!names.some(({ name }) => name === word.text))
      return advise(word, `Did you mean ${meant}?`, changeTo(spanOf(word), meant));
  }
  return { message, at: spanOf(stop) };
}

async function unknownName(message: string, tokens: readonly Token[], first: number, engine: Engine): Promise<Slip> {
  const kind = UNKNOWN_NAME.exec(message)?.slice(1).find(Boolean);
  if (!kind) return { message, at: spanOf(tokens[first]!) };
  let last = first;
  while (tokens[last + 1]?.text === "." && tokens[last + 2]) last += 2;
  const token = tokens[last]!;
  const name = unquoted(token);
  const at = spanOf(token);
  const suggest = (start: string, meant: string): Slip => {
    const written = /^[a-z_][a-z\d_]*$/.test(meant) ? meant : `"${meant.replaceAll('"', '""')}"`;
    return { message: `${start} Did you mean ${written}?`, at, fix: changeTo(at, written) };
  };

  const tables = await outlineDatabase(engine);
  if (kind !== "column") {
    const known = kind === "function" ? Object.keys(func) : tables.map((table) => table.name);
    const meant =
      known.includes(name) || (kind === "function" && known.includes(name.toLowerCase()))
        ? undefined
        : nearName(name, known);
    return meant === undefined ? { message, at } : suggest(`${message}.`, meant);
  }

  const words = tokens.filter(({ text }) => text.toUpperCase() !== "AS").map((each) => unquoted(each).toLowerCase());
  const named = tables.filter((table) => words.includes(table.name.toLowerCase()));
  const qualifier = last > first ? unquoted(tokens[last - 2]!).toLowerCase() : undefined;
  const owners = named.filter((table) => {
    const own = table.name.toLowerCase();
    return (
      qualifier === undefined ||
      qualifier === own ||
      words.some((word, index) => word === own && words[index + 1] === qualifier)
    );
  });
  const columns = [...new Set(owners.flatMap((table) => table.columns.map((column) => column.name)))];
  if (columns.length === 0 || columns.includes(name))
    return { message, at: { start: tokens[first]!.start, end: at.end } };
  const lack =
    owners.length === 1
      ? `"${owners[0]!.name}" has no column "${name}".`
      : `No table of this statement has a column "${name}".`;
  const meant = meantColumn(name, columns);
  if (meant !== undefined) return suggest(lack, meant);
  const isText = token.text.startsWith('"') && qualifier === undefined;
  if (!isText) return { message: `${message}. The columns are ${columns.join(", ")}.`, at };
  return { message: `${lack} Text goes in single quotes.`, at, fix: changeTo(at, `'${name.replaceAll("'", "''")}'`) };
}

function unquoted({ text }: Token): string {
  return /^["`[]./.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;
}
