import type { TableFacts } from "../../../migrate/model.js";
import type { ComparingRules, TableRenames } from "../../../migrate/rules.js";
import { codeOf, spelling, stringValue } from "../../../migrate/sql-text.js";
import { type Ask, groupRows, type TableDescription } from "../../../schema/description.js";
import { ownColumnType } from "../dialect/ddl.js";
import { mysql } from "../dialect/index.js";
import { MYSQL_LEXICAL_RULES } from "../lexical-rules.js";

const REWRITTEN_QUERY = 1003;

/** The constants and the comparisons of order, which the server keeps however it respells a query. */
function landmarksOf(sql: string): string {
  const found = codeOf(sql, MYSQL_LEXICAL_RULES).flatMap((token) => {
    if (token.kind === "string") return stringValue(token, MYSQL_LEXICAL_RULES);
    if (token.kind === "number") return String(Number(token.text));
    return ["<", "<=", ">", ">="].includes(token.text) ? token.text : [];
  });
  // It adds a 0 or a 1 of its own here and there, as in count(0).
  return JSON.stringify([...new Set(found)].filter((each) => each !== "0" && each !== "1").toSorted());
}

/** After EXPLAIN, a note has the query as the server understood it. https://dev.mysql.com/doc/refman/8.4/en/explain-extended.html */
export function normalFormBy(explain: string): ComparingRules["normalForm"] {
  return async (ask, query, isView) => {
    const plan = await ask(`${explain} ${query}`, []);
    const notes = await ask<[string, number, string]>("SHOW WARNINGS", []);
    const note = notes.find(([, code]) => Number(code) === REWRITTEN_QUERY)?.[2] ?? query;
    const form = spelling(note, MYSQL_LEXICAL_RULES, true);
    // The server reads a row that a key names, and writes its values in place of the condition.
    const hasReadRows = plan.some((row) =>
      row.some((cell) => /^(const|system)$|^Impossible|^no matching/i.test(String(cell))),
    );
    // MariaDB does not show a HAVING.
    return isView && (hasReadRows || form.includes("having 1")) ? form + landmarksOf(query) : form;
  };
}

async function facts(ask: Ask, tables: readonly TableRenames[]): Promise<Map<TableDescription, Partial<TableFacts>>> {
  const found = new Map<TableDescription, Partial<TableFacts>>();
  for (const schema of new Set(tables.map(({ described }) => described.schema))) {
    const keys = await ask<[string, string, string, string | null]>(
      `SELECT table_name, index_name, index_type, column_name FROM information_schema.statistics
       WHERE table_schema = coalesce(?, database()) ORDER BY index_name, seq_in_index`,
      [schema],
    );
    const columns = await ask<[string, string, string, string]>(
      `SELECT table_name, column_name, CAST(column_comment AS CHAR), extra FROM information_schema.columns
       WHERE table_schema = coalesce(?, database()) AND (column_comment <> '' OR extra LIKE '%INVISIBLE%')`,
      [schema],
    );
    for (const { described } of tables.filter((each) => each.described.schema === schema)) {
      const own = groupRows(
        keys.filter(([table]) => table === described.name),
        2,
      );
      const clauses = columns
        .filter(([table]) => table === described.name)
        .map(([, name, comment, extra]): [string, string] => [
          name,
          (/INVISIBLE/.test(extra) ? " INVISIBLE" : "") +
            (comment && ` COMMENT ${mysql().rules.syntax.stringLiteral(comment)}`),
        ]);
      found.set(described, {
        searchIndexes: own.filter((rows) => rows[0][2] === "FULLTEXT" && rows.length === 1).map((rows) => rows[0][1]),
        indexes: own
          .filter((rows) => rows[0][2] !== "FULLTEXT")
          .map((rows) => ({ name: rows[0][1], columns: rows.map((row) => row[3] ?? "") })),
        clauses: new Map(clauses),
      });
    }
  }
  return found;
}

export const MYSQL_COMPARING: ComparingRules = {
  settingsQuery: "SELECT database(), @@collation_database",
  ignoresColumnCase: true,
  uniqueIsIndex: true,
  namesConstraints: true,
  namesPrimaryKeys: false,
  defersForeignKeys: false,
  constrainsGenerated: true,
  indexesFullText: true,
  touchesColumns: true,
  castsToColumnTypes: false,
  chosenNames: /^(PRIMARY|CONSTRAINT_\d+|\d+)$|_(ibfk|chk)_\d+$/,
  // InnoDB treats both as it treats a key that says nothing.
  storedAction: (action) => (action === "RESTRICT" || action === "SET DEFAULT" ? null : action),
  keysLeftOut: () => [],
  columnType: ownColumnType,
  numbering: (column) => (column === column.table.autoIncrement ? "plain" : null),
  isStored: (asked) => asked,
  normalForm: normalFormBy("EXPLAIN FORMAT=TRADITIONAL"),
  facts,
};
