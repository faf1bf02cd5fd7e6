// The steps that every database takes alike.
import { columnType, portableType } from "../../compiler/render/definitions/column-definitions.js";
import { creationPlan } from "../../compiler/schema-plan.js";
import type { ColumnDefinition, TableNode } from "../../sql/nodes/index.js";
import { rawNode } from "../../sql/nodes/query-nodes.js";
import { sortByDependency } from "../../sql/schema/foreign-keys.js";
import { storedType } from "../../sql/types/sql-type.js";
import { isNarrowed } from "../changes.js";
import { canConvert, familyOf, typeLabel } from "../conversions.js";
import type { Comparison, KeptColumn, KeptTable, Part, TablePair } from "../model.js";
import { isKept, isRenamed, isView } from "../model.js";
import type { Conversion } from "../rules.js";
import { keptTables } from "./dependents.js";
import type { ScriptWriter } from "./writer.js";

/** Something that no row of a table may be, before anything is changed. */
export interface Precondition {
  readonly table: TableNode;
  readonly forbidden: string;
  readonly problem: string;
}

export function conversionOf({ before, after }: KeptColumn, name: string, script: ScriptWriter): Conversion {
  const { described, definition } = before;
  return {
    value: script.quote(name),
    from: storedType(before.type),
    to: storedType(portableType(after)),
    get fromSql() {
      return script.isOwn ? described.declaredType : script.peek((c) => columnType(definition, c));
    },
    toSql: script.peek((c) => columnType(after, c)),
  };
}

/** The condition for text that is too long, or no member of an enum. */
export function unfitText(value: string, { to }: Conversion, length: string, script: ScriptWriter): string | null {
  if (to.members) return `${value} NOT IN (${to.members.map(script.literal).join(", ")})`;
  return to.size === null ? null : `${length}(${value}) > ${to.size}`;
}

/** Any value that two casts do not bring back. */
export function unfitByCasts(conversion: Conversion, length: string, script: ScriptWriter): string | null {
  const { value, from, to, fromSql, toSql } = conversion;
  if (familyOf(to) === "text" && familyOf(from) === "text") return unfitText(value, conversion, length, script);
  return [from, to].some((type) => type.name === "text" || familyOf(type) === "json")
    ? null
    : `CAST(CAST(${value} AS ${toSql}) AS ${fromSql}) <> ${value}`;
}

export function isFilled(column: ColumnDefinition): boolean {
  const { nullable, serverDefault, generatedAs, identity, table } = column;
  return (
    nullable || serverDefault !== null || generatedAs !== null || identity !== null || column === table.autoIncrement
  );
}

/** In the old names. `unfit` gives the condition for a value that a new type would not keep, or null where it keeps all. */
export function preconditions(
  comparison: Comparison,
  unfit: (conversion: Conversion, script: ScriptWriter) => string | null,
  checksNulls: boolean,
  script: ScriptWriter,
): Precondition[] {
  const found: Precondition[] = [];
  for (const { key, before: stored, columns } of keptTables(comparison)) {
    for (const column of columns) {
      const add = (forbidden: string | null, problem: string): void => {
        if (forbidden) found.push({ table: stored.node, forbidden, problem: `${key}.${column.name} ${problem}` });
      };
      if (!isKept(column)) {
        if (checksNulls && column.after && !isFilled(column.after))
          add("1 = 1", "is NOT NULL without a default and its table has rows");
        continue;
      }
      if (column.after.generatedAs) continue;
      const conversion = conversionOf(column, column.before.described.name, script);
      const { value, from, to } = conversion;
      if (checksNulls && column.changed.includes("nullable") && !column.after.nullable)
        add(`${value} IS NULL`, "is to be NOT NULL and holds NULL");
      if (!column.changed.includes("type")) continue;
      const label = typeLabel(to, conversion.toSql);
      if (!canConvert(from, to)) add(`${value} IS NOT NULL`, `holds values that have no meaning as ${label}`);
      else if (isNarrowed(column) || from.name !== to.name || column.changed.includes("generation")) {
        const condition = unfit(conversion, script);
        add(condition && `${value} IS NOT NULL AND (${condition})`, `holds a value that ${label} would not keep`);
      }
    }
  }
  return found;
}

/** A name is given only once whatever had it has another. */
function inFreeOrder<Item>(items: readonly Item[], from: (item: Item) => string, to: (item: Item) => string): Item[] {
  const left = new Set(items);
  const ordered: Item[] = [];
  while (left.size > 0) {
    const isFree = (item: Item): boolean =>
      ![...left].some((other) => other !== item && from(other).toLowerCase() === to(item).toLowerCase());
    const next = [...left].find(isFree) ?? [...left][0]!;
    ordered.push(next);
    left.delete(next);
  }
  return ordered;
}

