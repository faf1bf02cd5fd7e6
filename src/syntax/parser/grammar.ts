import type { LexicalRules } from "../lexical-rules.js";
import type { Feature } from "./features.js";

/** How one database's SQL differs from the others' in its form. Lists of words are separated by white space. */
export interface GrammarRules {
  /** The database's name, for messages. */
  readonly title: string;
  readonly lexicalRules: LexicalRules;
  readonly features: readonly Feature[];
  /** The operators of each level, from the loosest to the tightest. One that stands first is written `prefix:-`. */
  readonly precedence: readonly string[];
  /** The tree's operator for each spelling that differs from it, such as OR for MySQL's `||`. */
  readonly meanings: Readonly<Record<string, string>>;
  /** Words that cannot be names without quotes, besides those that can be so nowhere. */
  readonly reserved: string;
  /** Words that can be names, but an alias only after AS. */
  readonly clauseWords: string;
  /** Functions that are called without brackets. */
  readonly bareFunctions: string;
  readonly pseudoColumns: string;
  /** Functions whose first argument is a bare word. */
  readonly unitFunctions: string;
  /** Everyday functions that few other databases have, by which a text's dialect is guessed. */
  readonly typicalFunctions: string;
  /** The same for the types and clauses of CREATE TABLE, which most grammars accept whatever they are. */
  readonly typicalDeclarations: string;
}

export interface Operator {
  readonly level: number;
  readonly meaning: string;
}

/** The rules, as tables that are quick to look up. */
export interface Grammar {
  readonly title: string;
  readonly lexicalRules: LexicalRules;
  readonly features: ReadonlySet<Feature>;
  readonly infix: ReadonlyMap<string, Operator>;
  readonly prefix: ReadonlyMap<string, Operator>;
  /** The operators that the lexer may give in pieces, by their first character, longest first. */
  readonly longSymbols: ReadonlyMap<string, readonly string[]>;
  readonly reserved: ReadonlySet<string>;
  readonly notAliases: ReadonlySet<string>;
  readonly bareFunctions: ReadonlySet<string>;
  readonly pseudoColumns: ReadonlySet<string>;
  readonly unitFunctions: ReadonlySet<string>;
  readonly typicalFunctions: ReadonlySet<string>;
  readonly typicalDeclarations: ReadonlySet<string>;
}

const RESERVED = `ALL AND AS CASE CHECK CREATE DEFAULT DISTINCT ELSE FROM GROUP HAVING IN INTO IS NOT NULL ON OR ORDER
  SELECT TABLE THEN UNION UNIQUE WHEN WHERE`;
const CLAUSE_WORDS = `ASC BETWEEN CROSS DESC END EXCEPT FETCH FOR FULL INNER INTERSECT JOIN LEFT LIKE NATURAL OFFSET OUTER
  RETURNING RIGHT SET USING VALUES WITH`;
const MEANINGS: Readonly<Record<string, string>> = { "!=": "<>", "==": "=" };
const PREFIX = "prefix:";

export function words(list: string): ReadonlySet<string> {
  return new Set(list.toUpperCase().match(/\S+/g));
}

export function defineGrammar(rules: GrammarRules): Grammar {
  const infix = new Map<string, Operator>();
  const prefix = new Map<string, Operator>();
  rules.precedence.forEach((operators, level) => {
    for (const entry of operators.split(/\s+/)) {
      const isPrefix = entry.startsWith(PREFIX);
      const spelling = isPrefix ? entry.slice(PREFIX.length) : entry;
      const meaning = rules.meanings[entry] ?? MEANINGS[entry] ?? spelling;
      (isPrefix ? prefix : infix).set(spelling, { level, meaning });
    }
  });
  const longSymbols = new Map<string, string[]>();
  for (const symbol of [...infix.keys(), ...prefix.keys()].sort((a, b) => b.length - a.length)) {
    if (/^\W\W/.test(symbol)) longSymbols.set(symbol[0]!, [...(longSymbols.get(symbol[0]!) ?? []), symbol]);
  }
  return {
    title: rules.title,
    lexicalRules: rules.lexicalRules,
    features: new Set(rules.features),
    infix,
    prefix,
    longSymbols,
    reserved: words(`${RESERVED} ${rules.reserved}`),
    notAliases: words(`${RESERVED} ${rules.reserved} ${CLAUSE_WORDS} ${rules.clauseWords}`),
    bareFunctions: words(`CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP ${rules.bareFunctions}`),
    pseudoColumns: words(rules.pseudoColumns),
    unitFunctions: words(rules.unitFunctions),
    typicalFunctions: words(rules.typicalFunctions),
    typicalDeclarations: words(rules.typicalDeclarations),
  };
}
