import {
  collationClause,
  defaultClause,
  generatedSql,
  portableType,
} from "../../compiler/render/definitions/column-definitions.js";
import { typeName } from "../../compiler/render/type-names.js";
import { ownSpelling } from "../../compiler/render/variants.js";
import { declaredType } from "../../schema/declared-type.js";
import type { ColumnDefinition, TableNode } from "../../sql/nodes/index.js";
import { isReal, sqlType, type SqlType, storedType } from "../../sql/types/sql-type.js";
import { familyOf } from "../conversions.js";
import type { Aspect, ColumnPair, StoredColumn } from "../model.js";
import { constantIn } from "../sql-text.js";
import type { TableContext } from "./context.js";
import type { TypeCheck } from "./type-checks.js";

// MySQL's ON UPDATE may be written as a part of the default.
const ON_UPDATE = /\s+ON UPDATE \w+(\(\d*\))?$/i;

function enumIn(type: SqlType): SqlType | null {
  return type.members ? type : type.inner && enumIn(type.inner);
}

function hasSameMembers(before: SqlType, after: SqlType, hasEnumTypes: boolean): boolean {
  const [a, b] = [enumIn(before), enumIn(after)];
  if (!a || !b) return a === b;
  if (hasEnumTypes && a.enumName !== b.enumName) return false;
  // Only a type of its own has an order.
  const listed = ({ members, enumName }: SqlType): string =>
    JSON.stringify(hasEnumTypes && enumName !== null ? members : members!.toSorted());
  return listed(a) === listed(b);
}

/** A declared type stands for all of the database's that reflection reads as it, such as `integer` for MEDIUMINT. */
async function hasSameType(before: StoredColumn, after: ColumnDefinition, context: TableContext): Promise<boolean> {
  const { rules, dialect } = context.reader;
  const wanted = context.render((c) => rules.columnType(after, c));
  const stored = before.described.declaredType;
  const isSpeltOut = context.render((c) => String(ownSpelling(after.declaredAs, c) !== undefined)) === "true";
  const type = storedType(portableType(after));
  if (!isSpeltOut) {
    // The items of an array are not checked.
    const isChecked = type.name !== "array" || enumIn(type)?.enumName;
    if (isChecked && !hasSameMembers(before.type, type, dialect.rules.schema.enumTypes)) return false;
    if (type.members && before.type.members) return true;
  }
  if (context.spelling(stored) === context.spelling(wanted)) return true;
  const nearest = { ...before.definition, type: before.described.type, declaredAs: null };
  const isOwnType = isSpeltOut || type.name === "custom";
  if (isOwnType && (await context.meansTheSame(stored, wanted, (sql) => `CAST(NULL AS ${sql})`))) return true;
  if (isSpeltOut)
    return context.spelling(context.render((c) => rules.columnType(before.definition, c))) === context.spelling(wanted);
  const isWhole = ({ name, size, scale }: SqlType): boolean => name === "numeric" && size === type.size && !scale;
  if (isWhole(type) && isWhole(nearest.type)) return true;
  const isKnown = nearest.type.name !== "custom" && nearest.type.key !== null;
  if (isKnown && [type.key, declaredType(wanted).key].includes(nearest.type.key)) return true;
  return (
    isKnown && !isOwnType && familyOf(type) === "json" && context.render((c) => typeName(nearest.type, c)) === wanted
  );
}

