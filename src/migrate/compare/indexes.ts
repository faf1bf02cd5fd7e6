// An index is compared as the dialect writes it, because a dialect may leave a part out or add a key.
import type { IndexDescription, IndexKeyDescription } from "../../schema/description.js";
import { type Token, unquoted } from "../../syntax/lexer.js";
import { closingAt, codeOf, splitList } from "../sql-text.js";
import type { TableContext } from "./context.js";

/** The parts of a CREATE INDEX, each as SQL. */
export interface WrittenIndex {
  readonly unique: boolean;
  readonly using: string | null;
  readonly keys: readonly { readonly sql: string; readonly descending: boolean; readonly nulls: string | null }[];
  readonly include: readonly string[];
  readonly where: string | null;
}

const wordOf = (token: Token | undefined): string => (token?.kind === "word" ? token.text.toUpperCase() : "");

function readKey(sql: string, given: readonly Token[]): WrittenIndex["keys"][number] {
  const tokens = [...given];
  const nulls = wordOf(tokens.at(-2)) === "NULLS" ? wordOf(tokens.splice(-2)[1]) : null;
  const descending = ["ASC", "DESC"].includes(wordOf(tokens.at(-1))) && wordOf(tokens.pop()) === "DESC";
  const isUsual = nulls === (descending ? "FIRST" : "LAST");
  return { sql: sql.slice(tokens[0]!.start, tokens.at(-1)!.end), descending, nulls: isUsual ? null : nulls };
}

export function readIndex(sql: string, { reader }: TableContext): WrittenIndex {
  const tokens = codeOf(sql, reader.lexicalRules);
  const open = tokens.findIndex(({ text }) => text === "(");
  const close = closingAt(tokens, open);
  const includeEnd = wordOf(tokens[close + 1]) === "INCLUDE" ? closingAt(tokens, close + 2) : close;
  const kind = wordOf(tokens[1]);
  const method =
    wordOf(tokens[open - 2]) === "USING" ? wordOf(tokens[open - 1]) : /^(FULLTEXT|SPATIAL)$/.exec(kind)?.[0];
  return {
    unique: kind === "UNIQUE",
    using: method === undefined || method === "BTREE" ? null : method.toLowerCase(),
    keys: splitList(tokens.slice(open + 1, close)).map((key) => readKey(sql, key)),
    include: tokens
      .slice(close + 3, includeEnd)
      .filter(({ text }) => text !== ",")
      .map(unquoted),
    where: wordOf(tokens[includeEnd + 1]) === "WHERE" ? sql.slice(tokens[includeEnd + 1]!.end) : null,
  };
}

async function isSameKey(key: IndexKeyDescription, wanted: string, context: TableContext): Promise<boolean> {
  const quoted = (name: string): string => context.render((c) => c.quote(name));
  const value = key.column === null ? `(${key.sql})` : quoted(key.column);
  const collated = key.collation === null ? value : `${value} COLLATE ${quoted(key.collation)}`;
  if (key.length !== null)
    return context.spelling(`${context.renamed(value)}(${key.length})`) === context.spelling(wanted);
  const suffix = key.operatorClass === null ? "" : ` ${key.operatorClass}`;
  if (!wanted.toLowerCase().endsWith(suffix.toLowerCase())) return false;
  const declared = wanted.slice(0, wanted.length - suffix.length);
  const unenclosed = key.collation === null || key.sql === null ? null : `${key.sql} COLLATE ${quoted(key.collation)}`;
  if (context.isSpeltAlike(collated, unenclosed, declared)) return true;
  const isPlain = key.column !== null && key.collation === null && !/[\s(]/.test(declared);
  return !isPlain && context.meansTheSame(collated, declared);
}

export async function isSameIndex(
  stored: IndexDescription,
  wanted: WrittenIndex,
  context: TableContext,
): Promise<boolean> {
  const include = stored.include.map((name) => context.newName(name));
  const hasSameOutline =
    stored.unique === wanted.unique &&
    stored.using === wanted.using &&
    JSON.stringify(include) === JSON.stringify(wanted.include) &&
    (stored.where === null) === (wanted.where === null) &&
    stored.keys.length === wanted.keys.length;
  if (!hasSameOutline) return false;
  for (const [place, key] of stored.keys.entries()) {
    const { sql, descending, nulls } = wanted.keys[place]!;
    if (key.descending !== descending || key.nulls !== nulls || !(await isSameKey(key, sql, context))) return false;
  }
  if (stored.where === null) return true;
  return context.isSpeltAlike(stored.where, null, wanted.where!) || context.meansTheSame(stored.where, wanted.where!);
}
