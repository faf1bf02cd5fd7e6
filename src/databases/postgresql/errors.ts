import type { ErrorRules } from "../../engine/backend.js";
import type { ConstraintKind } from "../../engine/errors.js";

const KINDS: Partial<Record<string, ConstraintKind>> = {
  23001: "foreign-key",
  23502: "not-null",
  23503: "foreign-key",
  23505: "unique",
  23514: "check",
};

const SERIALIZATION_FAILURE = "40001";
const DEADLOCK = "40P01";

export const POSTGRESQL_ERRORS: ErrorRules = {
  code: ({ code }) => code,
  // Its codes are SQLSTATEs, whose class 23 is "integrity constraint violation".
  brokenConstraint: ({ code, constraint }) =>
    code?.startsWith("23") ? { kind: KINDS[code] ?? null, constraint: constraint ?? null } : null,
  isConflict: (code) => code === SERIALIZATION_FAILURE || code === DEADLOCK,
};
