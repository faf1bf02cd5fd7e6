import type { AlterAction, AlterActionFields, AlterTable, Drop, Option, Truncate } from "../../tree/index.js";
import type { Cursor } from "../cursor.js";
import { expression, expressionAfter, valueExpression } from "../expressions/operators.js";
import { words } from "../grammar.js";
import { collationName, columnName, name, qualifiedName, tableName } from "../names.js";
import { atNextStatement } from "../opaque.js";
import { dataType } from "../types.js";
import { columnDefinition, identityClause } from "./columns.js";
import { atConstraint, constraint, constraintName } from "./constraints.js";
import { atInlineIndex, inlineIndex } from "./indexes.js";
import { flag, ifExists, ifNotExists, option } from "./options.js";

const VERBS = words("ADD DROP ALTER MODIFY CHANGE RENAME");
/** The first words of actions for which there are no nodes. */
const OTHER_VERBS =
  words(`SET RESET ENABLE DISABLE ATTACH DETACH INHERIT NO OF NOT REPLICA FORCE CONVERT ORDER DISCARD IMPORT
  PARTITION REMOVE COALESCE REORGANIZE EXCHANGE ANALYZE OPTIMIZE REBUILD REPAIR TRUNCATE SWITCH MOVE SHRINK SPLIT MERGE READ`);
const OTHER_PARTS = words("PARTITION SUBPARTITION SYSTEM SUPPLEMENTAL UNUSED");

/** Reads from after ALTER TABLE. */
export function alterTable(p: Cursor, start: number): AlterTable {
  const isOptional = ifExists(p);
  if (p.has("only")) p.accept("ONLY");
  const table = tableName(p);
  const checkStart = p.start;
  const unchecked = p.acceptAll("WITH", "NOCHECK") ? flag(p, "NOT VALID", checkStart) : null;
  p.acceptAll("WITH", "CHECK");
  const actions: AlterAction[] = [];
  let verb = "";
  do {
    const actionStart = p.start;
    // SQL Server writes ADD and DROP once for a whole list.
    const repeats = verb !== "" && !VERBS.has(p.key) && p.has("go");
    if (!repeats) verb = VERBS.has(p.key) ? p.takeKey() : "";
    const previous = repeats ? actions.at(-1) : undefined;
    const read = (): AlterAction => {
      const itemStart = p.previousKey === verb ? actionStart : p.start;
      return { ...(action(p, verb, previous, unchecked) ?? skipAction(p, actionStart)), start: itemStart, end: p.end };
    };
    if (verb === "DROP" && p.at("COLUMN") && p.peek() === "(") p.advance();
    for (const each of verb !== "" && p.at("(") ? p.bracketedList(read) : [read()]) actions.push(each);
    // Oracle writes no commas between its clauses.
  } while (p.accept(",") || (p.has("slash") && VERBS.has(p.key)) || (verb === "" && atOption(p)));
  return { kind: "alterTable", table, ifExists: isOptional, actions, start, end: p.end };
}

function atOption(p: Cursor): boolean {
  return p.has("prefixIndexes") && p.atKind("word");
}

function skipAction(p: Cursor, start: number): AlterActionFields {
  do p.skip();
  while (!p.at(",") && !p.at(")") && !p.atStatementEnd() && !atNextStatement(p));
  return { kind: "opaque", text: p.since(start) };
}

/** Null for an action that has no node. */
function action(
  p: Cursor,
  verb: string,
  previous: AlterAction | undefined,
  unchecked: Option | null,
): AlterActionFields | null {
  if (
    verb !== "" &&
    OTHER_PARTS.has(p.key) &&
    !p.has("freeTypeNames") &&
    (!p.at("SYSTEM") || p.peek() === "VERSIONING")
  )
    return null;
  switch (verb) {
    case "ADD":
      return add(p, unchecked);
    case "DROP":
      return dropPart(p, previous?.kind === "dropConstraint");
    case "RENAME":
      return rename(p);
    case "ALTER":
      return alterColumn(p);
    case "MODIFY":
    case "CHANGE": {
      if (atConstraint(p)) return null;
      p.accept("COLUMN");
      const old = columnName(p);
      return { kind: "modifyColumn", name: old, column: columnDefinition(p, verb === "CHANGE" ? columnName(p) : old) };
    }
  }
  const options: Option[] = [];
  const isSwitch = (p.at("ENABLE") || p.at("DISABLE")) && p.peek() !== "KEYS";
  if (!isSwitch && option(p, options)) return { kind: "setOption", option: options[0]! };
  return OTHER_VERBS.has(p.key) ? null : p.expected("ADD, DROP, ALTER or RENAME");
}

function add(p: Cursor, unchecked: Option | null): AlterActionFields {
  const { start } = p;
  if (atInlineIndex(p)) return { kind: "addIndex", index: inlineIndex(p) };
  if (!atConstraint(p) && !p.at("DEFAULT")) {
    p.accept("COLUMN");
    return { kind: "addColumn", ifNotExists: ifNotExists(p), column: columnDefinition(p) };
  }
  const label = constraintName(p);
  if (p.accept("DEFAULT")) {
    const value = valueExpression(p);
    p.expect("FOR");
    const column = columnName(p);
    p.acceptAll("WITH", "VALUES");
    return { kind: "setDefault", name: column, value, constraint: label };
  }
  const added = constraint(p, label, start, null);
  return {
    kind: "addConstraint",
    constraint: unchecked ? { ...added, options: [...added.options, unchecked] } : added,
  };
}

