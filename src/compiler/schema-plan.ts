// The statements that create or drop a set of tables.
import { TextClause } from "../sql/builders/expressions/text.js";
import type { Statement } from "../sql/builders/statement.js";
import { CompileError } from "../sql/errors.js";
import { NONE } from "../sql/nodes/chain.js";
import type { ForeignKeyDefinition, TableNode } from "../sql/nodes/index.js";
import { DdlStatement } from "../sql/schema/ddl.js";
import { sortByDependency } from "../sql/schema/foreign-keys.js";
import { type SqlType, UNKNOWN } from "../sql/types/sql-type.js";
import { Compiler } from "./compiler.js";
import type { Dialect } from "./dialect.js";
import { freeNames } from "./free-names.js";
import { Growth } from "./render/growth.js";

type Tables = readonly { readonly node: TableNode }[];

export interface PlanOptions {
  /** Adds every foreign key after the tables, where the database can, so that rows may arrive in any order before. */
  readonly keysLast?: boolean;
}

function ordered(
  tables: Tables,
  dialect: Dialect,
  { keysLast }: PlanOptions = {},
): { sorted: TableNode[]; separate: ForeignKeyDefinition[] } {
  const { sorted, cyclic } = sortByDependency(tables.map((table) => table.node).filter(({ view }) => !view));
  const separate = keysLast ? sorted.flatMap(({ foreignKeys }) => foreignKeys) : cyclic;
  return { sorted, separate: dialect.rules.schema.forwardReferences ? [] : separate };
}

function extras(when: "beforeCreate" | "afterCreate" | "beforeDrop", table: TableNode, dialect: Dialect): Statement[] {
  const steps = dialect.rules.schema[when](table, new Compiler(dialect, true, null, new Growth(table)));
  return steps.map((step) =>
    typeof step === "string" ? new TextClause({ kind: "text", type: UNKNOWN, parts: [step], children: NONE }) : step,
  );
}

/** A view is declared after those that it reads. */
function viewsOf(tables: Tables): TableNode[] {
  return tables
    .map(({ node }) => node)
    .filter(({ view }) => view)
    .toSorted((a, b) => a.id - b.id);
}

/** The enums that these tables need as types of their own. */
export function enumTypesOf(tables: Tables, dialect: Dialect): SqlType[] {
  const types = new Map<string, SqlType>();
  for (const { columns } of dialect.rules.schema.enumTypes ? tables.map(({ node }) => node) : []) {
    for (let { type } of columns) {
      while (type.inner) type = type.inner;
      if (type.enumName === null) continue;
      if ((types.get(type.enumName) ?? type).key !== type.key)
        throw new CompileError(`Two enums with different members are named "${type.enumName}".`);
      types.set(type.enumName, type);
    }
  }
  return [...types.values()];
}

/**
 * Enum types, tables in dependency order with their indexes and full-text objects, the foreign keys that close a circle,
 * views, and the tables' own statements.
 */
export function creationPlan(tables: Tables, dialect: Dialect, options: PlanOptions = {}): Statement[] {
  const { sorted, separate } = ordered(tables, dialect, options);
  const views = viewsOf(tables);
  const renamed = freeNames([...sorted, ...views], dialect);
  const withFreeName = <Part extends object>(part: Part): Part =>
    renamed.has(part) ? { ...part, name: renamed.get(part) } : part;
  const indexesOf = (table: TableNode): Statement[] =>
    table.indexes.map((index) => new DdlStatement({ name: "createIndex", index: withFreeName(index) }));
  return [
    ...enumTypesOf(tables, dialect).map((type) => new DdlStatement({ name: "createEnum", type })),
    ...sorted.flatMap((table) => [
      ...extras("beforeCreate", table, dialect),
      new DdlStatement({
        name: "createTable",
        table,
        without: separate.filter((key) => table.foreignKeys.includes(key)),
        renamed,
      }),
      ...indexesOf(table),
      ...extras("afterCreate", table, dialect),
    ]),
    ...separate.map(
      (key) => new DdlStatement({ name: "addForeignKey", table: key.columns[0]!.table, key: withFreeName(key) }),
    ),
    ...views.flatMap((table) => [
      new DdlStatement({ name: "createView", table }),
      ...(dialect.rules.schema.materializedViews ? indexesOf(table) : []),
    ]),
    ...[...sorted, ...views].flatMap((table) =>
      table.statements.map((variants) => new DdlStatement({ name: "ownStatement", table, variants })),
    ),
  ];
}

/** Views, and then tables. Enum types are left, because other tables may have them. */
export function dropPlan(tables: Tables, dialect: Dialect): Statement[] {
  const { sorted, separate } = ordered(tables, dialect);
  const renamed = freeNames(sorted, dialect);
  return [
    ...viewsOf(tables)
      .toReversed()
      .map((table) => new DdlStatement({ name: "dropView", table })),
    ...separate.map(
      (key) =>
        new DdlStatement({
          name: "dropForeignKey",
          table: key.columns[0]!.table,
          key: { ...key, name: renamed.get(key) ?? key.name },
        }),
    ),
    ...sorted
      .toReversed()
      .flatMap((table) => [...extras("beforeDrop", table, dialect), new DdlStatement({ name: "dropTable", table })]),
  ];
}
