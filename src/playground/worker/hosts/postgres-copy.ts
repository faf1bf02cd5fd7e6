// From the stored SQLite file into PostgreSQL, which is stricter: one odd table must not keep the others out.
import { copyDatabase } from "../../../files/index.js";
import type { Engine } from "../../../index.js";

/** Copies every table and view, and gives a warning for each thing that PostgreSQL would not take as it is declared. */
export function copyTables(source: Engine, target: Engine): Promise<string[]> {
  return source.connect((from) => target.begin((to) => copyDatabase(from, to, { isLenient: true })));
}
