import type { Grammar } from "../syntax/parser/grammar.js";
import { type Guess, guessGrammar } from "../syntax/parser/guess.js";
import { ALL_DATABASES, type DatabaseName } from "./all.js";
import { READINGS } from "./readings.js";

/** Of two that fit a text equally well, the earlier is guessed. */
const BY_FAMILIARITY = ALL_DATABASES.toSorted((a, b) => Number(b.shownAtFirst) - Number(a.shownAtFirst));

/** The dialect to which a text plainly belongs and why, or null where that may be `assumed`. It never throws. */
export function guessDialect(text: string, assumed: DatabaseName): Guess<DatabaseName> | null {
  const grammars = Object.fromEntries(BY_FAMILIARITY.map(({ name }) => [name, READINGS[name].grammar]));
  return guessGrammar(text, assumed, grammars as Record<DatabaseName, Grammar>);
}
