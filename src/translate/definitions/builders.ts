import type { Declaring } from "../../schema/declare.js";
import { check, foreignKey, func, index, primaryKey, sqlFor, t, unique } from "../builders.js";

/** What declares a table, with its calls recorded. */
export const BUILDERS: NonNullable<Declaring["builders"]> = {
  t,
  func,
  check,
  foreignKey,
  index,
  primaryKey,
  sqlFor,
  unique,
  // The column's `declaredAs` has the type's own name.
  databaseType: () => t.unknown(),
};
