// A statement's rows cannot refer to one another, so a table that refers to itself is filled one level at a time.
import type { Part } from "../../../migrate/model.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";
import { writeCheck } from "./checks.js";

/** A script has no loops, so it has a statement for each level that it allows. */
const LEVELS = 16;
const TABLE = "aludel_levels";

/** `head` inserts the rows of `query`, whose columns have their new names. `keys` lead from the table to itself. */
export function insertByLevel(
  head: string,
  query: string,
  keys: readonly Part[],
  table: string,
  script: ScriptWriter,
): void {
  const { quote } = script;
  const refersTo = ({ columns, target }: Part): string =>
    columns.map((name, place) => `child.${quote(name)} = parent.${quote(target!.columns[place]!)}`).join(" AND ");
  const steps = keys.map(
    (key) =>
      `SELECT child.aludel_row, reached.level + 1 FROM reached JOIN numbered AS parent USING (aludel_row) JOIN numbered AS child ON ${refersTo(key)} WHERE reached.level < ${LEVELS}`,
  );
  script.add(
    `CREATE TEMPORARY TABLE ${TABLE} AS
WITH RECURSIVE numbered AS MATERIALIZED (SELECT *, row_number() OVER () AS aludel_row FROM (${query})),
reached (aludel_row, level) AS (SELECT aludel_row, 0 FROM numbered UNION (${steps.join(" UNION ")}))
SELECT * FROM numbered JOIN (SELECT aludel_row, max(level) AS aludel_level FROM reached GROUP BY 1) USING (aludel_row)`,
    "DuckDB takes a row only after the one that it refers to.",
  );
  const problem = `${table} has rows that refer to one another in a circle or over more than ${LEVELS} levels`;
  writeCheck(`temp.${TABLE}`, `aludel_level = ${LEVELS}`, problem, script);
  for (let level = 0; level < LEVELS; level++)
    script.add(`${head} SELECT * EXCLUDE (aludel_row, aludel_level) FROM temp.${TABLE} WHERE aludel_level = ${level}`);
  script.add(`DROP TABLE temp.${TABLE}`);
}