export function writeRenames(tables: readonly KeptTable[], script: ScriptWriter): void {
  const renamed = tables.filter((table) => table.isRenamed);
  for (const { before, after } of inFreeOrder(
    renamed,
    ({ before }) => before.node.name,
    ({ after }) => after.name,
  ))
    script.alter(before.node, { kind: "renameTable", to: after.name });
  for (const { after, columns } of tables) {
    const names = columns.filter(isRenamed).map(({ before, name }) => ({ name: before!.described.name, to: name }));
    for (const each of inFreeOrder(
      names,
      ({ name }) => name,
      ({ to }) => to,
    ))
      script.alter(after, { kind: "renameColumn", ...each });
  }
}

/** Enum types are left to the database's own rules. */
export function writeCreation(tables: readonly TableNode[], script: ScriptWriter): void {
  for (const { node } of creationPlan(
    tables.map((table) => ({ node: table })),
    script.dialect,
  )) {
    if (node.kind === "text") script.add(node.parts.join(""));
    else if (node.kind === "ddl" && node.action.name !== "createEnum") script.ddl(node.action);
  }
}

export function addedTables({ tables }: Comparison): TableNode[] {
  const added = tables.filter((table) => !table.before && !isView(table));
  return sortByDependency(added.map(({ after }) => after!)).sorted;
}

export function writeViewDrops(views: readonly TablePair[], script: ScriptWriter): void {
  for (const { before, after, hasNewQuery } of views) {
    const materialized = before!.described.kind === "materialized view";
    const view = { query: null, variants: null, listColumns: false, materialized };
    const comment = after && !hasNewQuery ? "This view reads something that changes, and is made again below." : null;
    script.ddl({ name: "dropView", table: { ...before!.node, view } }, comment);
  }
}

/** The new views, and those that `dropped` took away for the time being. */
export function writeViews({ tables }: Comparison, dropped: readonly TablePair[], script: ScriptWriter): void {
  const again = dropped
    .filter(isKept)
    .map((pair) => ({ ...pair, after: pair.after.view ? pair.after : pair.before.node }));
  const added = tables.filter((table) => !table.before && isView(table));
  const views = [...again, ...added].map(({ after }) => after!);
  writeCreation(
    views.filter(({ view }) => view),
    script,
  );
  for (const { before } of again.filter((pair) => script.isOwn && pair.after.statements.length === 0)) {
    for (const sql of triggersOf(before)) script.add(sql);
  }
}

export function triggersOf({ facts, described }: KeptTable["before"]): readonly string[] {
  return facts.triggers.length > 0 ? facts.triggers : described.triggers.map(({ sql }) => sql);
}

export function writeIndex({ index, statement }: Part, script: ScriptWriter): void {
  if (index) script.ddl({ name: "createIndex", index });
  else if (statement !== null && script.isOwn) script.add(statement);
}

export function writeIndexDrop({ name, table }: Pick<Part, "name" | "table">, script: ScriptWriter): void {
  const index = { table, name: name!, expressions: [], unique: false, where: null, include: [], using: null };
  script.ddl({ name: "dropIndex", index });
}

/** What the dialect sends after CREATE TABLE for `fullText`, and for nothing else. */
export function writeSearchIndex(table: TableNode, script: ScriptWriter): void {
  const others = script.companions("afterCreate", { ...table, fullText: [] });
  for (const sql of script.companions("afterCreate", table)) if (!others.includes(sql)) script.add(sql);
}

/**
 * The column for a database that restates all of it. What has not changed stays as the database has it, because a
 * declaration may stand for several of its types and ways to number.
 */
export function restatedColumn(
  column: KeptColumn,
  type: string,
  isNumbered: boolean,
  script: ScriptWriter,
): ColumnDefinition {
  const { before, after, changed, name } = column;
  const keeps = (...aspects: (typeof changed)[number][]): boolean =>
    script.isOwn && !aspects.some((aspect) => changed.includes(aspect));
  const { generatedAs, declaredType, onUpdate } = before.described;
  const spellings = { [script.dialect.family]: keeps("type") ? declaredType : type };
  const isTakenOver = !after.generatedAs && generatedAs && keeps("generation");
  const restated = {
    ...after,
    name,
    declaredAs: { spellings, otherwise: null, unsigned: false },
    generatedAs: isTakenOver ? { expression: rawNode(generatedAs.sql), stored: generatedAs.stored } : after.generatedAs,
    identity: !isNumbered ? null : keeps("numbering") ? before.definition.identity : after.identity,
  };
  // A clock must have the precision of the type that is kept.
  if (keeps("default", "type", "touching") && familyOf(before.type) === "dateTime")
    Object.assign(restated, { serverDefault: before.definition.serverDefault, touchedOnUpdate: onUpdate !== null });
  if (isNumbered) restated.table = { ...after.table, autoIncrement: restated };
  return restated;
}

export function isNumbered({ before, after, changed }: KeptColumn): boolean {
  return changed.includes("numbering") ? after === after.table.autoIncrement : before.described.numbering !== null;
}
