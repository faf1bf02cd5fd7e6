import type { LexicalRules } from "../lexical-rules.js";

/** How one database's SQL differs from the others' in its form. */
export interface Grammar {
  /** The database's name, for messages. */
  readonly title: string;
  readonly lexicalRules: LexicalRules;
}
