// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/constraint.html
import type { Compiler } from "../../../compiler/compiler.js";
import { DDL } from "../../../compiler/render/definitions/ddl.js";
import type { DdlRenderers } from "../../../compiler/rules.js";
import { hasPart } from "../../../rewrites/inspect.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { traitsOf } from "../../../sql/functions/all.js";
import type { AnyNode, IndexDefinition, TableNode } from "../../../sql/nodes/index.js";

type Columns = readonly { readonly name: string; readonly nullable?: boolean }[];

const isSameList = (a: Columns, b: Columns): boolean =>
  a.length === b.length && a.every(({ name }, index) => name === b[index]!.name);

function uniqueKeys({ constraints }: TableNode): Columns[] {
  return constraints.flatMap((each) => (each.kind === "unique" ? [each.columns] : []));
}

function withPartialNulls(keys: readonly Columns[], sql: string, c: Compiler): string {
  const does = "takes (1, NULL) twice for a clash in a unique key of several columns. Make the columns notNull().";
  return keys.some((key) => key.length > 1 && key.some(({ nullable }) => nullable))
    ? differs(c, "NULL in a unique key", does, sql)
    : sql;
}

const varies = (part: AnyNode): boolean =>
  part.kind === "clock" || (part.kind === "call" && traitsOf(part).deterministic === false);

export const createTable: DdlRenderers["createTable"] = (action, conditional, c) => {
  const { table } = action;
  // ORA-02261: one list of columns is a primary or a unique key once.
  const constraints = table.constraints.filter((each, index, all) => {
    if (each.kind !== "unique") return true;
    const earlier = uniqueKeys({ ...table, constraints: all.slice(0, index) });
    return ![table.primaryKey, ...earlier].some((key) => isSameList(key, each.columns));
  });
  const isChanged = constraints.length < table.constraints.length;
  const render = (): string => DDL.createTable({ ...action, table: { ...table, constraints } }, conditional, c);
  // The columns belong to the table itself, and not to its copy.
  let sql = c.qualifying(table, "", render);
  if (isChanged) sql = rewritten(c, "second key on the same columns", "UNIQUE is left out: it adds nothing", sql);
  // ORA-02436
  if (constraints.some((each) => each.kind !== "unique" && hasPart(each.condition, varies)))
    sql = unsupported(c, "CHECK that reads the clock or the session", "Use a trigger.", sql);
  return withPartialNulls(uniqueKeys(table), sql, c);
};

// ORA-01408. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/CREATE-INDEX.html
export function withIndexNotes({ table, expressions, unique }: IndexDefinition, sql: string, c: Compiler): string {
  // A descending key makes it another index.
  const keys = expressions.map((key) => (key.kind === "ordering" && key.direction !== "DESC" ? key.operand : key));
  const columns = keys.flatMap((key) => (key.kind === "column" && key.definition) || []);
  const noted = withPartialNulls(unique ? [columns] : [], sql, c);
  return columns.length === keys.length &&
    [table.primaryKey, ...uniqueKeys(table)].some((key) => isSameList(key, columns))
    ? unsupported(c, "second index on a key's columns", "Leave the index out: the key has one.", noted)
    : noted;
}
