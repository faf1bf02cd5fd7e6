// Reads the files in cases/, whose SQL works on the tables and rows of e2e/conformance. A case is written like this:
//
//   # sqlite mysql: what it shows          the dialects in which the SQL means the same
//   SELECT name FROM employee LIMIT 1      one statement or several, of which the last gives the rows
//   rows: [["mara"]]                       in order, where the last statement has ORDER BY
//   notes: ungrouped column                the features of the `differs` notes of fromSql, where there are any
//   not on: sqlite mariadb                 the databases that cannot run it, and say so
import { readdirSync, readFileSync } from "node:fs";
import type { DatabaseName } from "../../src/databases/all.js";

export interface SqlCase {
  readonly title: string;
  readonly from: DatabaseName;
  readonly sql: string;
  readonly rows: unknown[][];
  readonly notes: string[];
  readonly notOn: string[];
}

const folder = new URL("cases/", import.meta.url);

function casesIn(file: string): SqlCase[] {
  const blocks = readFileSync(new URL(file, folder), "utf8").split(/^# /m).slice(1);
  return blocks.flatMap((block) => {
    const [, dialects, title, sql] = /^([a-z ]+): (.+)\n([^]+?)\nrows: /.exec(block) ?? [];
    if (!sql) throw new Error(`A case in ${file} lacks its dialects, its SQL or its rows: ${block}`);
    const field = (name: string) => new RegExp(`^${name}: (.+)$`, "m").exec(block)?.[1];
    return dialects!.split(" ").map((from) => ({
      title: `${file.replace(".txt", "")}, from ${from}: ${title}`,
      from: from as DatabaseName,
      sql,
      rows: JSON.parse(field("rows")!),
      notes: field("notes")?.split(", ") ?? [],
      notOn: field("not on")?.split(" ") ?? [],
    }));
  });
}

export const SQL_CASES: readonly SqlCase[] = readdirSync(folder).flatMap(casesIn);
