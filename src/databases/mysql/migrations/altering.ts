import { alterHead } from "../../../compiler/render/definitions/alter.js";
import { isKept, type KeptColumn, type KeptTable, type Part, type StoredTable } from "../../../migrate/model.js";
import { type AlteringRules, dropByUsualName } from "../../../migrate/script/in-place.js";
import { conversionOf, restatedColumn, writeIndexDrop } from "../../../migrate/script/steps.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";
import type { TableNode } from "../../../sql/nodes/index.js";
import { ownColumnType } from "../dialect/ddl.js";
import { unfit, updatesFor } from "./conversions.js";

// Without these, a value that does not fit is cut, and a key of 0 gets another number.
// https://dev.mysql.com/doc/refman/8.4/en/sql-mode.html
export const CAREFUL_MODE =
  "SET SESSION sql_mode = CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'STRICT_ALL_TABLES', 'NO_AUTO_VALUE_ON_ZERO')";

// Outside a stored program, MySQL has no statement that raises an error. An unknown mode does, and the error quotes it.
export const CHECK_START = "SET SESSION sql_mode = IF(EXISTS (";

/** `more` is further clauses of the same ALTER TABLE. */
export function modify(
  column: KeptColumn,
  isNumbered: boolean,
  node: TableNode,
  { facts }: StoredTable,
  script: ScriptWriter,
  more = "",
): void {
  const type =
    column.changed.includes("type") || !script.isOwn ? script.render((c) => ownColumnType(column.after, c)) : "";
  const definition = restatedColumn(column, type, isNumbered, script);
  const clauses = script.isOwn ? (facts.clauses.get(column.before.described.name) ?? "") : "";
  script.add(
    script.render((c) => `${alterHead(node, c)} MODIFY ${c.rules.clauses.columnDefinition(definition, c)}`) +
      clauses +
      more,
  );
}

/** A column with ON UPDATE keeps its value only if it is set. */
function update(name: string, value: string, { after, before, columns }: KeptTable, script: ScriptWriter): string {
  const touched = columns.filter((column) => column.before?.described.onUpdate && column.name !== name);
  const kept = touched.map((column) =>
    script.quote(after === before.node ? column.before!.described.name : column.name),
  );
  const assignments = [`${script.quote(name)} = ${value}`, ...kept.map((each) => `${each} = ${each}`)];
  return `UPDATE ${script.tableName(after)} SET ${assignments.join(", ")}`;
}

/** The server numbers the foreign keys and the checks that have no name, in their order. */
export function droppingUnnamed(checkName: (table: string, number: number) => string): AlteringRules["dropUnnamed"] {
  return (part, { node }, script) => {
    const { type, oldColumns, place } = part;
    if (type === "primaryKey") return script.alter(node, { kind: "dropConstraint", name: null, type });
    const numbered = type === "check" ? checkName(node.name, place + 1) : `${node.name}_ibfk_${place + 1}`;
    dropByUsualName(part, type === "unique" ? oldColumns[0]! : numbered, script);
  };
}

/** The index that the server made for a foreign key outlives it. */
function dropKeyIndexes(
  keys: ReadonlyMap<Part, string | null>,
  { before, parts }: KeptTable,
  script: ScriptWriter,
): void {
  const { described, facts, node } = before;
  const startsWith = (columns: readonly (string | null)[], first: readonly string[]): boolean =>
    first.every((name, place) => columns[place] === name);
  const staying = parts.flatMap((pair) =>
    pair.before?.type === "foreignKey" && !keys.has(pair.before) ? [pair.before.oldColumns] : [],
  );
  const listed = [
    { name: "PRIMARY", columns: described.primaryKey },
    ...described.uniques,
    ...described.indexes.map(({ name, keys }) => ({ name, columns: keys.map(({ column }) => column) })),
  ];
  const names = [...keys].flatMap(([{ oldColumns: columns }, given]) => {
    if (staying.some((other) => startsWith(columns, other))) return [];
    if (!script.isOwn) return listed.some((index) => startsWith(index.columns, columns)) ? [] : (given ?? columns[0]!);
    const isMade = (index: (typeof facts.indexes)[number]): boolean =>
      index.columns.length === columns.length && startsWith(index.columns, columns);
    return facts.indexes
      .filter((index) => isMade(index) && listed.every(({ name }) => name !== index.name))
      .map(({ name }) => name);
  });
  for (const name of new Set(names)) writeIndexDrop({ name, table: node }, script);
}

export const MYSQL_ALTERING: AlteringRules = {
  expressionsBlockRenames: true,
  indexesBlockChanges: false,
  foreignKeysNeedIndexes: true,
  numbersOnlyKeys: true,
  checksNulls: true,
  unfit,
  // A comma would end the mode's name.
  check: (query, problem, script) =>
    `${CHECK_START}${query}),\n  ${script.literal(problem.replaceAll(",", ""))}, @@sql_mode)`,
  open() {},
  close(_, script) {
    if (!script.steps.some(({ sql }) => /^ALTER TABLE .* (MODIFY|ADD) /s.test(sql.replace(/\s+/g, " ")))) return;
    script.before.push("SET @aludel_sql_mode = @@sql_mode", CAREFUL_MODE);
    script.after.push("SET SESSION sql_mode = @aludel_sql_mode");
  },
  dropUnnamed: droppingUnnamed((table, number) => `${table}_chk_${number}`),
  afterDroppingKeys: dropKeyIndexes,
  dropSearchIndex({ node, facts, described }, script) {
    for (const name of script.isOwn ? facts.searchIndexes : described.fullText)
      writeIndexDrop({ name, table: node }, script);
  },
  alterColumn(column, table, _, script) {
    const { before, after } = column.changed.includes("type")
      ? updatesFor(conversionOf(column, column.name, script), script)
      : {};
    if (before) script.add(update(column.name, before, table, script));
    modify(column, column.before.described.numbering !== null, table.after, table.before, script);
    if (after) script.add(update(column.name, after, table, script));
  },
  stopNumbering(column, table, script) {
    const { definition, described } = column.before!;
    modify(
      { name: described.name, before: column.before!, after: definition, changed: [] },
      false,
      table.before.node,
      table.before,
      script,
    );
  },
  startNumbering(column, table, script) {
    if (isKept(column)) modify(column, true, table.after, table.before, script);
  },
  copy: (from, to, table, script) => update(to, script.quote(from), table, script),
};
