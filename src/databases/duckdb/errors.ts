// DuckDB's errors have no codes. Each message starts with its kind, as in "Binder Error: …".
import type { BrokenConstraint, DriverError, ErrorRules } from "../../engine/backend.js";
import type { ConstraintKind } from "../../engine/errors.js";

const CONFLICT = "Conflict";
const CONFLICTS = /^TransactionContext Error: (?!.*duplicate key ").*\bconflict\b/i;
const CONSTRAINT = /^(?:Constraint Error|TransactionContext Error: Failed to commit): (?:Constraint Error: )?(.*)/;

const KINDS: readonly [RegExp, ConstraintKind][] = [
  [/^(?:Duplicate key|PRIMARY KEY or UNIQUE|Data contains duplicates)/, "unique"],
  [/^Violates foreign key/, "foreign-key"],
  [/^NOT NULL/, "not-null"],
  [/^CHECK/, "check"],
];

/** It does not keep the names of constraints. A key that two transactions both added fails at the second COMMIT. */
function brokenConstraint({ message }: DriverError): BrokenConstraint | null {
  const reason = CONSTRAINT.exec(message)?.[1];
  if (reason === undefined) return null;
  const kind = KINDS.find(([pattern]) => pattern.test(reason))?.[1] ?? null;
  return kind !== null || message.startsWith("Constraint") ? { kind, constraint: null } : null;
}

export function wasInterrupted(cause: unknown): boolean {
  return cause instanceof Error && /^(?:[\w ]+: )*INTERRUPT Error/i.test(cause.message);
}

// https://duckdb.org/docs/stable/sql/indexes#constraint-checking-in-update-statements
const SEE_LIMITS =
  "If this is an unexpected constraint violation, please refer to our foreign key limitations in the documentation";
const KEY_LIMITS =
  "DuckDB counts a referring row until its removal is committed. It also refuses to update a row that others refer to, " +
  "where the UPDATE has RETURNING or sets a list or a column with a key or an index.";

/** The same error, with the limits spelt out that DuckDB only points to. */
export function explained(error: unknown): unknown {
  if (error instanceof Error) error.message = error.message.replace(SEE_LIMITS, KEY_LIMITS);
  return error;
}

export const DUCKDB_ERRORS: ErrorRules = {
  code: ({ message }) => (CONFLICTS.test(message) ? CONFLICT : (/^([\w ]+?) Error: /.exec(message)?.[1] ?? null)),
  brokenConstraint,
  isConflict: (code) => code === CONFLICT,
};
