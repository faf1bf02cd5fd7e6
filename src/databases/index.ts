export type { ExecuteOptions } from "../engine/cancellation.js";
export { Connection, type ExecuteParams } from "../engine/connection.js";
export { createEngine } from "./create-engine.js";
export type { IsolationLevel } from "../engine/drivers/driver.js";
export { Engine } from "../engine/engine.js";
export {
  type ConstraintKind,
  DatabaseError,
  IntegrityError,
  MultipleResultsFound,
  NoResultFound,
  StaleDataError,
  TimeoutError,
} from "../engine/errors.js";
export type { BeginOptions, ConnectOptions, EngineOptions } from "../engine/options.js";
export { Result } from "../engine/results/result.js";
export { generateSchema } from "../engine/generate-schema.js";
