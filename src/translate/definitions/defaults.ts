// The value of a default or of a generated column, in the type of its column.
import { typeCall } from "../../schema/calls.js";
import { evaluator } from "../../schema/declare.js";
import { type ColumnDescription, emptyTable } from "../../schema/description.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import { isInteger, isJson, isText, type SqlType } from "../../sql/types/sql-type.js";
import { accepts } from "../../sql/values.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { cast, dateFormat, literal } from "../builders.js";
import type { Context } from "../context.js";
import { arrayItems } from "../expressions/array-text.js";
import { readCondition, readExpression } from "../expressions/index.js";
import { bytesOf } from "../expressions/literals.js";
import { BUILDERS } from "./builders.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const TEXT_FORMS: Partial<Record<string, string>> = { date: "YYYY-MM-DD", dateTime: "YYYY-MM-DD HH:mm:ss" };

/** The calls of `t` that give this type. */
export function typeSpec(type: SqlType): ColumnSpec {
  const nowhere = emptyTable({ name: "", kind: "table" }, null, "");
  return evaluator(
    nowhere,
    { tables: new Map() },
    { translator: null, builders: BUILDERS },
  )(typeCall(type)) as ColumnSpec;
}

/** The text of a constant, whatever it is cast to. Null for anything else. */
export function constantText(syntax: Syntax.Expression): string | null {
  switch (syntax.kind) {
    case "string":
    case "typedLiteral":
      return syntax.value;
    case "number":
      return syntax.text;
    case "boolean":
      return syntax.value ? "1" : "0";
    case "bits":
      return String(Number.parseInt(syntax.digits || "0", 2));
    case "cast":
      return constantText(syntax.operand);
    case "unary":
      return syntax.operand.kind === "number" && /^[+-]$/.test(syntax.operator)
        ? syntax.operator.replace("+", "") + syntax.operand.text
        : null;
    // No default can read a column, and SQLite takes a name here for a string.
    case "column":
      return syntax.name.text;
    default:
      return null;
  }
}

export function booleanOf(text: string): boolean | undefined {
  return /^(1|t|true|y|yes|on)$/i.test(text) ? true : /^(0|f|false|n|no|off)$/i.test(text) ? false : undefined;
}

/** Undefined where the type has no such value. */
function valueOf(text: string, type: SqlType): unknown {
  if (isText(type) || type.name === "uuid" || type.name === "time") return text;
  if (type.name === "boolean") return booleanOf(text);
  if (type.name === "date") return text.replace(/ 00:00:00$/, "");
  if (type.name === "binary") return text.startsWith("\\x") ? bytesOf(text.slice(2)) : new TextEncoder().encode(text);
  if (type.name === "dateTime") {
    const [, day, time = "00:00", zone = "Z"] =
      /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+))?(Z|[+-]\d\d(?::\d\d)?)?$/.exec(text) ?? [];
    const instant = new Date(`${day}T${time}${zone.length === 3 ? `${zone}:00` : zone}`);
    return Number.isNaN(instant.getTime()) ? undefined : instant;
  }
  if (isJson(type)) {
    try {
      return JSON.parse(text) ?? undefined;
    } catch {
      return undefined;
    }
  }
  if (!NUMBER.test(text)) return undefined;
  if (type.name === "bigInteger" && /^-?\d+$/.test(text)) return BigInt(text);
  return type.name === "numeric" && String(Number(text)) !== text ? text : Number(text);
}

function constantDefault(text: string, { type, portableType }: ColumnDescription): unknown {
  const stored = portableType ?? type;
  const value = type.name === "array" ? (arrayItems(text) ?? undefined) : valueOf(text, stored);
  if (value === undefined || !accepts(stored, value)) return undefined;
  if (stored.name === type.name || (isText(stored) && isText(type)))
    return accepts(type, value) ? value : literal(value, typeSpec(stored));
  const own = isInteger(type) && isInteger(stored) ? valueOf(text, type) : undefined;
  return own !== undefined && accepts(type, own) ? own : literal(value, typeSpec(stored));
}

/** An expression whose value the source stores in this column, converted as the source would. */
export function storedValue(
  syntax: Syntax.Expression,
  column: ColumnDescription,
  context: Context,
): Expression | undefined {
  const stored = column.portableType ?? column.type;
  if (stored.name === "boolean") return readCondition(syntax, context);
  const value = readExpression(syntax, context);
  const { type } = value.node;
  const form = TEXT_FORMS[type.name];
  if (isText(stored)) return form ? dateFormat(value as Expression<Date>, form) : value;
  // SQLite would store the clock's text among the numbers, as no other database can.
  if (form && (isInteger(stored) || stored.name === "double")) return undefined;
  const isConverted = (isText(type) || type.name === "boolean") && !isJson(stored) && stored.name !== "custom";
  return isConverted ? cast(value, typeSpec(stored)) : value;
}

/** A plain value where the default is a constant. Undefined where the column's type has no such value. */
export function readDefault(syntax: Syntax.Expression, column: ColumnDescription, context: Context): unknown {
  const text = constantText(syntax);
  // Older PostgreSQL writes CURRENT_DATE as ('now'::text)::date.
  const readsClock =
    text === "now" && syntax.kind === "cast" && syntax.operand.kind === "cast" && column.type.name in TEXT_FORMS;
  return text === null || readsClock ? storedValue(syntax, column, context) : constantDefault(text, column);
}
