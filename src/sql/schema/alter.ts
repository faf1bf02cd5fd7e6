// The ALTER TABLE statements. None of them changes the table object that it is given.
import { checkArity, checkCall } from "../arguments.js";
import { toCondition, toExpression } from "../builders/coerce.js";
import { Construct, Wrapped } from "../builders/construct.js";
import { toOwnColumn, toTarget, type Writable } from "../builders/statements/writing.js";
import type { AnyExpression } from "../builders/typing.js";
import { ArgumentError } from "../errors.js";
import type * as nodes from "../nodes/index.js";
import { rawNode } from "../nodes/query-nodes.js";
import { isSpec, typeOfSpec } from "../types/spec-type.js";
import { type SqlType, storedType, UNKNOWN } from "../types/sql-type.js";
import { checkName, describe } from "../values.js";
import { ColumnSpec, type ColumnTarget } from "./column-spec.js";
import type { Constraint, IndexKey } from "./constraints.js";
import { DdlStatement } from "./ddl.js";
import { completeTable, declareColumns } from "./declare-table.js";
import { foreignKeyDefinition } from "./foreign-keys.js";
import { schemaExpression } from "./variants.js";

/** A column, its key, or its name in the database. */
type ColumnName = string | AnyExpression;

export interface AlterColumnOptions {
  /** The new type, such as `t.string(100)`. */
  readonly type?: ColumnSpec;
  readonly nullable?: boolean;
  /** The new default, as a value or SQL. `null` removes it. */
  readonly serverDefault?: unknown;
  /** With `type`, computes the new values from the old ones. Only PostgreSQL has this. */
  readonly using?: AnyExpression;
}

const CONSTRAINT_TYPES: readonly nodes.ConstraintType[] = ["primaryKey", "foreignKey", "unique", "check"];

function alterTable(table: nodes.TableNode, alteration: nodes.Alteration): DdlStatement {
  return new DdlStatement({ name: "alterTable", table, alteration });
}

/** A table that has only these columns. */
function partOf(
  { name, schema }: Pick<nodes.TableNode, "name" | "schema">,
  specs: Record<string, ColumnSpec>,
): nodes.TableNode {
  const draft = declareColumns(name, specs);
  completeTable(draft, specs, { schema: schema ?? undefined }, () => undefined);
  return draft.table;
}

function bareColumn(table: Pick<nodes.TableNode, "name" | "schema">, name: string, type: SqlType): nodes.ColumnNode {
  return partOf(table, { [name]: new ColumnSpec({ type }) }).columns[0]!;
}

/** A name that the table lacks is taken as it is, because the declaration may be older or newer than the database. */
function findColumn(
  table: nodes.TableNode,
  column: ColumnName,
): { column: nodes.ColumnDefinition; isDeclared: boolean } {
  const found =
    typeof column === "string"
      ? (table.columns.find(({ key }) => key === column) ?? table.columns.find(({ name }) => name === column))
      : toOwnColumn(table, column);
  if (found?.definition) return { column: found.definition, isDeclared: true };
  const name = found?.name ?? checkName(column, "A column's name");
  return { column: bareColumn(table, name, found?.type ?? UNKNOWN).definition!, isDeclared: false };
}

/** No MetaData is at hand, so `"table.column"` is taken as the names in the database. */
function namedTarget(target: ColumnTarget): ColumnTarget {
  const given: unknown = typeof target === "function" ? target() : target;
  if (given instanceof Construct && given.node.kind === "column" && given.node.source?.kind === "table") {
    const { source, name, type, definition } = given.node;
    return definition ? target : (new Wrapped(bareColumn(source, name, type)) as never);
  }
  const [column, name, ...schema] = typeof given === "string" ? given.split(".").toReversed() : [];
  if (!column || !name) throw new ArgumentError(`A foreign key refers to "table.column", not to ${describe(given)}.`);
  return new Wrapped(bareColumn({ name, schema: schema.toReversed().join(".") || null }, column, UNKNOWN)) as never;
}

function membersConstraint(column: nodes.ColumnDefinition): nodes.AddedConstraint[] {
  return storedType(column.type).members ? [{ kind: "members", column }] : [];
}

