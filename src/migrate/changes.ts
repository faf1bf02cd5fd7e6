// A comparison as a list of changes, and back.
import { inTable, portableType } from "../compiler/render/definitions/column-definitions.js";
import { GENERIC } from "../compiler/generic.js";
import { ArgumentError } from "../sql/errors.js";
import { holdsAll, typeLabel } from "./conversions.js";
import type { Aspect, ColumnPair, Comparison, KeptColumn, Part, PartPair, TablePair } from "./model.js";
import { isKept, isRenamed, isView, keyOf } from "./model.js";
import { renderSql } from "./script/writer.js";

export type ChangeKind =
  | `${"add" | "drop" | "rename"}${"Table" | "Column"}`
  | `${"add" | "drop"}${"Constraint" | "Index" | "View"}`
  | "alterColumn"
  | "replaceView"
  | "alterFullText";

/** One difference between a database and a schema. */
export interface SchemaChange {
  readonly kind: ChangeKind;
  /** The table or view, by its new name. It is `schema.name` outside the connection's schema. */
  readonly table: string;
  /** The column by its new name, for a change to one. */
  readonly column: string | null;
  /** Such as "Add the column user.email". */
  readonly description: string;
  /** Whether it removes values, or narrows a type so that some may not fit. */
  readonly losesData: boolean;
}

/** A change, and the pair that it is about. */
export interface Difference {
  readonly change: SchemaChange;
  readonly subject: TablePair | ColumnPair | PartPair;
}

/** Whether the new type may be unable to hold an old value. */
export function isNarrowed({ before, after, changed }: KeptColumn): boolean {
  if (!changed.includes("type") || before.described.generatedAs) return false;
  const type = portableType(after);
  // Two spellings of one type differ in something that only their database knows.
  return !holdsAll(before.type, type) || (type.key === before.type.key && type.members === null);
}

function describeAspect(aspect: Aspect, { before, after }: KeptColumn): string {
  const { described } = before;
  switch (aspect) {
    case "type": {
      const spelt = Object.values(after.declaredAs?.spellings ?? {})[0];
      const [from, to] = [typeLabel(before.type, described.declaredType), typeLabel(portableType(after), "its own")];
      return from === to
        ? `its type from ${described.declaredType} to ${spelt ?? to}`
        : `its type from ${from} to ${to}`;
    }
    case "nullable":
      return after.nullable ? "allow NULL" : "forbid NULL";
    case "default":
      return !after.serverDefault ? "no default" : described.serverDefault === null ? "a default" : "another default";
    case "numbering":
      return after.identity || after === after.table.autoIncrement ? "numbered by the database" : "not numbered";
    case "generation":
      return !after.generatedAs ? "not generated" : described.generatedAs ? "generated in another way" : "generated";
    case "collation":
      return "its collation";
    case "touching":
      return described.onUpdate === null ? "set by each UPDATE" : "not set by UPDATE";
  }
}

function describePart(
  { type, name, isNamedByDatabase, columns, target, constraint, table }: Part,
  key: string,
): string {
  const label = name === null || isNamedByDatabase ? "" : ` ${name}`;
  const listed = `${key} (${[...new Set(columns)].join(", ")})`;
  if (type === "foreignKey")
    return `foreign key${label} from ${listed} to ${target!.table} (${target!.columns.join(", ")})`;
  if (constraint?.kind !== "check")
    return `${{ primaryKey: "primary key", unique: "unique constraint", index: "index" }[type as "index"]}${label} on ${listed}`;
  const condition = (): string =>
    renderSql(GENERIC, (c) => inTable(table, c, () => c.condition(constraint.condition))).sql;
  return `check${label || ` (${condition().replace(/\s+/g, " ")})`} on ${key}`;
}