/** A constant as the column would store it. */
function storedConstant(text: string, type: SqlType): string {
  const family = familyOf(type);
  if (storedType(type).name === "binary" && !text.startsWith("0x"))
    return `0x${Array.from(new TextEncoder().encode(text), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
  if (isReal(type)) return String(Math.fround(Number(text)));
  if (storedType(type).name === "double" || (family === "number" && /e/i.test(text))) return String(Number(text));
  if (family === "uuid") return text.replaceAll("-", "").toLowerCase();
  if (family === "text" || family === "json" || family === "other") return text;
  const whole = family === "dateTime" && text.length === 10 ? `${text} 00:00:00` : text;
  const seconds = family === "time" && whole.length === 5 ? `${whole}:00` : whole;
  return seconds.replace(/(\.\d*?)0*$/, "$1").replace(/\.$/, "");
}

function defaultSql(column: ColumnDefinition, context: TableContext): string | null {
  const sql = context.render((c) => defaultClause(column, c)).replace(/^ DEFAULT /, "");
  const own = sql.replace(ON_UPDATE, "");
  return own === "" || context.spelling(own) === "null" ? null : own;
}

/** An expression as it is stored in the column. Only a database whose casts take every column type needs to be told. */
function castTo({ described }: StoredColumn, context: TableContext): (sql: string) => string {
  return (sql) => (context.reader.rules.castsToColumnTypes ? `CAST((${sql}) AS ${described.declaredType})` : sql);
}

async function hasSameDefault(before: StoredColumn, after: ColumnDefinition, context: TableContext): Promise<boolean> {
  const [stored, wanted] = [before.described.serverDefault, defaultSql(after, context)];
  const reflected = defaultSql(before.definition, context);
  if (stored === null || wanted === null) return wanted === (stored === null ? null : reflected);
  if ([stored, reflected].some((sql) => sql !== null && context.spelling(sql) === context.spelling(wanted)))
    return true;
  const [a, b] = [stored, wanted].map((sql) => constantIn(sql, context.reader.lexicalRules));
  if (a !== null && b !== null && storedConstant(a!, after.type) === storedConstant(b!, after.type)) return true;
  // A catalog that keeps three bytes a character shows question marks for the rest.
  const masked = (text: string): string => text.replace(/[?\u{10000}-\u{10ffff}]+/gu, "?");
  if (a?.includes("?") && b && /[\u{10000}-\u{10ffff}]/u.test(b) && masked(a) === masked(b)) return true;
  return context.meansTheSame(stored, wanted, castTo(before, context));
}

async function hasSameGeneration(
  before: StoredColumn,
  after: ColumnDefinition,
  context: TableContext,
): Promise<boolean> {
  const stored = before.described.generatedAs;
  const sqlOf = (column: ColumnDefinition): string | null =>
    context.render((c) => generatedSql(column, c) ?? "") || null;
  const wanted = sqlOf(after);
  // `serverComputed` leaves it to the database how the column is set.
  if (stored === null || wanted === null) return wanted === null && (stored === null || after.serverComputed);
  if (stored.stored !== (context.reader.rules.isStored(after.generatedAs!.stored) ?? stored.stored)) return false;
  if (context.isSpeltAlike(stored.sql, sqlOf(before.definition), wanted)) return true;
  return context.meansTheSame(stored.sql, wanted, castTo(before, context));
}

function hasSameCollation({ described }: StoredColumn, after: ColumnDefinition, context: TableContext): boolean {
  const { usualCollation } = context.reader;
  const wanted = context.render((c) => collationClause(after, c)).replace(/^ COLLATE |["`]/g, "");
  return (described.collation ?? usualCollation).toLowerCase() === (wanted || usualCollation).toLowerCase();
}

function hasSameNumbering({ described }: StoredColumn, after: ColumnDefinition, context: TableContext): boolean {
  const { rules } = context.reader;
  const wanted = rules.numbering(
    after,
    context.render((c) => rules.columnType(after, c)),
    context.stored.described,
  );
  if (wanted === null) return described.numbering === null || (after.serverComputed && !after.generatedAs);
  // A key that is simply numbered may be so in any way.
  return wanted === "plain" ? described.numbering !== null : wanted === described.numbering;
}

async function changedAspects(
  before: StoredColumn,
  after: ColumnDefinition,
  isNullable: boolean,
  context: TableContext,
): Promise<Aspect[]> {
  const isTouched = before.described.onUpdate !== null;
  const saysTouched = after.touchedOnUpdate || ON_UPDATE.test(context.render((c) => defaultClause(after, c)));
  const same: Record<Aspect, boolean> = {
    type: await hasSameType(before, after, context),
    nullable:
      isNullable === after.nullable || (after.generatedAs !== null && !context.reader.rules.constrainsGenerated),
    default: await hasSameDefault(before, after, context),
    numbering: hasSameNumbering(before, after, context),
    generation: await hasSameGeneration(before, after, context),
    collation: hasSameCollation(before, after, context),
    touching: !context.reader.rules.touchesColumns || isTouched === saysTouched || (isTouched && after.serverComputed),
  };
  return (Object.keys(same) as Aspect[]).filter((aspect) => !same[aspect]);
}

/** The declared columns in their order, and then those that are dropped. */
export async function compareColumns(
  table: TableNode,
  typeChecks: readonly TypeCheck[],
  context: TableContext,
): Promise<ColumnPair[]> {
  const { described: stored, node } = context.stored;
  const pairs = new Map<string, ColumnPair>(
    table.columns.map(({ name, definition }) => [name, { name, before: null, after: definition, changed: [] }]),
  );
  for (const described of stored.columns) {
    const name = context.newName(described.name);
    const after = pairs.get(name)?.after ?? null;
    const check = typeChecks.find(({ column }) => column === described.name);
    // Where an enum is a check, nothing says what a database with enum types would call it.
    const enumName = after && !context.reader.dialect.rules.schema.enumTypes ? storedType(after.type).enumName : null;
    const members = check?.members ?? (enumName === null ? null : described.type.members);
    const type = members
      ? sqlType("enum", { members, enumName, size: described.type.size, key: null })
      : described.type;
    const definition = node.columns.find((column) => column.name === described.name)!.definition!;
    const before = { described, definition, type, typeCheck: check?.part ?? null };
    const isNullable = described.nullable && check?.forbidsNull !== true;
    pairs.set(name, {
      name,
      before,
      after,
      changed: after ? await changedAspects(before, after, isNullable, context) : [],
    });
  }
  return [...pairs.values()];
}
