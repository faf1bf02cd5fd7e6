import type { BrokenConstraint, DriverError, ErrorRules } from "../../engine/backend.js";
import type { ConstraintKind } from "../../engine/errors.js";

const KINDS: Partial<Record<string, ConstraintKind>> = {
  SQLITE_CONSTRAINT_UNIQUE: "unique",
  SQLITE_CONSTRAINT_PRIMARYKEY: "unique",
  SQLITE_CONSTRAINT_ROWID: "unique",
  SQLITE_CONSTRAINT_FOREIGNKEY: "foreign-key",
  SQLITE_CONSTRAINT_NOTNULL: "not-null",
  SQLITE_CONSTRAINT_CHECK: "check",
};

// A CHECK without a name is told by its expression, and an index by its name only where it is on expressions.
const NAMED = /^(?:CHECK constraint failed: ([\p{L}_][\p{L}\d_$]*)|UNIQUE constraint failed: index '(.*)')$/su;

function brokenConstraint({ code, message }: DriverError): BrokenConstraint | null {
  if (!code?.startsWith("SQLITE_CONSTRAINT")) return null;
  // RESTRICT is carried out by a trigger, and fails with a trigger's code.
  const kind = KINDS[code] ?? (message === "FOREIGN KEY constraint failed" ? "foreign-key" : null);
  const [, check, index] = NAMED.exec(message) ?? [];
  return { kind, constraint: check ?? index?.replaceAll("''", "'") ?? null };
}

export const SQLITE_ERRORS: ErrorRules = {
  code: ({ code }) => code,
  brokenConstraint,
  isConflict: (code) => code?.startsWith("SQLITE_BUSY") ?? false,
};