/** Renames come first. */
export function differencesIn({ tables, schema }: Comparison): Difference[] {
  const found: Difference[] = [];
  for (const table of tables) {
    const { key } = table;
    const add = (subject: Difference["subject"], kind: ChangeKind, description: string, losesData = false): void => {
      const column = "changed" in subject ? subject.name : null;
      found.push({ subject, change: Object.freeze({ kind, table: key, column, description, losesData }) });
    };
    const noun = isView(table) ? "View" : "Table";
    if (!table.before) add(table, `add${noun}`, `Add the ${noun.toLowerCase()} ${key}`);
    if (!table.after) add(table, `drop${noun}`, `Drop the ${noun.toLowerCase()} ${key}`, noun === "Table");
    if (table.hasNewQuery) add(table, "replaceView", `Change the view ${key}`);
    if (table.isRenamed)
      add(table, "renameTable", `Rename the table ${keyOf(table.before!.described, schema)} to ${key}`);
    const addParts = (side: keyof PartPair, verb: "Add" | "Drop"): void => {
      for (const pair of table.parts.filter((each) => each[side] && !isKept(each))) {
        const kind = `${verb.toLowerCase()}${pair[side]!.type === "index" ? "Index" : "Constraint"}` as ChangeKind;
        add(pair, kind, `${verb} the ${describePart(pair[side]!, key)}`);
      }
    };
    addParts("before", "Drop");
    for (const column of table.columns) {
      const { name, before, changed } = column;
      if (!before) add(column, "addColumn", `Add the column ${key}.${name}`);
      else if (!isKept(column))
        add(column, "dropColumn", `Drop the column ${key}.${name}`, !before.described.generatedAs);
      if (isRenamed(column))
        add(column, "renameColumn", `Rename the column ${key}.${before!.described.name} to ${name}`);
      if (!isKept(column) || changed.length === 0) continue;
      const isOverwritten = changed.includes("generation") && column.before.described.generatedAs === null;
      const aspects = changed.map((aspect) => describeAspect(aspect, column)).join(", ");
      add(column, "alterColumn", `Change the column ${key}.${name}: ${aspects}`, isOverwritten || isNarrowed(column));
    }
    addParts("after", "Add");
    const searched = table.after?.fullText.map(({ name }) => name).join(", ");
    if (table.hasNewSearch)
      add(
        table,
        "alterFullText",
        searched ? `Index ${key} (${searched}) for search` : `Drop the search index of ${key}`,
      );
  }
  const rank = ({ change }: Difference): number => ["renameColumn", "renameTable"].indexOf(change.kind);
  return found.toSorted((a, b) => rank(b) - rank(a));
}

/** The comparison in which only these differences are left. */
export function withOnly(comparison: Comparison, chosen: readonly Difference[]): Comparison {
  const omitted = differencesIn(comparison).filter(
    ({ subject, change }) => !chosen.some((each) => each.subject === subject && each.change.kind === change.kind),
  );
  const omission = (subject: object, kind: RegExp): Difference | undefined =>
    omitted.find((each) => each.subject === subject && kind.test(each.change.kind));
  const needs = (needed: Difference, dependent: Difference): ArgumentError =>
    new ArgumentError(`"${dependent.change.description}" cannot be made without "${needed.change.description}".`);
  for (const left of omitted) {
    const { kind, table, column } = left.change;
    const dependent = chosen.find(({ change, subject }) => {
      if (kind.startsWith("rename")) return !change.kind.startsWith("rename");
      const part = "key" in subject || "changed" in subject ? null : subject.after;
      if (kind === "addTable") return part?.target?.table === table;
      if (kind === "addColumn") return change.table === table && part?.columns.includes(column!);
      const stale = kind === "dropIndex" || kind === "dropConstraint" ? (left.subject as PartPair).before! : null;
      const isMoved = change.kind === "dropColumn" || (change.kind === "renameColumn" && stale?.type !== "check");
      return change.table === table && isMoved && stale?.columns.includes(change.column!);
    });
    if (dependent) throw needs(left, dependent);
  }

  const columnOf = (column: ColumnPair): ColumnPair[] => {
    if (omission(column, /^add/)) return [];
    const name = omission(column, /^rename/) ? column.before!.described.name : column.name;
    if (!omission(column, /./)) return [column];
    return [{ ...column, name, after: { ...column.before!.definition, name }, changed: [] }];
  };
  const partOf = (part: PartPair): PartPair[] =>
    !omission(part, /./) ? [part] : part.before ? [{ before: part.before, after: part.before }] : [];
  const tables = comparison.tables.flatMap((table): TablePair[] => {
    if (omission(table, /^add/)) return [];
    if (omission(table, /^(drop|replace)/)) return [{ ...table, after: table.before!.node, hasNewQuery: false }];
    const keepsName = omission(table, /^rename/) !== undefined;
    const keepsSearch = omission(table, /FullText/) !== undefined;
    const after = keepsName ? { ...table.after!, name: table.before!.described.name } : table.after;
    return [
      {
        ...table,
        after,
        isRenamed: table.isRenamed && !keepsName,
        hasNewSearch: table.hasNewSearch && !keepsSearch,
        columns: table.columns.flatMap(columnOf),
        parts: table.parts.flatMap(partOf),
      },
    ];
  });
  return { ...comparison, tables };
}
