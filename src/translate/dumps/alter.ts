// A dump adds keys, defaults and numbering by ALTER TABLE. Here they join the description, which is created once.
import type { ColumnDescription, TableDescription } from "../../schema/description.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { addColumn, addConstraint, addIndex, defaultSql, typeOf } from "../definitions/describe.js";
import type { Translation } from "../translation.js";
import { DumpError } from "./dump.js";

/** A table while its script is being read. */
export interface DumpTable {
  description: TableDescription;
  readonly isOptional: boolean;
  /** The table that its rows go to, where it is a partition. */
  partitionOf: DumpTable | null;
  hasRows: boolean;
  firstKey: bigint | null;
  lastKey: bigint | null;
  /** The sequence that numbers it, without its schema. */
  sequence: string | null;
}

const SEQUENCE = /(?:\bnextval\(+'|\bSEQUENCE\s+NAME\s+)((?:"[^"]*"|[^'"\s)])+)/i;

/** The last part of a name such as `public."a b"`. */
export function bareName(written: string): string {
  return /"([^"]*)"$/.exec(written)?.[1] ?? written.slice(written.lastIndexOf(".") + 1).toLowerCase();
}

/** Notes the sequence and the first number that a column's definition, or a part of one, names. */
export function noteNumbering(table: DumpTable, sql: string, identity: Syntax.Identity | null): void {
  const sequence = SEQUENCE.exec(sql)?.[1];
  if (sequence) table.sequence ??= bareName(sequence);
  if (identity?.startWith) table.firstKey = BigInt(identity.startWith);
}

/** MySQL's table option, which gives the next number. */
export function nextKeyIn({ name, value }: Syntax.Option): bigint | null {
  return name === "AUTO_INCREMENT" && /^\d+$/.test(value ?? "") ? BigInt(value!) : null;
}

const same = (a: string | null, b: string): boolean => a?.toLowerCase() === b.toLowerCase();

function remove<Item>(items: Item[], isUnwanted: (item: Item) => boolean): void {
  items.splice(0, Infinity, ...items.filter((item) => !isUnwanted(item)));
}

function dropNamed(table: TableDescription, name: string | null): void {
  if (name === null || same(table.primaryKeyName, name)) table.primaryKey.length = 0;
  for (const parts of name === null ? [] : [table.foreignKeys, table.uniques, table.checks, table.indexes])
    remove<{ readonly name: string | null }>(parts, (part) => same(part.name, name!));
}

export function alter(table: DumpTable, action: Syntax.AlterAction, source: Translation): void {
  const { description } = table;
  const { columns } = description;
  const placeOf = (name: Syntax.Name): number => {
    const exact = columns.findIndex((column) => column.name === source.spell(name));
    const place = exact === -1 ? columns.findIndex((column) => same(column.name, name.text)) : exact;
    if (place === -1) throw new DumpError(`changes the column "${name.text}", which its table lacks`, action);
    return place;
  };
  const change = (name: Syntax.Name, changes: Partial<ColumnDescription>): void => {
    const place = placeOf(name);
    columns[place] = { ...columns[place]!, ...changes };
  };
  const refusal = (): DumpError =>
    new DumpError("renames or drops a part of a table, which only a script for this database can do", action);

  switch (action.kind) {
    case "addColumn":
      if (action.ifNotExists && columns.some(({ name }) => same(name, action.column.name.text))) return;
      noteNumbering(table, source.textOf(action), action.column.identity);
      return addColumn(description, action.column, source);
    case "modifyColumn": {
      if (!same(action.name.text, action.column.name.text)) throw refusal();
      const place = placeOf(action.name);
      addColumn(description, action.column, source);
      const [old, next] = [columns[place]!, columns.pop()!];
      // Only MySQL's MODIFY resets what it leaves out.
      const { serverDefault, numbering } = /^ALTER\b/i.test(source.textOf(action)) ? old : next;
      columns[place] = { ...next, name: old.name, serverDefault, numbering };
      return;
    }
    case "setType": {
      if (action.using && table.hasRows) throw new DumpError("converts rows that the script has inserted", action);
      const [reading, declaredType] = typeOf(action.type, source);
      return change(action.name, { ...reading, declaredType });
    }
    case "setDefault": {
      const serverDefault = defaultSql(action.value, source);
      if (!SEQUENCE.test(serverDefault ?? "")) return change(action.name, { serverDefault });
      noteNumbering(table, serverDefault!, null);
      return change(action.name, { serverDefault: null, numbering: "plain" });
    }
    case "setNullable":
      return change(action.name, { nullable: action.nullable });
    case "setIdentity":
      noteNumbering(table, source.textOf(action), action.identity);
      return change(action.name, { numbering: action.identity && "identity" });
    case "addConstraint":
      return addConstraint(description, action.constraint, source);
    case "addIndex":
      return addIndex(description, action.index, source);
    case "dropConstraint":
    case "dropIndex":
      return dropNamed(description, action.name?.text ?? null);
    case "setOption": {
      const next = nextKeyIn(action.option);
      if (next === null) return;
      table.lastKey = next - 1n;
      if (!table.hasRows) table.firstKey = next;
      return;
    }
    case "opaque":
      return;
    default:
      throw refusal();
  }
}
