import { generateFunction } from "../../engine/results/generate.js";

type Columns = Record<string, unknown>;

/** Moves all of a class's columns between an object and a row. */
export interface ColumnAccess {
  /** The row's first cell is `cells[start]`. */
  readonly fill: (object: Columns, cells: readonly unknown[], start: number) => void;
  /** Makes every column undefined. */
  readonly clear: (object: Columns) => void;
  readonly row: (object: Columns) => unknown[];
}

export function loopingAccess(keys: readonly string[]): ColumnAccess {
  return {
    fill: (object, cells, start) => keys.forEach((key, index) => (object[key] = cells[start + index])),
    clear: (object) => keys.forEach((key) => (object[key] = undefined)),
    row: (object) => keys.map((key) => object[key]),
  };
}

/** Code that names each column is several times faster than a loop over the keys. */
export function columnAccess(keys: readonly string[]): ColumnAccess {
  const columns = keys.map((key) => `object[${JSON.stringify(key)}]`);
  const make = generateFunction<() => ColumnAccess>(
    [],
    `"use strict";
    return {
      fill(object, cells, start) { ${columns.map((column, index) => `${column} = cells[start + ${index}];`).join("")} },
      clear(object) { ${columns.map((column) => `${column} = undefined;`).join("")} },
      row: (object) => [${columns.join()}],
    };`,
  );
  return make ? make() : loopingAccess(keys);
}
