// Changes a table by making another and copying the rows. https://www.sqlite.org/lang_altertable.html#otheralter
import { constraintList } from "../../../compiler/render/definitions/alter.js";
import { named } from "../../../compiler/render/definitions/ddl.js";
import { ownSpelling } from "../../../compiler/render/variants.js";
import { type ColumnPair, isKept, type KeptTable, type PartPair } from "../../../migrate/model.js";
import { conversionOf, isNumbered, restatedColumn, triggersOf, writeIndex } from "../../../migrate/script/steps.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";
import type { ColumnDefinition } from "../../../sql/nodes/index.js";
import { ownColumnType } from "../dialect/ddl.js";
import type { Checks } from "./checks.js";
import { converted } from "./conversions.js";

const ROW_ID_NAMES = ["rowid", "_rowid_", "oid"];

/** The columns that stay keep their places, so that a trigger's INSERT without a list of columns still fits. */
function newColumns({ before, columns }: KeptTable, script: ScriptWriter): [ColumnPair, ColumnDefinition][] {
  const place = (column: ColumnPair): number =>
    column.before ? before.described.columns.indexOf(column.before.described) : before.described.columns.length;
  return columns
    .filter(({ after }) => after)
    .toSorted((a, b) => place(a) - place(b))
    .map((column) => {
      if (!isKept(column)) return [column, column.after!];
      const type = script.peek((c) => ownColumnType(column.after, c));
      // Only its type makes a key the row id.
      const changed = column.changed.includes("numbering") ? [...column.changed, "type" as const] : column.changed;
      return [column, restatedColumn({ ...column, changed }, type, isNumbered(column), script)];
    });
}

function constraintLines(
  { parts, after: table }: KeptTable,
  numbered: ColumnDefinition | undefined,
  script: ScriptWriter,
): string[] {
  const lineOf = ({ before, after }: PartPair): string => {
    const constraint = after?.constraint;
    if (!constraint) return "";
    return script.render((c) => {
      const kept = after.name === null && before && !before.isNamedByDatabase ? named(before.name, c) : "";
      if (constraint.kind !== "primaryKey" || !numbered?.identity)
        return kept + constraintList([constraint], table, c).join("");
      return kept + named(after.name, c) + c.rules.clauses.primaryKey(numbered.table, c);
    });
  };
  const isKey = ({ after }: PartPair): number => Number(after?.type === "primaryKey");
  return parts.toSorted((a, b) => isKey(b) - isKey(a)).map(lineOf);
}

/** Guards against a database that has more in the table than the one that the script was written from. */
export function checkShape({ key, before }: KeptTable, checks: Checks, script: ScriptWriter): void {
  const { name, columns, triggers, indexes, fullText } = before.described;
  const objects = triggers.length + indexes.length;
  const search = fullText.length > 0 ? ` AND instr(name, ${script.literal(`${name}_fts_`)}) <> 1` : "";
  const others = `SELECT count(*) FROM sqlite_master WHERE type IN ('index', 'trigger') AND sql IS NOT NULL AND tbl_name = ${script.literal(name)} COLLATE NOCASE${search}`;
  const width = `(SELECT count(*) FROM pragma_table_xinfo(${script.literal(name)})) = ${columns.length}`;
  checks.add(
    script.isOwn ? `${width}\n  AND (${others}) = ${objects}` : width,
    `${key} has other columns, indexes or triggers than this migration was written for`,
  );
}

/** The table has its new names by now. */
export function rebuild(table: KeptTable, checks: Checks, script: ScriptWriter): void {
  const { key, before, after, parts } = table;
  const columns = newColumns(table, script);
  const numbered = columns.map(([, column]) => column).find((column) => column === column.table.autoIncrement);
  const lines = [
    ...columns.map(([, column]) => script.render((c) => c.rules.clauses.columnDefinition(column, c))),
    ...constraintLines(table, numbered, script),
    ...columns.map(([{ after: column }]) =>
      script.render((c) => constraintList([{ kind: "members", column: column! }], after, c).join("")),
    ),
  ];
  const oldSuffix = script.isOwn ? (before.described.suffix ?? "") : "";
  const suffix = script.peek((c) => ownSpelling(after.suffix, c) ?? oldSuffix);
  const temporary = { ...after, name: `aludel_new_${after.name}` };
  const [name, newName] = [after, temporary].map((node) => script.tableName(node));
  script.add(
    `CREATE TABLE ${newName} (\n  ${lines.filter(Boolean).join(",\n  ")}\n)${suffix && ` ${suffix}`}`,
    `SQLite cannot alter ${key} in this way, so the table is built again.`,
  );

  const copied = columns
    .filter(([pair, column]) => pair.before && !column.generatedAs)
    .map(([pair]) => pair)
    .filter(isKept);
  const names = copied.map((column) => script.quote(column.name));
  const values = copied.map((column, place) =>
    column.changed.includes("type") ? converted(conversionOf(column, column.name, script)) : names[place]!,
  );
  // A full-text index, and whatever else refers to a row by its id, must find the same row.
  const hasRowIds = ![oldSuffix, suffix].some((each) => /WITHOUT\s+ROWID/i.test(each));
  const hasAlias = columns.some(
    ([{ after: column }, { primaryKey }]) =>
      primaryKey && after.primaryKey.length === 1 && /^INTEGER$/i.test(script.peek((c) => ownColumnType(column!, c))),
  );
  const rowId = ROW_ID_NAMES.find((each) => table.columns.every((column) => column.name.toLowerCase() !== each));
  if (hasRowIds && rowId && (!hasAlias || copied.length === 0)) for (const list of [names, values]) list.unshift(rowId);
  script.add(`INSERT INTO ${newName} (${names.join(", ")})\nSELECT ${values.join(", ")} FROM ${name}`);
  checks.add(
    `(SELECT count(*) FROM ${newName}) = (SELECT count(*) FROM ${name})`,
    `not every row of ${key} was copied`,
  );
  if (
    numbered?.identity &&
    script.isOwn &&
    before.described.columns.some(({ numbering }) => numbering === "identity")
  ) {
    const [old, fresh] = [after.name, temporary.name].map(script.literal);
    script.add(`DELETE FROM sqlite_sequence WHERE name = ${fresh}`, "The numbers of deleted rows stay used.");
    script.add(
      `INSERT INTO sqlite_sequence SELECT ${fresh}, seq FROM sqlite_sequence WHERE name = ${old} COLLATE NOCASE`,
    );
  }
  script.ddl({ name: "dropTable", table: after });
  script.add("PRAGMA legacy_alter_table = ON", "Views and triggers go on referring to the table by its name.");
  script.alter(temporary, { kind: "renameTable", to: after.name });
  script.add("PRAGMA legacy_alter_table = OFF");
  for (const { after: part } of parts) if (part?.type === "index") writeIndex(part, script);
  if (script.isOwn) for (const sql of triggersOf(before)) script.add(sql);
  else if (before.described.triggers.length > 0)
    script.note(
      "differs",
      "triggers",
      `SQLite drops the triggers of ${key} when it builds the table again. Make them again.`,
    );
  for (const { what } of script.isOwn ? before.described.extras : [])
    script.refuse("rebuilt table", `Building ${key} again would lose ${what}. Write this migration's SQL yourself.`);
}
