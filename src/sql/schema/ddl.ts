import { checkArity, checkCall } from "../arguments.js";
import { Statement } from "../builders/statement.js";
import { toTarget, type Writable } from "../builders/statements/writing.js";
import { ArgumentError } from "../errors.js";
import type { DdlAction, DdlNode, TableNode } from "../nodes/index.js";
import { typeOfSpec } from "../types/spec-type.js";
import type { SqlType } from "../types/sql-type.js";
import type { ColumnSpec } from "./column-spec.js";
import type { Index } from "./constraints.js";
import { indexDefinition } from "./declare-table.js";

/** A statement that changes the schema. */
export class DdlStatement extends Statement<never, never> {
  /** @internal */
  readonly node: DdlNode;

  /** @internal */
  constructor(action: DdlAction, conditional = false) {
    super();
    this.node = { kind: "ddl", action, conditional };
  }
}

function declared(target: Writable): TableNode {
  const { table } = toTarget(target, "createTable");
  if (table.id === 0)
    throw new ArgumentError("createTable() needs a table from metadata.table(). One from table() has no definition.");
  return table;
}

/** CREATE TABLE, with the table's constraints. Its indexes are statements of their own, which `createAll` also sends. */
export function createTable(table: Writable, options?: { readonly ifNotExists?: boolean }): DdlStatement {
  checkCall("createTable", arguments, 1, { ifNotExists: "boolean" });
  return new DdlStatement({ name: "createTable", table: declared(table), without: [] }, options?.ifNotExists);
}

/** DROP TABLE. */
export function dropTable(table: Writable, options?: { readonly ifExists?: boolean }): DdlStatement {
  checkCall("dropTable", arguments, 1, { ifExists: "boolean" });
  return new DdlStatement({ name: "dropTable", table: toTarget(table, "dropTable").table }, options?.ifExists);
}

/**
 * CREATE INDEX.
 * @example createIndex(index("ix_user_name", users.c.name, { unique: true }))
 */
export function createIndex(index: Index, options?: { readonly ifNotExists?: boolean }): DdlStatement {
  checkCall("createIndex", arguments, 1, { ifNotExists: "boolean" });
  return new DdlStatement({ name: "createIndex", index: indexDefinition(index) }, options?.ifNotExists);
}

/** DROP INDEX. */
export function dropIndex(index: Index, options?: { readonly ifExists?: boolean }): DdlStatement {
  checkCall("dropIndex", arguments, 1, { ifExists: "boolean" });
  return new DdlStatement({ name: "dropIndex", index: indexDefinition(index) }, options?.ifExists);
}

/** CREATE VIEW, for a view from `metadata.view`. */
export function createView(view: Writable): DdlStatement {
  checkArity("createView", arguments, 1);
  const { table } = toTarget(view, "createView");
  if (!table.view) throw new ArgumentError("createView() needs a view from metadata.view().");
  return new DdlStatement({ name: "createView", table });
}

/** DROP VIEW. */
export function dropView(view: Writable, options?: { readonly ifExists?: boolean }): DdlStatement {
  checkCall("dropView", arguments, 1, { ifExists: "boolean" });
  return new DdlStatement({ name: "dropView", table: toTarget(view, "dropView").table }, options?.ifExists);
}

function namedEnum(spec: ColumnSpec, method: string): SqlType {
  const type = typeOfSpec(spec, method);
  if (type.enumName === null) throw new ArgumentError(`${method}() takes a t.enum() that has a name.`);
  return type;
}

/**
 * PostgreSQL's CREATE TYPE … AS ENUM, which `createAll` also sends.
 * @example createEnum(t.enum(["sad", "glad"], { name: "mood" }))
 */
export function createEnum(type: ColumnSpec): DdlStatement {
  checkArity("createEnum", arguments, 1);
  return new DdlStatement({ name: "createEnum", type: namedEnum(type, "createEnum") });
}

/** PostgreSQL's DROP TYPE. */
export function dropEnum(type: ColumnSpec, options?: { readonly ifExists?: boolean }): DdlStatement {
  checkCall("dropEnum", arguments, 1, { ifExists: "boolean" });
  return new DdlStatement({ name: "dropEnum", type: namedEnum(type, "dropEnum") }, options?.ifExists);
}
