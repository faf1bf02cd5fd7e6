import type * as nodes from "../../../sql/nodes/index.js";
import { outputsOf } from "../../../sql/nodes/outputs.js";
import type { Compiler } from "../../compiler.js";
import { columnList } from "../sources.js";
import { firstSpelling, isUnsupported, leftOutStatement, ownSpelling, withCaveat } from "../variants.js";

function keyword({ view }: nodes.TableNode, c: Compiler): string {
  if (!view?.materialized) return "VIEW";
  if (c.rules.schema.materializedViews) return "MATERIALIZED VIEW";
  const message = `${c.dialect.title} has no materialized view, so this one shows the rows as they are when it is read.`;
  return c.note("differs", "materialized view", message, "VIEW");
}

/** The SELECT, and whether the view must name its columns itself. */
function portableBody(table: nodes.TableNode, query: nodes.QueryNode, c: Compiler): [sql: string, lists: boolean] {
  const outputs = outputsOf(query);
  const sql = c.constant(() => c.inlined(() => c.query(query, { role: "from", outputs })));
  const isNamedAlike = outputs.every(({ owner, name }, index) => owner === null && name === table.columns[index]?.name);
  return [c.ctes.takeTop(c) + sql, !isNamedAlike];
}

export function renderCreateView({ table }: { table: nodes.TableNode }, conditional: boolean, c: Compiler): string {
  const { query, variants, listColumns } = table.view!;
  const statement = (sql: string, lists: boolean): string =>
    `CREATE ${keyword(table, c)} ${conditional ? "IF NOT EXISTS " : ""}${c.rules.clauses.tableBeforeList(table, c)}${lists ? ` (${columnList(table.columns, c)})` : ""} AS\n${sql}`;
  const own = ownSpelling(variants, c);
  if (own !== undefined) return statement(own, listColumns);
  const body = query && portableBody(table, query, c);
  if (body && !(variants && isUnsupported(body[0], c))) return withCaveat(variants, statement(...body), c);
  return leftOutStatement(`the view "${table.name}"`, statement(firstSpelling(variants!), listColumns), c);
}

export function renderDropView({ table }: { table: nodes.TableNode }, conditional: boolean, c: Compiler): string {
  const isStored = table.view?.materialized && c.rules.schema.materializedViews;
  return `DROP ${isStored ? "MATERIALIZED " : ""}VIEW ${conditional ? "IF EXISTS " : ""}${c.sourceName(table)}`;
}
