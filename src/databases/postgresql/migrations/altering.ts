import { familyOf, INTEGER_LIMITS } from "../../../migrate/conversions.js";
import type { ColumnPair, KeptTable, Part } from "../../../migrate/model.js";
import type { Conversion } from "../../../migrate/rules.js";
import {
  type AlteringRules,
  changedParts,
  copyColumn,
  dropByUsualName,
  writeAlteration,
} from "../../../migrate/script/in-place.js";
import { conversionOf, unfitText, writeIndexDrop } from "../../../migrate/script/steps.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";
import type { TableNode } from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { isReal } from "../../../sql/types/sql-type.js";
import { EnumChanges, namedEnumIn } from "./enums.js";

const SUFFIXES = { primaryKey: "pkey", unique: "key", foreignKey: "fkey", check: "check", index: "idx" };
const UTC = "SET LOCAL TIME ZONE 'UTC'";

// PostgreSQL reads much else as a time, such as 'now', and drops an offset.
const PATTERNS: Readonly<Record<string, string>> = {
  date: String.raw`^\d{4}-\d\d-\d\d([ T]00:00:00(\.0+)?Z?)?$`,
  time: String.raw`^\d\d:\d\d:\d\d(\.\d{1,6})?$`,
  dateTime: String.raw`^\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d{1,6})?)?Z?)?$`,
  boolean: "^(0|1|true|false)$",
};

function block(body: string): string {
  let tag = "$$";
  while (body.includes(tag)) tag = `$${tag.slice(1, -1)}_$`;
  return `DO ${tag} BEGIN\n  ${body}\nEND ${tag}`;
}

/** A binary fraction goes by its shortest text, which is the number that a program reads. */
function converted({ value: x, from, to, toSql }: Conversion): string {
  const [source, target] = [familyOf(from), familyOf(to)];
  const text = `${x}::text`;
  if (source === "boolean" && target === "number") return `${x}::integer`;
  if (source === "number" && target === "boolean") return `${x} <> 0`;
  if (target === "text" && to.enumName === null) return text;
  if (from.name === "array" && to.name === "array") return `${text}[]::${toSql}`;
  if (source === "number" && target === "number")
    return from.name !== "double"
      ? `${x}::${toSql}`
      : to.name === "double"
        ? `${text}::${toSql}`
        : `${text}::numeric::${toSql}`;
  const goesByText = source === "other" || target === "other" || source === "text" || target === "text";
  return `${goesByText ? text : x}::${toSql}`;
}

function unfit(conversion: Conversion, script: ScriptWriter): string | null {
  const { value: x, from, to, fromSql } = conversion;
  const [source, target] = [familyOf(from), familyOf(to)];
  const [text, result] = [`${x}::text`, `(${converted(conversion)})`];
  if (target === "text") return unfitText(text, conversion, "char_length", script);
  if (source === "boolean" || target === "json" || target === "uuid") return null;
  if (source === "text" && PATTERNS[target]) return `${text} !~ ${script.literal(PATTERNS[target])}`;
  if (target === "boolean") return `${x} NOT IN (0, 1)`;
  const limit = INTEGER_LIMITS[to.name];
  if (limit && source === "text") return `${text} !~ '^(0|-?[1-9][0-9]*)$'`;
  if (limit)
    return `${text}::numeric <> trunc(${text}::numeric) OR ${text}::numeric NOT BETWEEN ${-limit - 1n} AND ${limit}`;
  if (target === "number")
    return isReal(from) && to.name === "double" ? null : `${result}::text::numeric <> ${text}::numeric`;
  if (namedEnumIn(to)) return `NOT ${text}[] <@ ARRAY[${namedEnumIn(to)!.members!.map(script.literal).join(", ")}]`;
  if (source === "date" && target === "dateTime") return null;
  return `${result}::${source === "other" || target === "other" ? "text::" : ""}${fromSql}::text <> ${text}`;
}

/** https://www.postgresql.org/docs/15/ddl-constraints.html */
function usualName({ type, table, oldColumns }: Part): string {
  const isNamedByColumns = type === "check" ? oldColumns.length === 1 : type !== "primaryKey";
  return [table.name, ...(isNamedByColumns ? oldColumns : []), SUFFIXES[type]].join("_");
}

