import type { NoteKind } from "../compiler/notes.js";
import type { Expression } from "../sql/builders/expressions/expression.js";
import type { Query } from "../sql/builders/statements/query.js";
import type * as Syntax from "../syntax/tree/index.js";
import type { Reading } from "./reading.js";

/** What a rule for an expression may ask about the place where that expression stands. */
export interface Context {
  readonly reading: Reading;
  /** Where a rule can keep what it has read here. */
  readonly readValues: Map<Syntax.Expression, Expression>;
  /** The sort keys of a lone subquery in FROM, in whose order an aggregate collects its values. */
  readonly rowOrder?: readonly Expression[];
  /** Tells the user something about this part of the text. The same note at the same place is kept once. */
  note(at: Syntax.Span, kind: NoteKind, feature: string, message: string): void;
  /** This part of the text, as it was written. */
  textOf(at: Syntax.Span): string;
  /** The column or the alias that a name stands for. Its type is unknown where no schema gives one. */
  column(reference: Syntax.ColumnReference): Expression;
  /** ROWNUM and the like. */
  pseudoColumn(column: Syntax.PseudoColumn): Expression;
  placeholder(placeholder: Syntax.Placeholder): Expression;
  /** A query inside an expression, correlated as the text says. `use` is what it stands for, if not a list of rows. */
  subquery(query: Syntax.Query, use?: "value" | "existence"): Query;
  /** The definition of a window that the WINDOW clause names. */
  window(name: Syntax.Name): Syntax.Window | null;
  /** False only where the schema and the joins rule NULL out. */
  mayBeNull(expression: Expression): boolean;
  /** A key of a window or of an aggregate, with the direction and the place of NULLs that the source gives it. */
  sortKey(ordering: Syntax.Ordering): Expression;
  /** For an aggregate that gives the value of the row which sorts first in its group. */
  firstOfGroup(call: Syntax.Call, value: Expression, order: readonly Expression[]): Expression;
}
