import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { Cte } from "../../sql/builders/statements/cte.js";
import type { Query } from "../../sql/builders/statements/query.js";
import type { WritingStatement } from "../../sql/builders/statements/writing.js";
import type * as Syntax from "../../syntax/tree/index.js";
import type { Scope } from "../names/scope.js";
import type { Translation } from "../translation.js";

/** What the queries within one statement share. */
export interface StatementState {
  readonly translation: Translation;
  /** The names, in lower case, that CTEs have been given. Aludel writes them all in one WITH clause. */
  readonly cteNames: Set<string>;
  readonly commonTables: Syntax.CommonTable[];
  /** The names, in lower case, of the tables that it reads or writes. */
  readonly tableNames: Set<string>;
  readonly readQuery: (query: Syntax.Query, placement: Placement) => ReadQuery;
  readonly readWrite: (write: Syntax.Write, placement: Placement) => ReadWrite;
}

/** Where a query stands. */
export interface Placement {
  readonly statement: StatementState;
  /** "rows" are those of an INSERT or a view, and a "result" is shown to the user. */
  readonly role: "result" | "rows" | "expression" | "from" | "lateral";
  /** The nearest query whose columns it can name. */
  readonly outer: Scope | null;
  readonly ctes: CteFinder | null;
  /** Whether the query around it goes on in its order, and so needs its sort keys as columns. */
  readonly passesOrder?: boolean;
  /** What a subquery stands for, where that is not a list of rows. */
  readonly use?: "value" | "existence";
  /** Gives the value at a position of the select list the type that its reader needs. */
  readonly convert?: (value: Expression, position: number, at: Syntax.Span, scope: Scope) => Expression;
}

export interface Outputs {
  /** What the text calls each column. A `*` whose columns are unknown has null. */
  readonly names: readonly (string | null)[];
}

export interface SortedColumn {
  readonly position: number;
  readonly ordering: Syntax.Ordering;
}

export interface ReadQuery extends Outputs {
  readonly query: Query;
  /** Its order, where that was asked for and can be told. A key may be a column after those that have names. */
  readonly order?: readonly SortedColumn[];
  /** Whether it is known to have at most one row, where that matters. */
  readonly hasOneRow?: boolean;
}

export interface ReadWrite extends Outputs {
  readonly write: WritingStatement<readonly unknown[]>;
}

export interface ReadCte extends Outputs {
  readonly cte: Cte;
  /** Whether this is a recursive CTE as its own step sees it, without the rows that the step adds. */
  readonly isPartial: boolean;
}

export type CteFinder = (name: Syntax.Name) => ReadCte | undefined;
