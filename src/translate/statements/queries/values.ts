// VALUES as a query or as a table.
import { constantOf } from "../../../compiler/caveats/origins.js";
import type { Source } from "../../../sql/builders/statements/source.js";
import type { ColumnSpec } from "../../../sql/schema/column-spec.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { column, select, t, unionAll, values } from "../../builders.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import type { ReadQuery } from "../placement.js";
import { correlated } from "./correlation.js";

export function checkWidths({ rows, start, end }: Syntax.Values, width: number): void {
  const odd = rows.find((row) => row.length !== width);
  if (!odd) return;
  throw new Untranslatable(
    odd[0] ?? { start, end },
    "VALUES",
    `This row has ${odd.length} values for ${width} columns.`,
  );
}

function columnNames({ rows }: Syntax.Values, listed: readonly Syntax.Name[], scope: Scope): string[] {
  return rows[0]!.map((_, position) =>
    listed[position] ? scope.translation.spell(listed[position]) : scope.rules.valuesColumn(position),
  );
}

function typeOfAll(cells: readonly unknown[]): ColumnSpec | null {
  const given = cells.filter((cell) => cell !== null);
  if (given.every((cell) => typeof cell === "string")) return t.string();
  if (given.every((cell) => typeof cell === "boolean")) return t.boolean();
  return given.every((cell) => typeof cell === "number" && (cell | 0) === cell) ? t.integer() : null;
}

/** A table of plain values. It is null where the rows hold anything else, or have clauses around them. */
export function valuesSource(syntax: Syntax.Values, listed: readonly Syntax.Name[], scope: Scope): Source | null {
  if (syntax.with || syntax.limit || syntax.orderBy.length > 0) return null;
  checkWidths(syntax, syntax.rows[0]!.length);
  const isPlain = (cell: Syntax.Expression): boolean =>
    cell.kind === "number" ? /^\d+$/.test(cell.text) : ["string", "boolean", "null"].includes(cell.kind);
  if (!syntax.rows.every((row) => row.every(isPlain))) return null;
  const rows = syntax.rows.map((row) => row.map((cell) => constantOf(scope.value(cell).node)));
  const names = columnNames(syntax, listed, scope);
  const types = names.map((_, position) => typeOfAll(rows.map((row) => row[position])));
  if (types.includes(null)) return null;
  return values(...names.map((name, position) => column(name, types[position]!))).data(rows) as Source;
}

/** The rows alone, without ORDER BY and LIMIT. */
export function readValues(syntax: Syntax.Values, scope: Scope): ReadQuery {
  checkWidths(syntax, syntax.rows[0]!.length);
  const { convert } = scope.placement;
  const names = columnNames(syntax, [], scope);
  const source = syntax.rows.length > 1 && !convert && valuesSource(syntax, [], scope);
  if (source) return { query: select(source), names };
  const [first, ...others] = syntax.rows.map((row, index) => {
    const cells = row.map((cell, position) => convert?.(scope.value(cell), position, cell, scope) ?? scope.value(cell));
    const items = index > 0 ? cells : cells.map((cell, position) => cell.label(names[position]!));
    return correlated(select(...items), [], scope);
  });
  return { query: others.length > 0 ? unionAll(first!, ...others) : first!, names };
}