function sequenceOf(name: string, table: TableNode, script: ScriptWriter): string {
  return `pg_get_serial_sequence(${script.literal(script.tableName(table))}, ${script.literal(name)})`;
}

function stopNumbering({ before }: ColumnPair, { before: table }: KeptTable, script: ScriptWriter): void {
  const head = `ALTER TABLE ${script.tableName(table.node)} ALTER COLUMN ${script.quote(before!.described.name)}`;
  script.add(`${head} DROP IDENTITY IF EXISTS`);
  script.add(`${head} DROP DEFAULT`);
  const sequence = sequenceOf(before!.described.name, table.node, script);
  script.add(block(`EXECUTE coalesce('DROP SEQUENCE ' || ${sequence}, 'SELECT 1');`));
}

function startNumbering({ name, before, after }: ColumnPair, table: KeptTable, script: ScriptWriter): void {
  if (!before) return;
  const [tableName, column] = [script.tableName(table.after), script.quote(name)];
  const when = after!.identity === "always" ? "ALWAYS" : "BY DEFAULT";
  script.add(`ALTER TABLE ${tableName} ALTER COLUMN ${column} ADD GENERATED ${when} AS IDENTITY`);
  script.add(
    `SELECT setval(${sequenceOf(name, table.after, script)}, max(${column})) FROM ${tableName} HAVING max(${column}) > 0`,
  );
}

export const POSTGRESQL_ALTERING: AlteringRules = {
  expressionsBlockRenames: false,
  indexesBlockChanges: false,
  foreignKeysNeedIndexes: false,
  numbersOnlyKeys: false,
  checksNulls: false,
  unfit,
  check: (query, problem, script) =>
    block(
      `IF EXISTS (${query}) THEN\n    RAISE check_violation USING MESSAGE = ${script.literal(problem)};\n  END IF;`,
    ),
  open: (comparison, script) => new EnumChanges(comparison, script).writeNew(),
  close(comparison, script) {
    new EnumChanges(comparison, script).writeDrops();
    const isZoned = ({ before, after, changed }: ColumnPair): boolean =>
      changed.includes("type") && (before!.type.timezone || after!.type.timezone);
    if (comparison.tables.some(({ columns }) => columns.some(isZoned)))
      script.steps.unshift({ sql: UTC, comment: "A timestamp without a time zone is in UTC.", problem: null });
  },
  dropUnnamed: (part, _, script) => dropByUsualName(part, usualName(part), script),
  afterDroppingKeys() {},
  dropSearchIndex({ node, facts, described }, script) {
    const usual = described.fullText.map((_, place) => `${node.name}_to_tsvector_idx${place || ""}`);
    for (const name of script.isOwn ? facts.searchIndexes : usual) writeIndexDrop({ name, table: node }, script);
  },
  alterColumn(column, table, comparison, script) {
    const conversion = conversionOf(column, column.name, script);
    const [old, wanted] = [conversion.from, conversion.to].map(namedEnumIn);
    const onlyGains =
      wanted &&
      old?.enumName === wanted.enumName &&
      conversion.from.name === conversion.to.name &&
      new EnumChanges(comparison, script).gained(wanted.enumName!);
    const changed = changedParts(
      onlyGains ? { ...column, changed: column.changed.filter((each) => each !== "type") } : column,
    );
    const isSame = familyOf(conversion.from) === familyOf(conversion.to) && !old && !wanted;
    const isPlain = isSame && conversion.from.name !== "double" && familyOf(conversion.to) !== "other";
    writeAlteration(column.after, changed, isPlain ? null : rawNode(converted(conversion)), table.after, script);
    // A SERIAL's sequence has a type of its own.
    if (changed.includes("type") && column.before.described.numbering === "plain" && INTEGER_LIMITS[conversion.to.name])
      script.add(
        block(
          `EXECUTE coalesce('ALTER SEQUENCE ' || ${sequenceOf(column.name, table.after, script)} || ' AS ${conversion.toSql}', 'SELECT 1');`,
        ),
      );
  },
  stopNumbering,
  startNumbering,
  copy: copyColumn,
};
