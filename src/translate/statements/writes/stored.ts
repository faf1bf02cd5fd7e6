// Each database converts a value to the type of the column that it is stored in. Few take what the others do.
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { ColumnNode } from "../../../sql/nodes/index.js";
import { isInteger, isJson, isText, storedType } from "../../../sql/types/sql-type.js";
import { accepts } from "../../../sql/values.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { cast, literal, literalColumn, t, typeCoerce } from "../../builders.js";
import { assignedDate } from "../../dates/index.js";
import { jsonConstant } from "../../expressions/casts.js";
import {
  asCondition,
  asInteger,
  asNumber,
  asText,
  spelledBoolean,
  spelledNumber,
} from "../../expressions/conversions.js";
import { noteDifference, type Site } from "../../expressions/rules.js";
import { constantOf, kindOf, numberOf, textOf } from "../../expressions/values.js";
import type { Scope } from "../../names/scope.js";
import { verbatim } from "../verbatim.js";

function storedNumber(value: Expression, { name, type }: ColumnNode, site: Site): Expression {
  const text = textOf(value);
  if (text !== null && !spelledNumber(text, site)) {
    noteDifference(
      site,
      "stored value",
      `may take this text for the number column ${name}. Other databases refuse it.`,
    );
    return value;
  }
  const number = asNumber(value, site);
  if (!isInteger(type) || kindOf(number) !== "fraction") return number;
  if (!site.context.reading.expressions.hasDecimals && !Number.isInteger(numberOf(number)))
    noteDifference(
      site,
      "stored value",
      `keeps a fraction in the integer column ${name}. The translation cuts it off.`,
    );
  const own = site.context.reading.expressions.ownCast(number, t.bigInteger(), false, site);
  return own ?? asInteger(number, site);
}

function storedBoolean(value: Expression, site: Site): Expression {
  const [number, text] = [numberOf(value), textOf(value)];
  if (number === 0 || number === 1) return literal(number === 1);
  if (number !== null)
    noteDifference(site, "stored value", `may keep ${number} in a boolean column. The translation stores true.`);
  return (text !== null && spelledBoolean(text)) || asCondition(value, site);
}

/** The value as the source stores it in this column. */
export function stored(value: Expression, column: ColumnNode, at: Syntax.Span, scope: Scope): Expression {
  if (kindOf(value) === "unknown") return value;
  const site = { at, context: scope };
  const type = storedType(column.type);
  if (isText(type)) return asText(value, site);
  if (isInteger(type) || type.name === "numeric" || type.name === "double") return storedNumber(value, column, site);
  if (type.name === "boolean") return storedBoolean(value, site);
  if (kindOf(value) !== "text") return assignedDate(value, type, at, scope) ?? value;
  if (isJson(type)) {
    const [text, spec] = [textOf(value), type.name === "json" ? t.json() : t.jsonb()];
    // A literal that stays as it is keeps its long numbers, and every database reads it as JSON here.
    if (text !== null && !text.includes("\\"))
      return jsonConstant(text, spec) ?? literalColumn(`'${text.replaceAll("'", "''")}'`);
    return (text !== null && jsonConstant(text, spec)) || cast(typeCoerce(value, t.text()), spec);
  }
  // Such a literal has a syntax of its own, which only the database reads.
  if (textOf(value) !== null && (type.name === "array" || type.name === "hstore"))
    return verbatim(at, scope.translation);
  return assignedDate(value, type, at, scope) ?? value;
}

/** What `values` is given for a stored value: a constant is a plain value, where the column takes it as it is. */
export function cellOf(value: Expression, { type }: ColumnNode): unknown {
  const constant = constantOf(value);
  if (constant === null) return null;
  if (constant === undefined || type.name === "custom" || isJson(type)) return value;
  const plain = type.name === "double" && kindOf(value) === "fraction" ? Number(constant) : constant;
  if (type.name === "unknown") return value.node.kind === "bind" && value.node.inferred ? constant : value;
  return accepts(type, plain) ? plain : value;
}
