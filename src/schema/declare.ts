// Declares a described table in a MetaData.
import { func } from "../sql/builders/expressions/func.js";
import { check, foreignKey, index, primaryKey, unique } from "../sql/schema/constraints.js";
import type { MetaData } from "../sql/schema/metadata.js";
import type { Table } from "../sql/schema/table.js";
import { sqlFor } from "../sql/schema/variants.js";
import { columnsWithNumbers } from "../sql/types/compared-type.js";
import { t } from "../sql/types/t.js";
import { type Argument, Built, Call, Column, OfColumns, Sql } from "./calls.js";
import { declarationOf, type Targets } from "./declaration.js";
import { DatabaseType } from "./declared-type.js";
import type { TableDescription } from "./description.js";
import type { Translator } from "./translator.js";

type Methods = Record<string, (...args: unknown[]) => unknown>;
export type DeclaredTable = Table<Record<string, unknown>, string, never>;

const BUILDERS = {
  t,
  func,
  check,
  foreignKey,
  index,
  primaryKey,
  sqlFor,
  unique,
  databaseType: (spec: string): unknown => t.custom(new DatabaseType(spec)),
};

export interface Declaring {
  readonly translator: Pick<Translator, "build"> | null;
  /** Others than the library's own, such as those whose calls are recorded. */
  readonly builders?: typeof BUILDERS;
  readonly targets?: Targets;
  /** Leaves out the database's own SQL where the translation gives it the same. */
  readonly isBrief?: boolean;
}

/** The value of an argument. `columns` is the `c` of the function that it stands in. */
export function evaluator(
  table: TableDescription,
  metadata: Pick<MetaData, "tables">,
  { translator, builders = BUILDERS, isBrief }: Declaring,
): (value: Argument, columns?: object) => unknown {
  function evaluateSql({ piece, own, descending }: Sql, columns: object): unknown {
    const translated = translator?.build(piece, { table, columns, metadata });
    if (!translated) return builders.sqlFor({ [table.database]: own });
    const otherwise = descending ? (translated.value as Methods).desc!() : translated.value;
    if (isBrief && translated.isSame) return otherwise;
    return builders.sqlFor({
      [table.database]: own,
      otherwise,
      ...(translated.caveat && { caveat: translated.caveat }),
    });
  }
  return function evaluate(value: Argument, columns: object = {}): unknown {
    const inner = (each: Argument): unknown => evaluate(each, columns);
    if (typeof value !== "object") return value;
    if (value instanceof Built) return value.value;
    if (value instanceof Column) return Reflect.get(columns, value.name);
    if (value instanceof Sql) return evaluateSql(value, columns);
    if (value instanceof OfColumns) return (c: object) => evaluate(value.body, c);
    if (value instanceof Call) {
      const { target, name, args } = value;
      const receiver = target === null ? builders : typeof target === "string" ? builders[target] : inner(target);
      return (receiver as Methods)[name]!(...args.map(inner));
    }
    if (Array.isArray(value)) return value.map(inner);
    return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, inner(each)]));
  };
}

export function declare(table: TableDescription, metadata: MetaData, declaring: Declaring): DeclaredTable {
  const { columns, query, options } = declarationOf(table, declaring.targets);
  const evaluate = evaluator(table, metadata, declaring);
  const hasColumnsInOptions = table.checks.length > 0 || table.indexes.length > 0;
  const last = options ? [evaluate(hasColumnsInOptions ? options : options.body)] : [];
  const args = [table.name, evaluate(columns), ...(query ? [evaluate(query)] : []), ...last];
  const declared = (metadata as unknown as Methods)[query ? "view" : "table"]!(...args) as DeclaredTable;
  for (const { name, mayHoldNumbers } of table.columns)
    if (mayHoldNumbers)
      columnsWithNumbers.add(declared.node.columns.find((column) => column.name === name)!.definition!);
  return declared;
}
