import { AludelError } from "../../sql/errors.js";
import type { Backend, DriverError } from "../backend.js";
import { DatabaseError, IntegrityError } from "../errors.js";

/** The fields that sql.js, PGlite, pg and mysql2 put on their errors. */
interface Thrown extends Partial<Omit<DriverError, "code">> {
  code?: unknown;
  errors?: Thrown[];
}

/** Turns whatever a driver threw into Aludel's error. `sql` is empty for a failure to connect. */
export function databaseError(cause: unknown, sql: string, { errors }: Backend): AludelError {
  if (cause instanceof AludelError) return cause;
  const thrown: Thrown = typeof cause === "object" && cause !== null ? cause : { message: String(cause) };
  const given = typeof thrown.code === "string" ? thrown.code : null;
  // A host with several addresses fails with an AggregateError that has no message of its own.
  const reason = thrown.message || thrown.errors?.[0]?.message || given || "unknown failure";
  const { errno, sqlState, constraint } = thrown;
  const error = { message: reason, code: given, errno, sqlState, constraint };
  const message = sql === "" ? `Could not connect to the database: ${reason}` : reason;
  const details = { sql, code: errors.code(error), cause };
  const broken = errors.brokenConstraint(error);
  return broken ? new IntegrityError(message, { ...details, ...broken }) : new DatabaseError(message, details);
}
