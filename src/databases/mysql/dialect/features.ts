import type { Compiler } from "../../../compiler/compiler.js";

/** What MySQL's renderers ask of a dialect that is derived from MySQL. */
export type Features = {
  /** JSON is a type of its own, which parses what it is cast from, and not text. https://dev.mysql.com/doc/refman/8.4/en/json.html */
  readonly jsonType: boolean;
  /** A column takes `->` and `->>` with a literal path. */
  readonly jsonArrows: boolean;
  /** There is a UUID type. Without it, a UUID is 32 characters. */
  readonly uuidType: boolean;
  /** A JSON aggregate takes ORDER BY. */
  readonly orderedJsonAggregates: boolean;
  /** group_concat() stops at 1,024 bytes by default. */
  readonly shortGroupConcat: boolean;
  /** A parameter in arithmetic has the type of the value that is sent for it. */
  readonly parametersTypedByValue: boolean;
  /** INTERSECT and EXCEPT compare rows by a hash of their bytes. */
  readonly hashedSetOperations: boolean;
  /** There is OFFSET … FETCH, with ties. */
  readonly fetch: boolean;
  /** A subquery in FROM or WITH may refer to the rows of an outer query. */
  readonly correlatedSources: boolean;
  /** There is grouping(). */
  readonly groupingFunction: boolean;
  /** A query WITH ROLLUP takes ORDER BY. */
  readonly orderedRollup: boolean;
  /** The default sql_mode has ONLY_FULL_GROUP_BY. */
  readonly onlyFullGroupBy: boolean;
  /** An upsert names the row that it tried to insert by an alias, and not by VALUES(). */
  readonly rowAlias: boolean;
  /** A subquery may read the table that an INSERT, an UPDATE or a DELETE of one table changes. */
  readonly readsChangedTable: boolean;
  /** WITH may stand before UPDATE and DELETE. */
  readonly withBeforeChanges: boolean;
  /** INSERT, and DELETE of one table, take RETURNING. */
  readonly returning: boolean;
  /** TEXT, BLOB and JSON can be unique, or be an index's only key. */
  readonly largeKeys: boolean;
  /** TEXT, BLOB and JSON take a literal as their default. */
  readonly largeLiteralDefaults: boolean;
  /** A generated column may be NOT NULL. */
  readonly generatedNotNull: boolean;
  /** An index may have expressions as keys. */
  readonly expressionIndexes: boolean;
  /** CREATE INDEX and DROP INDEX take IF NOT EXISTS and IF EXISTS. */
  readonly conditionalIndexes: boolean;
};

export const MYSQL_FEATURES: Features = {
  jsonType: true,
  jsonArrows: true,
  uuidType: false,
  orderedJsonAggregates: false,
  shortGroupConcat: true,
  parametersTypedByValue: false,
  hashedSetOperations: true,
  fetch: false,
  correlatedSources: true,
  groupingFunction: true,
  orderedRollup: true,
  onlyFullGroupBy: true,
  rowAlias: true,
  readsChangedTable: false,
  withBeforeChanges: true,
  returning: false,
  largeKeys: false,
  largeLiteralDefaults: false,
  generatedNotNull: true,
  expressionIndexes: true,
  conditionalIndexes: false,
};

export function has(c: Compiler, feature: keyof Features): boolean {
  return c.rules.features[feature]!;
}
