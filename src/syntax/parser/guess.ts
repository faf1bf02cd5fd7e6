import { SqlSyntaxError } from "../errors.js";
import type { Statement } from "../tree/index.js";
import { Cursor } from "./cursor.js";
import type { Grammar } from "./grammar.js";
import { statements } from "./statements.js";
import { END_OF_TEXT } from "./tokens.js";

/** A dialect shows well before this many characters. */
const LONGEST_SAMPLE = 20_000;

/** In a column's definition, what follows these may be the user's own names and text. */
const BEFORE_OWN_WORDS = /\b(?:REFERENCES|CONSTRAINT|CHECK)\b|\bAS\b|--|\/\*|['"]/;

export interface Guess<Name extends string> {
  readonly dialect: Name;
  /** A sentence without its full stop, such as "TOP is not part of PostgreSQL". */
  readonly reason: string;
}

interface Attempt {
  /** Whether nothing is wrong with the text, except perhaps that it stops too early. */
  readonly fits: boolean;
  readonly foreignSyntax: string | null;
  readonly calls: readonly string[];
  /** The types and clauses of its CREATE TABLEs. */
  readonly declarations: readonly string[];
}

function attempt(text: string, grammar: Grammar): Attempt {
  const calls = new Set<string>();
  let p: Cursor | undefined;
  try {
    p = new Cursor(text, grammar);
    p.calls = calls;
    const declarations = statements(p).flatMap((statement) => declarationsIn(statement, text));
    return { fits: true, foreignSyntax: null, calls: [...calls], declarations };
  } catch (error) {
    if (!(error instanceof SqlSyntaxError)) throw error;
    const fits = p !== undefined && !p.foreignSyntax && (p.failedAt === END_OF_TEXT || p.token.unclosed);
    return { fits, foreignSyntax: p?.foreignSyntax ?? null, calls: [...calls], declarations: [] };
  }
}

function declarationsIn(statement: Statement, text: string): string[] {
  if (statement.kind !== "createTable") return [];
  const ofColumns = statement.columns.flatMap(({ name, end }) => {
    const [beforeNames = ""] = text.slice(name.end, end).toUpperCase().split(BEFORE_OWN_WORDS, 1);
    return beforeNames.match(/\w+/g) ?? [];
  });
  return [...ofColumns, ...statement.options.map(({ name }) => name)];
}

/**
 * The dialect to which a text plainly belongs, where that is not the assumed one: it has syntax, an everyday function or a declaration
 * that the assumed one lacks. A mere mistake, which some lenient dialect would accept, gives null.
 */
export function guessGrammar<Name extends string>(
  text: string,
  assumed: Name,
  grammars: Readonly<Record<Name, Grammar>>,
): Guess<Name> | null {
  const sample = text.slice(0, LONGEST_SAMPLE);
  const own = grammars[assumed];
  const others = (Object.keys(grammars) as Name[]).filter((name) => name !== assumed);
  const { foreignSyntax, calls, declarations } = attempt(sample, own);
  const foreignCall = calls.find(
    (call) => !own.typicalFunctions.has(call) && others.some((name) => grammars[name].typicalFunctions.has(call)),
  );
  const isForeign = (word: string): boolean =>
    !own.typicalDeclarations.has(word) && others.some((name) => grammars[name].typicalDeclarations.has(word));
  const foreignWords = declarations.filter(isForeign);
  if (foreignWords.length > 0) {
    const known = (name: Name): number =>
      foreignWords.filter((word) => grammars[name].typicalDeclarations.has(word)).length;
    const [dialect] = others
      .filter((name) => known(name) > 0 && attempt(sample, grammars[name]).fits)
      .sort((a, b) => known(b) - known(a));
    if (dialect) return { dialect, reason: `${foreignWords[0]} is not part of ${own.title}` };
  }
  if (!foreignSyntax && !foreignCall) return null;

  const candidates = others.flatMap((dialect) => {
    const { typicalFunctions, lexicalRules, features } = grammars[dialect];
    if (!foreignSyntax && !typicalFunctions.has(foreignCall!)) return [];
    const { fits, calls: all } = attempt(sample, grammars[dialect]);
    const known = all.filter((call) => typicalFunctions.has(call)).length;
    return fits
      ? [
          {
            dialect,
            known,
            borrows: Number(known > 0 && features.has("fromFirst")),
            quotes: lexicalRules.nameQuotes.length,
          },
        ]
      : [];
  });
  // DuckDB takes functions from all the others, and SQLite their quotes, so they say more for the dialect that they come from.
  const [best] = candidates.sort((a, b) => b.known - a.known || a.borrows - b.borrows || a.quotes - b.quotes);
  if (!best || (!foreignSyntax && best.known <= calls.filter((call) => own.typicalFunctions.has(call)).length))
    return null;
  return { dialect: best.dialect, reason: foreignSyntax ?? `${own.title} has no function ${foreignCall}` };
}
