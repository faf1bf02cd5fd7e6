// Turns the arguments of `metadata.view` into a TableNode.
import { checkOptions } from "../arguments.js";
import { toQuery } from "../builders/coerce.js";
import { columnsByKey } from "../builders/statements/source.js";
import { ArgumentError } from "../errors.js";
import type { QueryNode, TableNode } from "../nodes/index.js";
import { columnType, isWildcard, outputsOf } from "../nodes/outputs.js";
import { describe } from "../values.js";
import { ColumnSpec } from "./column-spec.js";
import { completeTable, declareColumns, type TableOptions } from "./declare-table.js";
import { SqlFor } from "./variants.js";

export interface ViewOptions extends Pick<TableOptions, "schema" | "indexes" | "statements"> {
  /** Stores the rows, on PostgreSQL and Oracle. */
  readonly materialized?: boolean;
  /** Writes the columns' names after the view's, for a query in `sqlFor` that calls them otherwise. */
  readonly listColumns?: boolean;
}

type Specs = Readonly<Record<string, ColumnSpec>>;

function columnsOf(name: string, query: QueryNode | null): Specs {
  const outputs = query ? outputsOf(query) : [];
  if (!query || outputs.length === 0 || outputs.some(({ node }) => isWildcard(node))) {
    throw new ArgumentError(
      `The columns of the view ${describe(name)} cannot be told from its query. Give them before it, as for a table.`,
    );
  }
  const specs = outputs.map(({ key, name: sqlName, node, owner }, position): [string, ColumnSpec] => {
    const type = query.kind === "compound" ? columnType(query, position, node) : node.type;
    const isOwnName = owner === null && outputs.every((other) => other.key === key || other.name !== sqlName);
    return [key, new ColumnSpec({ type, name: isOwnName ? sqlName : key })];
  });
  return Object.fromEntries(specs);
}

/** Without `columns`, the view has those of its query. */
export function declareView(
  name: string,
  columns: Specs | null,
  body: unknown,
  given: ViewOptions | ((c: never) => ViewOptions) = {},
): TableNode {
  const variants = body instanceof SqlFor ? body.variants : null;
  const query =
    variants?.isPortable === false ? null : toQuery(body instanceof SqlFor ? body.otherwise : body, "metadata.view");
  const specs = columns ?? columnsOf(name, query);
  const draft = declareColumns(name, specs);
  const options = typeof given === "function" ? given(columnsByKey(draft.table.columns) as never) : given;
  checkOptions("metadata.view", options, {
    schema: "string",
    indexes: "any",
    statements: "any",
    materialized: "boolean",
    listColumns: "boolean",
  });
  const { materialized = false, listColumns = false, ...tableOptions } = options;
  completeTable(draft, specs, tableOptions, () => undefined);
  draft.table.view = { query, variants, materialized, listColumns };
  return draft.table;
}