function newColumn(table: nodes.TableNode, name: string, { settings }: ColumnSpec): nodes.ColumnDefinition {
  if (settings.index) throw new ArgumentError("addColumn() makes no index. Send createIndex() after it.");
  const references = settings.references && { ...settings.references, target: namedTarget(settings.references.target) };
  const others = table.columns.filter((column) => column.key !== name && column.name !== (settings.name ?? name));
  // A generated column reads the others.
  const specs = Object.fromEntries(others.map(({ key, name, type }) => [key, new ColumnSpec({ type, name })]));
  const { columns } = partOf(table, { ...specs, [name]: new ColumnSpec({ ...settings, references }) });
  return columns.find(({ key }) => key === name)!.definition!;
}

/** The constraints that are about this column alone. */
function constraintsOn(column: nodes.ColumnDefinition): nodes.AddedConstraint[] {
  const { primaryKey, constraints, foreignKeys } = column.table;
  const isAlone = (columns: readonly nodes.ColumnDefinition[]): boolean =>
    columns.length === 1 && columns[0] === column;
  return [
    ...(isAlone(primaryKey) ? [{ kind: "primaryKey" as const, name: null, columns: primaryKey }] : []),
    ...constraints.filter((each) => each.kind === "unique" && isAlone(each.columns)),
    ...foreignKeys.filter((key) => isAlone(key.columns)).map((key) => ({ kind: "foreignKey" as const, key })),
    ...membersConstraint(column),
  ];
}

/**
 * ALTER TABLE … ADD COLUMN, with the column's own keys. Without a type, the column is one that the table declares.
 * @example addColumn(users, "email", t.string(100).unique())
 */
export function addColumn(table: Writable, column: ColumnName, type?: ColumnSpec): DdlStatement {
  checkArity("addColumn", arguments, 3);
  const node = toTarget(table, "addColumn").table;
  const found = findColumn(node, column);
  if (type !== undefined || !found.isDeclared) typeOfSpec(type, "addColumn");
  const added = isSpec(type) ? newColumn(node, found.column.name, type) : found.column;
  return alterTable(node, { kind: "addColumn", column: added, constraints: constraintsOn(added) });
}

/** ALTER TABLE … DROP COLUMN. */
export function dropColumn(table: Writable, column: ColumnName): DdlStatement {
  checkArity("dropColumn", arguments, 2);
  const node = toTarget(table, "dropColumn").table;
  const found = findColumn(node, column);
  const mayHaveDefault = !found.isDeclared || found.column.serverDefault !== null;
  return alterTable(node, { kind: "dropColumn", name: found.column.name, mayHaveDefault });
}

/** ALTER TABLE … RENAME COLUMN. */
export function renameColumn(table: Writable, column: ColumnName, newName: string): DdlStatement {
  checkArity("renameColumn", arguments, 3);
  const node = toTarget(table, "renameColumn").table;
  const { name } = findColumn(node, column).column;
  return alterTable(node, { kind: "renameColumn", name, to: checkName(newName, "A column's new name") });
}

/** ALTER TABLE … RENAME TO. The table stays in its schema. */
export function renameTable(table: Writable, newName: string): DdlStatement {
  checkArity("renameTable", arguments, 2);
  const node = toTarget(table, "renameTable").table;
  return alterTable(node, { kind: "renameTable", to: checkName(newName, "A table's new name") });
}

/**
 * Changes a column's type, whether it may be NULL, or its default. The rest stays as the table declares it.
 * @example alterColumn(users, "name", { type: t.string(100), nullable: false })
 */
