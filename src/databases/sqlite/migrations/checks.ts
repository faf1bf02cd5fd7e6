// The sqlite3 shell goes on after an error, and would commit a script that has half failed. So each check that passes
// leaves a row in a temporary table, and the last statement before COMMIT rolls back unless all the rows are there.
import type { ScriptWriter } from "../../../migrate/script/writer.js";

const TABLE = "temp.aludel_checks";
const INCOMPLETE = "a statement of this migration has failed";

export class Checks {
  private readonly problems: string[] = [];
  private readonly start: number;

  constructor(private readonly script: ScriptWriter) {
    this.start = script.steps.length;
  }

  /** `condition` is SQL that must be true. */
  add(condition: string, problem: string): void {
    const number = this.problems.push(problem);
    const sql = `INSERT INTO ${TABLE} (check_${number}) SELECT ${condition}`;
    this.script.add(sql, `Stops if ${problem}.`, problem);
  }

  finish(): void {
    const { script, problems } = this;
    if (problems.length === 0) return;
    const column = (name: string, problem: string): string =>
      `  ${name} CONSTRAINT ${script.quote(problem)} CHECK (${name})`;
    const columns = [
      ...problems.map((problem, place) => column(`check_${place + 1}`, problem)),
      column("complete", INCOMPLETE),
    ];
    const sql = `CREATE TABLE ${TABLE} (\n${columns.join(",\n")}\n)`;
    script.steps.splice(this.start, 0, { sql, comment: "Each check that passes leaves a row here.", problem: null });
    script.add(
      `INSERT OR ROLLBACK INTO ${TABLE} (complete) SELECT count(*) = ${problems.length} FROM ${TABLE}`,
      "Undoes everything unless every check has passed, for a client that goes on after an error.",
    );
    script.add(`DROP TABLE IF EXISTS ${TABLE}`);
  }
}
