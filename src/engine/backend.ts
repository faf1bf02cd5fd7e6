// What the engine needs to know of a database. Every field is required, so a new database must answer every question.
import type { Dialect } from "../compiler/dialect.js";
import type { SchemaCapabilities } from "../schema/access.js";
import type { Catalog } from "../schema/description.js";
import type { IntegrityError } from "./errors.js";
import type { Importing } from "./importing.js";
import type { Decoders } from "./results/decoders.js";

export interface Capabilities extends SchemaCapabilities {
  /** Whether an INSERT can have RETURNING. */
  readonly insertReturning: boolean;
  /** When the driver reports the key that the database gave a new row. */
  readonly reportsGeneratedKey: "never" | "unlessReturning" | "unlessUpsertUpdates";
  /** Whether an upsert meets a row by any unique key, whatever target it names. */
  readonly upsertMeetsAnyUniqueKey: boolean;
  /** Whether DO NOTHING is written as an update that changes nothing, and so counts as a row. */
  readonly doNothingUpdates: boolean;
  /** Whether adding RETURNING to an upsert changes its row count, or can make it fail. */
  readonly returningChangesUpsert: boolean;
  /** Whether one upsert may update the same row twice. */
  readonly upsertUpdatesRowTwice: boolean;
  /** How many characters of values one statement may carry, or Infinity. */
  readonly maxStatementCharacters: number;
  /** Whether the number in `ROWS BETWEEN 1 PRECEDING AND …` can be a parameter. */
  readonly bindsFrameOffsets: boolean;
  /** Whether it keeps every digit of a decimal. Where it does not, its dialect sends a long one as text. */
  readonly exactDecimals: boolean;
  /** Whether a part of a transaction can be undone. */
  readonly savepoints: boolean;
  /** Statements that check deferred constraints as a COMMIT would, and leave them deferred. There may be none. */
  readonly deferredConstraintCheck: readonly string[];
}

/** What is known of one column of a new row's primary key. */
export interface KeyEvidence {
  /** The value that was sent for it, if one was. */
  readonly given: unknown;
  /** The key that the driver reported, or null. */
  readonly reported: number | bigint | null;
  /** Whether the statement computes it with SQL. */
  readonly computed: boolean;
}

/** What a driver says of a failure. */
export interface DriverError {
  readonly message: string;
  readonly code: string | null;
  readonly errno: number | undefined;
  readonly sqlState: string | undefined;
  readonly constraint: string | undefined;
}

export type BrokenConstraint = Pick<IntegrityError, "kind" | "constraint">;

/** How to read a database's errors. */
export interface ErrorRules {
  /** The code that `DatabaseError` shows. */
  code(error: DriverError): string | null;
  /** Null where the error is not about a constraint. */
  brokenConstraint(error: DriverError): BrokenConstraint | null;
  /** Whether the code tells of a deadlock or a serialization failure, after which the same work may succeed. */
  isConflict(code: string | null): boolean;
}

export interface Backend {
  /** The dialect that its engines compile in, unless they are given another. */
  readonly dialect: () => Dialect;
  readonly capabilities: Capabilities;
  readonly catalog: Catalog;
  readonly importing: Importing;
  /** Decoders for the types that its drivers give in a form of their own. */
  readonly decoders: Decoders;
  readonly errors: ErrorRules;
  /** The key that the new row has. */
  insertedKey(evidence: KeyEvidence): unknown;
}