export function alterColumn(table: Writable, column: ColumnName, options: AlterColumnOptions): DdlStatement {
  checkCall("alterColumn", arguments, 2, { type: "any", nullable: "boolean", serverDefault: "any", using: "any" });
  const node = toTarget(table, "alterColumn").table;
  const { column: old, isDeclared } = findColumn(node, column);
  const { type: spec, nullable, serverDefault, using } = options ?? {};
  const given = { type: spec, nullable, default: serverDefault };
  const parts = ["type", "nullable", "default"] as const;
  const changed = parts.filter((part) => given[part] !== undefined);
  if (changed.length === 0) throw new ArgumentError("alterColumn() needs a type, nullable or serverDefault.");
  if (using !== undefined && spec === undefined) throw new ArgumentError("alterColumn() takes using only with a type.");
  const type = spec === undefined ? old.type : typeOfSpec(spec, "alterColumn");
  if (spec && Object.keys(spec.settings).some((key) => !["type", "declaredAs", "collation"].includes(key))) {
    throw new ArgumentError(
      "The type of alterColumn() is a bare one. Give nullable and serverDefault as options, and keys to addConstraint().",
    );
  }
  const altered = { ...old, type, nullable: nullable ?? old.nullable };
  if (spec)
    Object.assign(altered, {
      declaredAs: spec.settings.declaredAs ?? null,
      collation: spec.settings.collation ?? null,
    });
  if (serverDefault === null) altered.serverDefault = null;
  else if (serverDefault !== undefined)
    altered.serverDefault = new ColumnSpec({ type }).serverDefault(serverDefault).settings.serverDefault!;
  if (old === old.table.autoIncrement) altered.table = { ...old.table, autoIncrement: altered };
  const isKnown = (part: nodes.ColumnPart): boolean =>
    isDeclared || changed.includes(part) || (part === "type" && type !== UNKNOWN);
  return alterTable(node, {
    kind: "alterColumn",
    column: altered,
    changed,
    unknown: parts.filter((part) => !isKnown(part)),
    using: using === undefined ? null : toExpression(using, "alterColumn"),
    constraints: spec ? membersConstraint(altered) : [],
  });
}

function addedConstraint(table: nodes.TableNode, constraint: Constraint): nodes.AddedConstraint {
  const name = constraint?.name === undefined ? null : checkName(constraint.name, "A constraint's name");
  const columnsOf = (keys: readonly IndexKey[]): nodes.ColumnDefinition[] =>
    keys.map((key) => findColumn(table, key as ColumnName).column);
  switch (constraint?.kind) {
    case "unique":
    case "primaryKey":
      return {
        kind: constraint.kind,
        name,
        columns: columnsOf(constraint.columns),
        ...("initially" in constraint && { initially: constraint.initially }),
      };
    case "check": {
      const given = constraint.condition;
      const condition =
        typeof given === "string"
          ? rawNode(checkName(given, "A check"))
          : schemaExpression(given, (each) => toCondition(each, "check"));
      return { kind: "check", name, condition };
    }
    case "foreignKey": {
      const targets = constraint.targets.map(namedTarget);
      const key = foreignKeyDefinition(columnsOf(constraint.columns), targets, constraint, () => undefined);
      return { kind: "foreignKey", key };
    }
    default:
      throw new ArgumentError("addConstraint() takes what unique(), check(), foreignKey() or primaryKey() gives.");
  }
}

/**
 * ALTER TABLE … ADD CONSTRAINT.
 * @example addConstraint(users, unique("email", { name: "one_email" }))
 */
export function addConstraint(table: Writable, constraint: Constraint): DdlStatement {
  checkArity("addConstraint", arguments, 2);
  const node = toTarget(table, "addConstraint").table;
  return alterTable(node, { kind: "addConstraint", constraint: addedConstraint(node, constraint) });
}

/**
 * ALTER TABLE … DROP CONSTRAINT. A primary key needs no name.
 * @example dropConstraint(users, "one_email")
 * @example dropConstraint(users, null, { type: "primaryKey" })
 */
export function dropConstraint(
  table: Writable,
  name: string | null,
  options?: { readonly type?: nodes.ConstraintType },
): DdlStatement {
  checkCall("dropConstraint", arguments, 2, { type: "string" });
  const type = options?.type ?? null;
  if (type !== null && !CONSTRAINT_TYPES.includes(type))
    throw new ArgumentError(`type is one of ${CONSTRAINT_TYPES.map(describe).join(", ")}, not ${describe(type)}.`);
  if (name !== null || type !== "primaryKey") checkName(name, "A constraint's name");
  return alterTable(toTarget(table, "dropConstraint").table, { kind: "dropConstraint", name, type });
}
