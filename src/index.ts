import { compile } from "./compiler/compile.js";
import { setPrinter } from "./sql/builders/construct.js";

setPrinter((construct) => compile(construct).sql);

export {
  type Aggregate,
  defineWindow,
  type Frame,
  type FunctionCall,
  type TableFunction,
  type TableValuedOptions,
  type WindowDefinition,
  type WindowOptions,
} from "./sql/builders/expressions/call.js";
export {
  addColumn,
  addConstraint,
  alterColumn,
  type AlterColumnOptions,
  dropColumn,
  dropConstraint,
  renameColumn,
  renameTable,
} from "./sql/schema/alter.js";
export type { ColumnSpec } from "./sql/schema/column-spec.js";
export {
  check,
  type Constraint,
  foreignKey,
  index,
  type Index,
  type IndexOptions,
  primaryKey,
  unique,
} from "./sql/schema/constraints.js";
export type { Construct } from "./sql/builders/construct.js";
export {
  all,
  and,
  any,
  array,
  asc,
  bindParam,
  type Case,
  caseOf,
  caseWhen,
  cast,
  column,
  desc,
  extract,
  hstore,
  literal,
  not,
  or,
  tuple,
  typeCoerce,
} from "./sql/builders/expressions/constructors.js";
export { dateDiff, dateFormat, dateParse, dateTrunc, now, today } from "./sql/builders/dates/functions.js";
export { type Interval, interval, type IntervalAmounts } from "./sql/builders/dates/interval.js";
export { series } from "./sql/builders/dates/series.js";
export type { DateUnit } from "./sql/nodes/dates.js";
export type { Cte } from "./sql/builders/statements/cte.js";
export { CustomExpression } from "./sql/builders/expressions/custom-expression.js";
export { TypeDecorator, UserDefinedType } from "./sql/types/custom-type.js";
export {
  createEnum,
  createIndex,
  createTable,
  createView,
  type DdlStatement,
  dropEnum,
  dropIndex,
  dropTable,
  dropView,
} from "./sql/schema/ddl.js";
export type { TableOptions } from "./sql/schema/declare-table.js";
export type { ViewOptions } from "./sql/schema/declare-view.js";
export { type SqlFor, sqlFor } from "./sql/schema/variants.js";
export { type Delete, deleteFrom } from "./sql/builders/statements/delete.js";
export { AludelError, ArgumentError, CompileError, InvalidRequestError } from "./sql/errors.js";
export { jsonArrayFrom, jsonObject, jsonObjectFrom } from "./sql/builders/expressions/nested.js";
export { exists, type SubqueryExpression } from "./sql/builders/expressions/exists.js";
export type { Expression, LikeOptions } from "./sql/builders/expressions/expression.js";
export { func } from "./sql/builders/expressions/func.js";
export { type ConflictTarget, type ConflictUpdate, type Insert, insert } from "./sql/builders/statements/insert.js";
export { MetaData } from "./sql/schema/metadata.js";
export type { ForeignKeyOptions } from "./sql/nodes/index.js";
export {
  type CompoundSelect,
  except,
  exceptAll,
  intersect,
  intersectAll,
  type Query,
  union,
  unionAll,
} from "./sql/builders/statements/query.js";
export { type LockOptions, type Select, select } from "./sql/builders/statements/select.js";
export type { Join, Source } from "./sql/builders/statements/source.js";
export type { Statement } from "./sql/builders/statement.js";
export { t } from "./sql/types/t.js";
export { type Table, table } from "./sql/schema/table.js";
export { literalColumn, sql, text, type TextClause } from "./sql/builders/expressions/text.js";
export type { Condition, Decimal } from "./sql/builders/typing.js";
export { type Update, update } from "./sql/builders/statements/update.js";
export { type Values, values } from "./sql/builders/statements/values-table.js";

export { cacheKey, compile, type CompileOptions } from "./compiler/compile.js";
export type { Compiled } from "./compiler/compiled.js";
export { compiles, type SqlCompiler } from "./compiler/custom.js";
export type { Dialect, DialectOptions, ParamStyle } from "./compiler/dialect.js";
export type { Caveat, CaveatTopic } from "./compiler/caveats/caveat.js";
export type { Note, NoteKind } from "./compiler/notes.js";

export * from "./databases/dialects.js";
export * from "./databases/index.js";

export { type LambdaStatement, lambdaStats, lambdaStmt } from "./lambda/lambda-statement.js";
export type { LambdaStats } from "./lambda/stats.js";
export { version } from "./version.js";
