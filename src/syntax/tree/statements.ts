import type { Alteration } from "./alterations.js";
import type { Definition } from "./definitions.js";
import type { Name, Span } from "./names.js";
import type { Query } from "./queries.js";
import type { Write } from "./writes.js";

export interface Script {
  readonly statements: readonly Statement[];
  /** In the order of the text. Their offsets tell which statement, clause or item each stands at. */
  readonly comments: readonly Comment[];
}

export interface Comment extends Span {
  /** Without its marks, and trimmed. */
  readonly text: string;
  /** Whether it follows code on its line, and so speaks of what is before it rather than after it. */
  readonly trailing: boolean;
}

/** Its span leaves out the semicolon. */
export type Statement = Query | Write | Definition | Alteration | Transaction | OpaqueStatement;

export interface Transaction extends Span {
  readonly kind: "transaction";
  readonly action: "BEGIN" | "COMMIT" | "ROLLBACK" | "SAVEPOINT" | "RELEASE";
  readonly savepoint: Name | null;
  /** The rest as written, such as `IMMEDIATE` or `ISOLATION LEVEL SERIALIZABLE`. */
  readonly modes: string | null;
}

/** A statement of a kind that has no node. Only its first words, its quotes and its brackets are checked. */
export interface OpaqueStatement extends Span {
  readonly kind: "opaque";
  /** Such as `GRANT` or `SET`. After CREATE, ALTER and DROP it has the kind of object too: `CREATE TRIGGER`. */
  readonly command: string;
  readonly text: string;
}
