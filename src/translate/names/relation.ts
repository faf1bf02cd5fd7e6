import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { Source } from "../../sql/builders/statements/source.js";
import type { Span } from "../../syntax/tree/index.js";
import type { AnyTable } from "./catalog.js";

/** An item of FROM, as names find it. */
export interface Relation {
  readonly at: Span;
  /** What the text calls it. */
  readonly name: string | null;
  /** Null for a row that is in no FROM, such as the one that an upsert tried to insert. */
  source: Source | null;
  readonly table: AnyTable | null;
  readonly columns: Column[];
  /** Whether it may have columns besides those that are listed. */
  readonly isOpen: boolean;
  /** The key under which such columns join the findings, where the source can be declared with them. */
  readonly guessedAs: string | null;
}

export interface Column {
  readonly name: string;
  readonly lowerName: string;
  /** Its key in the source's `.c`. */
  readonly key: string;
  readonly relation: Relation;
  /** What stands for it, where that is not the source's column. */
  value: Expression | null;
}

export function valueOf({ value, relation, key }: Column): Expression {
  return value ?? relation.source!.c[key]!;
}

export function newColumn(relation: Relation, name: string, key: string, value: Expression | null = null): Column {
  return { name, lowerName: name.toLowerCase(), key, relation, value };
}

interface Details extends Partial<Pick<Relation, "table" | "isOpen" | "guessedAs">> {
  /** What the text calls the source's columns, in their order. Any after these are hidden. */
  readonly names?: readonly (string | null)[];
}

export function relationOf(at: Span, name: string | null, source: Source, details: Details = {}): Relation {
  const { table = null, guessedAs = null, isOpen = guessedAs !== null, names } = details;
  const relation: Relation = { at, name, source, table, columns: [], isOpen, guessedAs };
  const { columns } = source.node;
  for (let position = 0; position < (names ?? columns).length; position += 1) {
    const column = columns[position];
    if (column && names?.[position] !== null)
      relation.columns.push(newColumn(relation, names?.[position] ?? column.name, column.key));
  }
  return relation;
}

/** A row whose columns are given by key, as those of `.c` are. */
export function rowRelation(at: Span, name: string | null, row: Readonly<Record<string, Expression>>): Relation {
  const relation: Relation = { at, name, source: null, table: null, columns: [], isOpen: false, guessedAs: null };
  for (const [key, value] of Object.entries(row))
    relation.columns.push(newColumn(relation, value.node.kind === "column" ? value.node.name : key, key, value));
  return relation;
}

/** The name that the source has in the SQL that Aludel writes, in lower case. */
export function writtenName({ source }: Relation): string | undefined {
  return source && "name" in source.node ? source.node.name?.toLowerCase() : undefined;
}
