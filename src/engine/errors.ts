import { AludelError } from "../sql/errors.js";

/** `one()` found no row. */
export class NoResultFound extends AludelError {
  override name = "NoResultFound";
}

/** `one()` or `oneOrNull()` found more than one row. */
export class MultipleResultsFound extends AludelError {
  override name = "MultipleResultsFound";
}

/** No connection came free within the engine's `poolTimeout`, or a statement outlasted its `timeout`. */
export class TimeoutError extends AludelError {
  override name = "TimeoutError";
}

/** A row that was to be changed or read again is no longer in the database. */
export class StaleDataError extends AludelError {
  override name = "StaleDataError";
}

interface DatabaseErrorDetails {
  sql: string;
  code?: string | null;
  cause?: unknown;
}

/** The database refused a statement, or could not be reached. `cause` is the driver's own error. */
export class DatabaseError extends AludelError {
  override name = "DatabaseError";
  /** The SQL that was sent, without its values; empty where connecting failed. */
  readonly sql: string;
  /** The driver's code, such as `"23505"`, `"ER_DUP_ENTRY"` or `"SQLITE_CONSTRAINT_UNIQUE"`. */
  readonly code: string | null;

  constructor(message: string, details: DatabaseErrorDetails) {
    super(message, { cause: details.cause });
    this.sql = details.sql;
    this.code = details.code ?? null;
  }
}

/** The kinds of constraint that an `IntegrityError` tells apart. A primary key counts as `"unique"`. */
export type ConstraintKind = "unique" | "foreign-key" | "not-null" | "check";

/** A statement broke a constraint: a key, a unique column, NOT NULL or a CHECK. */
export class IntegrityError extends DatabaseError {
  override name = "IntegrityError";
  /** The kind of the constraint; null for any other, such as an exclusion constraint or a trigger's refusal. */
  readonly kind: ConstraintKind | null;
  /** The name of the constraint or the index, where the database tells it. */
  readonly constraint: string | null;

  constructor(
    message: string,
    details: DatabaseErrorDetails & { kind?: ConstraintKind | null; constraint?: string | null },
  ) {
    super(message, details);
    this.kind = details.kind ?? null;
    this.constraint = details.constraint ?? null;
  }
}
