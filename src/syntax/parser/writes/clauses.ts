// The clauses that several kinds of write share.
import type {
  Assignment,
  ColumnReference,
  ConflictResolution,
  Expression,
  With,
  WriteClauses,
} from "../../tree/index.js";
import { type Cursor, type Draft, NONE } from "../cursor.js";
import { operand, valueOrDefault } from "../expressions/operands.js";
import { expression } from "../expressions/operators.js";
import { name, optionalColumnNames, qualifiedName, tableName } from "../names.js";
import { opaqueClause, queryOptions } from "../queries/queries.js";
import { selectItem } from "../queries/select.js";

export type Clauses = Draft<WriteClauses>;

/** Takes the write's first word. */
export function startWrite(p: Cursor, tables: With | null): Clauses {
  const { start, end } = p.take();
  return {
    with: tables,
    returning: NONE,
    returningInto: NONE,
    opaqueClauses: NONE,
    start: tables?.start ?? start,
    end,
  };
}

export function keepOpaque(p: Cursor, clauses: Clauses, start: number): void {
  clauses.opaqueClauses = [...clauses.opaqueClauses, opaqueClause(p, start)];
}

export function conflictResolution(p: Cursor): ConflictResolution | null {
  if (p.has("selectModifiers")) while (p.acceptOne("LOW_PRIORITY", "HIGH_PRIORITY", "DELAYED", "QUICK"));
  if (p.at("IGNORE")) {
    p.require("ignore");
    p.advance();
    return "IGNORE";
  }
  if (!p.at("OR")) return null;
  p.require("insertOr");
  p.advance();
  return p.expectOne("REPLACE", "IGNORE", "ABORT", "FAIL", "ROLLBACK");
}

/** SQL Server's OUTPUT, of which one may go into a table and one to the client. */
export function output(p: Cursor, clauses: Clauses): void {
  for (let count = 0; count < 2 && p.at("OUTPUT") && p.has("output"); count++) {
    const { start } = p.take();
    const items = p.list(selectItem);
    if (p.accept("INTO")) {
      if (p.atKind("placeholder")) p.advance();
      else tableName(p);
      optionalColumnNames(p);
      keepOpaque(p, clauses, start);
    } else clauses.returning = items;
  }
}

export function endWrite(p: Cursor, clauses: Clauses): Clauses {
  if (p.at("RETURNING")) {
    p.require("returning");
    p.advance();
    clauses.returning = p.list(selectItem);
    if (p.accept("INTO")) clauses.returningInto = p.list(operand);
  }
  const { start } = p;
  if (p.acceptAll("LOG", "ERRORS")) {
    while (!p.atStatementEnd()) p.skip();
    keepOpaque(p, clauses, start);
  }
  queryOptions(p);
  clauses.end = p.end;
  return clauses;
}

export function where(p: Cursor, clauses: Clauses): Expression | null {
  const { start } = p;
  if (!p.accept("WHERE")) return null;
  if (!p.acceptAll("CURRENT", "OF")) return expression(p);
  name(p, "a cursor's name");
  keepOpaque(p, clauses, start);
  return null;
}

export function targetColumn(p: Cursor): ColumnReference {
  return { kind: "column", ...qualifiedName(p, "a column's name"), outerJoin: false };
}

export function assignments(p: Cursor): Assignment[] {
  return p.list(assignment).flat();
}

function assignment(p: Cursor): Assignment[] {
  const { start } = p;
  if (p.at("(")) return rowAssignment(p);
  const column = targetColumn(p);
  const compound = p.has("aliasFirst") && p.peek() === "=" ? p.grammar.infix.get(p.key) : undefined;
  if (compound) p.advance();
  if (!p.accept(":=")) p.expect("=");
  const right = valueOrDefault(p);
  const value: Expression = compound
    ? { kind: "binary", operator: compound.meaning, left: column, right, start, end: p.end }
    : right;
  return [{ columns: [column], value, start, end: p.end }];
}

function rowAssignment(p: Cursor): Assignment[] {
  const { start } = p;
  const columns = p.bracketedList(targetColumn);
  p.expect("=");
  p.accept("ROW");
  const isQuery = !p.at("(") || p.peek() === "SELECT" || p.peek() === "WITH";
  if (isQuery) return [{ columns, value: expression(p), start, end: p.end }];
  const values = p.bracketedList(valueOrDefault);
  if (values.length !== columns.length) {
    p.fail(`Expected as many values as columns, ${columns.length}, but found ${values.length}`, { start, end: p.end });
  }
  return columns.map((column, at) => ({ columns: [column], value: values[at]!, start, end: p.end }));
}
