import { isInteger, type SqlType } from "../sql/types/sql-type.js";
import type { ColumnDescription, TableDescription } from "./description.js";

export const portable = (column: ColumnDescription): SqlType => column.portableType ?? column.type;

/** A column of no known type goes by its values alone. */
export const isOpen = (column: ColumnDescription): boolean =>
  column.type.name === "custom" && portable(column).name === "text";

/** The two ends of a foreign key need one type elsewhere. */
export function alignKeys(tables: readonly TableDescription[]): void {
  const byName = new Map(tables.map((table) => [table.name, table]));
  for (let isChanged = true, round = 0; isChanged && round < tables.length; round++) {
    isChanged = false;
    for (const table of tables) {
      for (const { columns, targetTable, targetColumns } of table.foreignKeys) {
        for (const [position, name] of columns.entries()) {
          const ends = [
            [table, name],
            [byName.get(targetTable)!, targetColumns[position]!],
          ] as const;
          const places = ends.map(([owner, each]) => owner.columns.findIndex((column) => column.name === each));
          const [own, target] = ends.map(([owner], end) => owner.columns[places[end]!]);
          if (!own || !target || portable(own).name === portable(target).name) continue;
          const bothIntegers = isInteger(portable(own)) && isInteger(portable(target));
          if (!bothIntegers && !isOpen(own) && !isInteger(portable(own)) && !isInteger(portable(target))) continue;
          const end =
            bothIntegers && (portable(own).name === "bigInteger" || portable(target).name === "smallInteger") ? 1 : 0;
          ends[end][0].columns[places[end]!] =
            end === 1 ? { ...target, portableType: portable(own) } : { ...own, portableType: portable(target) };
          isChanged = true;
        }
      }
    }
  }
}