function cascades(p: Cursor): boolean {
  const cascade = p.acceptOne("CASCADE", "RESTRICT") === "CASCADE";
  if (cascade) p.accept("CONSTRAINTS");
  return cascade;
}

function dropPart(p: Cursor, followsConstraint: boolean): AlterActionFields | null {
  if (p.acceptAll("PRIMARY", "KEY")) {
    return { kind: "dropConstraint", name: null, of: "primaryKey", ifExists: false, cascade: cascades(p) };
  }
  if (p.at("UNIQUE") || (p.at("PERIOD") && p.peek() === "FOR")) return null;
  if (p.has("inlineIndexes") && p.acceptOne("INDEX", "KEY"))
    return { kind: "dropIndex", ifExists: ifExists(p), name: name(p) };
  const of = p.acceptAll("FOREIGN", "KEY") ? "foreignKey" : p.accept("CHECK") ? "check" : null;
  if (of || p.accept("CONSTRAINT") || (followsConstraint && !p.at("COLUMN"))) {
    return {
      kind: "dropConstraint",
      of,
      ifExists: ifExists(p),
      name: name(p, "a constraint's name"),
      cascade: cascades(p),
    };
  }
  p.accept("COLUMN");
  return { kind: "dropColumn", ifExists: ifExists(p), name: columnName(p), cascade: cascades(p) };
}

function rename(p: Cursor): AlterActionFields {
  const isIndex = p.has("inlineIndexes") && p.acceptOne("INDEX", "KEY");
  const kind = isIndex ? "renameIndex" : p.accept("CONSTRAINT") ? "renameConstraint" : "renameColumn";
  if (kind === "renameColumn" && !p.accept("COLUMN") && (p.acceptOne("TO", "AS") || p.peek() !== "TO")) {
    return { kind: "renameTable", to: tableName(p) };
  }
  const old = name(p);
  p.expect("TO");
  return { kind, name: old, to: name(p) };
}

function alterColumn(p: Cursor): AlterActionFields | null {
  if (p.at("CONSTRAINT") || p.at("CHECK") || (p.at("INDEX") && p.has("inlineIndexes"))) return null;
  p.accept("COLUMN");
  const column = columnName(p);
  if (p.acceptAll("SET", "DATA", "TYPE") || p.accept("TYPE")) {
    const type = dataType(p);
    const collation = p.accept("COLLATE") ? collationName(p) : null;
    return { kind: "setType", name: column, type, collation, using: expressionAfter(p, "USING") };
  }
  if (p.acceptAll("SET", "DEFAULT"))
    return { kind: "setDefault", name: column, value: expression(p), constraint: null };
  if (p.acceptAll("DROP", "DEFAULT")) return { kind: "setDefault", name: column, value: null, constraint: null };
  if (p.acceptAll("SET", "NOT", "NULL")) return { kind: "setNullable", name: column, nullable: false };
  if (p.acceptAll("DROP", "NOT", "NULL")) return { kind: "setNullable", name: column, nullable: true };
  if (p.at("ADD") && p.peek() === "GENERATED" && p.accept("ADD")) {
    return { kind: "setIdentity", name: column, identity: identityClause(p) };
  }
  if (p.acceptAll("DROP", "IDENTITY")) {
    ifExists(p);
    return { kind: "setIdentity", name: column, identity: null };
  }
  if (["SET", "RESET", "RESTART", "ADD", "DROP"].includes(p.key)) return null;
  return { kind: "modifyColumn", name: column, column: columnDefinition(p, column) };
}

/** Reads from after RENAME TABLE. Null where it renames several. */
export function renameTable(p: Cursor, start: number): AlterTable | null {
  const table = tableName(p);
  const actionStart = p.start;
  p.expect("TO");
  const renaming: AlterAction = { kind: "renameTable", to: tableName(p), start: actionStart, end: p.end };
  return p.at(",") ? null : { kind: "alterTable", table, ifExists: false, actions: [renaming], start, end: p.end };
}

/** Null for a kind of object that has no node. */
export function drop(p: Cursor): Drop | null {
  const { start } = p.take();
  p.accept("TEMPORARY");
  const object = p.acceptAll("MATERIALIZED", "VIEW")
    ? "MATERIALIZED VIEW"
    : p.acceptOne("TABLE", "VIEW", "INDEX", "TYPE", "DOMAIN");
  if (!object) return null;
  p.accept("CONCURRENTLY");
  const isOptional = ifExists(p);
  const names = p.list(qualifiedName);
  const table = object === "INDEX" && p.accept("ON") ? tableName(p) : null;
  while (table && option(p, []));
  const cascade = cascades(p);
  p.acceptOne("PURGE", "FORCE");
  return { kind: "drop", object, names, table, ifExists: isOptional, cascade, start, end: p.end };
}

export function truncate(p: Cursor): Truncate {
  const { start } = p.take();
  p.accept("TABLE");
  if (p.has("only")) p.accept("ONLY");
  const tables = p.list(tableName);
  const restartIdentity = p.acceptAll("RESTART", "IDENTITY");
  if (!p.acceptAll("CONTINUE", "IDENTITY") && !p.acceptAll("DROP", "STORAGE")) p.acceptAll("REUSE", "STORAGE");
  return { kind: "truncate", tables, restartIdentity, cascade: cascades(p), start, end: p.end };
}
