import type { Grammar } from "../syntax/parser/grammar.js";
import { type Guess, guessGrammar } from "../syntax/parser/guess.js";
import type { DatabaseName } from "./all.js";
import { READINGS } from "./readings.js";

/** The dialect to which a text plainly belongs and why, or null where that may be `assumed`. It never throws. */
export function guessDialect(text: string, assumed: DatabaseName): Guess<DatabaseName> | null {
  const grammars = Object.fromEntries(Object.entries(READINGS).map(([name, { grammar }]) => [name, grammar]));
  return guessGrammar(text, assumed, grammars as Record<DatabaseName, Grammar>);
}
