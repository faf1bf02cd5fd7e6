// The ways into the translation of queries and writes.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../syntax/tree/index.js";
import type { Context } from "../context.js";
import { rowRelation } from "../names/relation.js";
import { Scope } from "../names/scope.js";
import type { Translation } from "../translation.js";
import type { Placement, ReadQuery, ReadWrite } from "./placement.js";
import { show } from "./queries/joins.js";
import { readQuery } from "./queries/query.js";
import { readWrite } from "./writes/write.js";

function outermost(translation: Translation, role: Placement["role"]): Placement {
  const statement = {
    translation,
    cteNames: new Set<string>(),
    commonTables: [],
    tableNames: new Set<string>(),
    readQuery,
    readWrite,
  };
  return { statement, role, outer: null, ctes: null };
}

/** Aludel writes all CTEs at the top, where one would hide a table of its name from the whole statement. */
function keepTablesInView({ statement: { commonTables, tableNames, translation } }: Placement): void {
  for (const table of commonTables)
    if (tableNames.has(table.name.text.toLowerCase())) translation.findings.rename(table);
}

/** A query that is within no other. Its rows are a "result" for the user, or "rows" for a view or a table. */
export function readStatementQuery(
  syntax: Syntax.Query,
  translation: Translation,
  role: "result" | "rows" = "rows",
): ReadQuery {
  const placement = outermost(translation, role);
  const read = readQuery(syntax, placement);
  keepTablesInView(placement);
  return read;
}

export function readStatementWrite(syntax: Syntax.Write, translation: Translation): ReadWrite {
  const placement = outermost(translation, "result");
  const read = readWrite(syntax, placement);
  keepTablesInView(placement);
  return read;
}

/** The context of an expression in a table's definition, which can name these columns. */
export function columnsContext(
  translation: Translation,
  tableName: string,
  c: Readonly<Record<string, Expression>>,
): Context {
  const scope = new Scope(outermost(translation, "rows"));
  const relation = rowRelation({ start: 0, end: 0 }, tableName, c);
  show([{ relations: [relation], columns: relation.columns }], scope);
  scope.clause = "where";
  return scope;
}
