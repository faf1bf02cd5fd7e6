// What the command, the page and files/ use of the library, public or not. Unlike index.ts, it has no side effect.
export { findCaveats } from "./compiler/caveats/find-caveats.js";
export { compile } from "./compiler/compile.js";
export type { Dialect } from "./compiler/dialect.js";
export { encoderFor, hex } from "./compiler/encoding.js";
export { explain } from "./compiler/explain.js";
export { quoteAlways, quoterFor } from "./compiler/names.js";
export { creationPlan } from "./compiler/schema-plan.js";
export { createEngine } from "./databases/create-engine.js";
export { DatabaseError, Result } from "./databases/index.js";
export type { Backend } from "./engine/backend.js";
export type { Connection } from "./engine/connection.js";
export { plainQuery, type Driver, type DriverConnection, type RawResult } from "./engine/drivers/driver.js";
export { withinTransaction } from "./engine/drivers/nested.js";
export { Engine, engineOver } from "./engine/engine.js";
export { bindParamNames, runsOfLikeRows, separateKeys } from "./engine/execution/keys.js";
export { describeDatabase, outlineDatabase, schemaTranslator } from "./engine/generate-schema.js";
export {
  ImportError,
  type Importing,
  type ReachKind,
  type ReachPatterns,
  type ScriptRun,
  type ScriptStep,
  type Surroundings,
} from "./engine/importing.js";
export { observeStatements, type StatementEvent, type StatementOutcome } from "./engine/observe.js";
export { Rows } from "./engine/results/rows.js";
export { parseTimestamp } from "./engine/results/timestamp.js";
export { lazyLoadOf, type LazyLoad } from "./orm/lazy-loads.js";
export { isStatement, type Statement } from "./sql/builders/statement.js";
export { Insert, insert } from "./sql/builders/statements/insert.js";
export { select } from "./sql/builders/statements/select.js";
export { nearName } from "./sql/near-name.js";
export { rawSqlIn } from "./sql/nodes/raw-sql.js";
export { Update } from "./sql/builders/statements/update.js";
export { ColumnSpec } from "./sql/schema/column-spec.js";
export { createTable } from "./sql/schema/ddl.js";
export { MetaData } from "./sql/schema/metadata.js";
export { finerDigits, isoText } from "./sql/types/time/instant.js";
export { LongDecimal, parseJson, stringifyJson } from "./sql/types/json.js";
export type { SqlType, TypeName } from "./sql/types/sql-type.js";
export { t } from "./sql/types/t.js";
export { isPlainObject } from "./sql/values.js";
export { type CreationStep, creationSteps } from "./schema/creation-steps.js";
export { declareTables } from "./schema/reflect.js";
export { pathOfUrl } from "./engine/drivers/url-scheme.js";
