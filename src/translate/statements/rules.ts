/** The clause of a SELECT in which a name stands. */
export type Clause = "from" | "where" | "groupBy" | "select" | "having" | "qualify" | "orderBy";

/** What one database makes of names, queries and writes. */
export interface StatementRules {
  /** What becomes of a name without quotes. Where case is "ignored", it is ignored within quotes too. */
  readonly nameCase: "lower" | "upper" | "ignored";
  /** The schema, in lower case, that a table is in unless it names another. */
  readonly defaultSchema: string | null;
  /** The qualified names, in lower case, of the database's own tables. */
  readonly systemTables: RegExp;
  /** Where the aliases of the select list can be used inside an expression. */
  readonly aliasesIn: readonly Clause[];
  /** Where such an alias hides a column of the same name, outside aggregates and unless that column is grouped. */
  readonly aliasesFirstIn: readonly Clause[];
  /** What an item without an alias is called: after its function, or by its text. */
  readonly itemNames: "function" | "text";
  /** Whether a word in double quotes that names no column is a string. */
  readonly quotedStrings: boolean;
  /** The names that stand for a table's integer key. */
  readonly rowIdNames: readonly string[];
  /** Where NULL sorts: below every value, above every value, or last in both directions. */
  readonly nullOrder: "low" | "high" | "last";
  /** Whether a comma in FROM binds as tightly as JOIN, and the ON of an inner join can name any table of FROM. */
  readonly commaIsJoin: boolean;
  /** Whether `*` starts with the columns that USING merges. Otherwise they keep their places in the left table. */
  readonly mergedColumnsFirst: boolean;
  /** Whether a CTE can read itself without the word RECURSIVE. */
  readonly implicitRecursion: boolean;
  /** Whether each value has its own type, and not its column's, so that a recursion can change it. */
  readonly typesByValue: boolean;
  /** Whether a subquery that stands for a value may have several rows, of which the first counts. */
  readonly takesFirstRow: boolean;
  /** The name of a column of VALUES, counted from 0. */
  readonly valuesColumn: (position: number) => string;
  /** The column of a function in FROM that gives single values. Null where it is named like the source. */
  readonly functionColumn: string | null;
  /** Whether `generate_series` and `range`, which stops before its end, give rows only in FROM, and can omit a start of 0. */
  readonly seriesAreLists: boolean;
  /** The aggregates that the library has under other names, or lacks. */
  readonly ownAggregates: ReadonlySet<string>;
  /**
   * A column that is neither grouped nor aggregated must be "dependent" on the keys, or comes from "any" row of the
   * group, or from the row that holds the "extreme" where the query has one min() or max().
   */
  readonly ungroupedColumns: "dependent" | "any" | "extreme";
  /** Whether an assignment sees the values that those before it have set. */
  readonly assignsInOrder: boolean;
  /** Whether the table after UPDATE may be named again in FROM, or may be an alias from there. */
  readonly targetInFrom: boolean;
  /** What a row fills that is too short for its table, in an INSERT that lists no columns. */
  readonly shortRows: "first columns" | "without generated columns" | "without the numbered key";
  /** Whether REPLACE deletes the row that is there. Otherwise the columns that it does not list keep their values. */
  readonly replaceDeletes: boolean;
  /** Whether IGNORE also passes over a row that breaks a foreign key. */
  readonly ignoresForeignKeys: boolean;
  /** The values for which an INSERT numbers the key by itself. */
  readonly numberedKeyValues: readonly (null | 0)[];
}
