// The walk over an expression's syntax. It reads the parts, and the other files say what is made of them.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { ArgumentError } from "../../sql/errors.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { all, and, any, array, caseWhen, exists, literal, not, or, tuple } from "../builders.js";
import type { Context } from "../context.js";
import { readCall, trimmed } from "../functions/index.js";
import { readMatch } from "../patterns/index.js";
import { alignResults } from "./alignment.js";
import { arrayItems } from "./array-text.js";
import { asWritten, noteUntranslated } from "./as-written.js";
import { castTo } from "./casts.js";
import { choose, chooseByValue } from "./choices.js";
import { collated } from "./collations.js";
import * as comparisons from "./comparisons.js";
import { asCondition, asText, noteUntypedMember } from "./conversions.js";
import { numberLiteral, readLiteral } from "./literals.js";
import { binaryOperator, unaryOperator } from "./operators.js";
import { rulesOf, type Site } from "./rules.js";
import { call, markFractional, plain, textOf } from "./values.js";

function readCompared(syntax: Syntax.Expression, context: Context): Expression {
  if (syntax.kind !== "collate") return readValue(syntax, context);
  return collated(readValue(syntax.operand, context), syntax.collation.text, true, { at: syntax, context });
}

function readSide(syntax: Syntax.Expression, context: Context): comparisons.Side {
  return (syntax.kind === "row" ? syntax.items : [syntax]).map((each) => readCompared(each, context));
}

/** What could not be translated, as it was written but for the parts that could. */
function untranslated(feature: string, site: Site, ...parts: (readonly [Syntax.Span, Expression])[]): Expression {
  noteUntranslated(site, feature);
  return asWritten(site, parts);
}

function readBinary(syntax: Syntax.Binary, site: Site): Expression {
  const { context } = site;
  const { operator } = syntax;
  const { dates } = rulesOf(site);
  if (comparisons.isComparison(operator)) {
    const [left, right] = [readSide(syntax.left, context), readSide(syntax.right, context)];
    const ofDates = left.length === 1 ? dates.dateComparison(operator, left[0]!, right[0]!, syntax, context) : null;
    return ofDates ?? comparisons.compareSides(comparisons.COMPARISONS[operator], left, right, site);
  }
  const overlap = operator === "OVERLAPS" && dates.readDateNode(syntax, context);
  if (overlap) return overlap;
  const left = readValue(syntax.left, context);
  const right = readValue(syntax.right, context);
  return (
    ("+-*/".includes(operator) ? dates.dateOperator(syntax, left, right, context) : null) ??
    binaryOperator(operator, left, right, site) ??
    untranslated(`${operator} for these values`, site, [syntax.left, left], [syntax.right, right])
  );
}

function readUnary(syntax: Syntax.Unary, site: Site): Expression {
  const { operator, operand } = syntax;
  if (operator === "-" && operand.kind === "number") return numberLiteral(`-${operand.text}`, site);
  const value = readValue(operand, site.context);
  return (
    (operator === "-" ? rulesOf(site).dates.dateOperator(syntax, value, null, site.context) : null) ??
    unaryOperator(operator, value, site) ??
    untranslated(operator, site, [operand, value])
  );
}

/** The items of a list or an array that is written out, or null for any other. */
function writtenItems(syntax: Syntax.Expression, context: Context): comparisons.Side[] | null {
  if (syntax.kind === "cast" && syntax.type.arrayDimensions > 0) return writtenItems(syntax.operand, context);
  if (syntax.kind === "string") return arrayItems(syntax.value)?.map((item) => [literal(item)]) ?? null;
  const isList = syntax.kind === "row" || (syntax.kind === "array" && !syntax.query);
  return isList ? syntax.items.map((item) => readSide(item, context)) : null;
}

function readQuantified(syntax: Syntax.Quantified, site: Site): Expression | null {
  const { context } = site;
  const { operator, right } = syntax;
  const left = readSide(syntax.left, context);
  if (right.kind === "subquery") return comparisons.quantifiedQuery(syntax, left, context.subquery(right.query), site);
  const method = comparisons.isComparison(operator) ? comparisons.COMPARISONS[operator] : null;
  const items = writtenItems(right, context);
  if (!items) return method && left[0]![method]((syntax.quantifier === "ANY" ? any : all)(readValue(right, context)));
  const [, negation, like] = /^(NOT )?(I?LIKE|I?REGEXP)$/.exec(operator) ?? [];
  const test = (item: comparisons.Side): Expression | null => {
    if (method) return comparisons.compareSides(method, left, item, site);
    const match = { operator: like as "LIKE", negated: negation !== undefined, pattern: item[0]!, escape: null };
    return like ? readMatch(left[0]!, match, site) : null;
  };
  return comparisons.quantifiedList(syntax, left, items, test, site);
}

function readLike(syntax: Syntax.Like, site: Site): Expression {
  const operand = readCompared(syntax.operand, site.context);
  const pattern = readCompared(syntax.pattern, site.context);
  const escape = syntax.escape && readValue(syntax.escape, site.context);
  return (
    readMatch(operand, { operator: syntax.operator, negated: syntax.negated, pattern, escape }, site) ??
    untranslated(`this ${syntax.operator}`, site, [syntax.operand, operand], [syntax.pattern, pattern])
  );
}

function readCase({ operand, branches, otherwise }: Syntax.Case, site: Site): Expression {
  const read = (syntax: Syntax.Expression): Expression => readValue(syntax, site.context);
  const subject = operand && read(operand);
  const pairs = branches.map(({ when, result }) => [read(when), read(result)] as const);
  const last = otherwise ? read(otherwise) : undefined;
  return subject ? chooseByValue(subject, pairs, last, site) : choose(pairs, last, site);
}

function readCast(syntax: Syntax.Cast, site: Site): Expression {
  const operand = readValue(syntax.operand, site.context);
  return (
    rulesOf(site).dates.dateCast(syntax, operand, site.context) ??
    (syntax.style ? null : castTo(syntax.type, operand, syntax.orNull, site)) ??
    untranslated(`this cast to ${syntax.type.name}`, site, [syntax.operand, operand])
  );
}

/** `(string_to_array(x, ','))[2]` needs no array. It is NULL past the last part, and for empty text. */
function readPart({ operand, index, slice }: Syntax.Subscript, site: Site): Expression | null {
  if (slice || index?.kind !== "number" || operand.kind !== "call" || operand.name !== "string_to_array") return null;
  const [written, separator, third] = operand.args;
  const position = Number(index.text);
  if (separator?.kind !== "string" || separator.value.length !== 1 || third || !(position >= 1)) return null;
  const text = asText(readValue(written!, site.context), site);
  const length = call("char_length", text);
  const count = position === 1 ? length : length.sub(call("char_length", call("replace", text, separator.value, "")));
  return caseWhen([count.ge(Math.max(position - 1, 1)), call("split_part", text, separator.value, position)]);
}

function readSubscript(syntax: Syntax.Subscript, site: Site): Expression {
  const part = readPart(syntax, site);
  if (part) return part;
  const operand = readValue(syntax.operand, site.context);
  if (syntax.slice || !syntax.index) return untranslated("a slice of an array", site, [syntax.operand, operand]);
  const index = readValue(syntax.index, site.context);
  const own = rulesOf(site).operators.get("[]");
  if (!own) return operand.get(textOf(index) ?? plain(index));
  return (
    own(operand, index, site) ?? untranslated("this subscript", site, [syntax.operand, operand], [syntax.index, index])
  );
}

/** Null where the node is not understood. */
function readNode(syntax: Syntax.Expression, site: Site): Expression | null {
  const { context } = site;
  switch (syntax.kind) {
    case "number":
    case "string":
    case "boolean":
    case "null":
    case "bytes":
    case "bits":
      return readLiteral(syntax, site);
    case "binary":
      return readBinary(syntax, site);
    case "call":
      return readCall({ at: syntax, context, read: (each) => readValue(each, context) });
    case "logical":
      return (syntax.operator === "AND" ? and : or)(...syntax.operands.map((each) => readCondition(each, context)));
    case "not":
      return not(readCondition(syntax.operand, context));
    case "unary":
      return readUnary(syntax, site);
    case "is":
      return syntax.operand.kind === "row"
        ? comparisons.rowIsNull(syntax, readSide(syntax.operand, context))
        : comparisons.truthTest(syntax, readValue(syntax.operand, context), site);
    case "distinctFrom": {
      const method = syntax.negated ? "isNotDistinctFrom" : "isDistinctFrom";
      return comparisons.compareSides(method, readSide(syntax.left, context), readSide(syntax.right, context), site);
    }
    case "between": {
      const sides = [syntax.operand, syntax.low, syntax.high].map((each) => readSide(each, context));
      return comparisons.between(syntax, sides, site);
    }
    case "in": {
      const left = readSide(syntax.operand, context);
      if (syntax.query) return comparisons.inQuery(left, context.subquery(syntax.query), syntax.negated, site);
      const items = syntax.list.map((each) => readSide(each, context));
      return comparisons.inList(left, items, syntax.negated, site);
    }
    case "like":
      return readLike(syntax, site);
    case "quantified":
      return readQuantified(syntax, site);
    case "exists":
      return exists(context.subquery(syntax.query, "existence"));
    case "subquery":
      return context.subquery(syntax.query, "value").scalarSubquery();
    case "case":
      return readCase(syntax, site);
    case "cast":
      return readCast(syntax, site);
    case "collate":
      return collated(readValue(syntax.operand, context), syntax.collation.text, false, site);
    case "trim": {
      const characters = syntax.characters && readValue(syntax.characters, context);
      return trimmed(syntax.side, readValue(syntax.operand, context), characters, site);
    }
    case "row":
      return tuple(...readSide(syntax, context).map(plain));
    case "array": {
      const items = syntax.items.map((each) => readValue(each, context));
      return syntax.query || items.length === 0 ? null : array(alignResults(items, site).map(plain));
    }
    case "subscript":
      return readSubscript(syntax, site);
    case "typedLiteral":
      return (
        rulesOf(site).dates.readDateNode(syntax, context) ?? castTo(syntax.type, literal(syntax.value), false, site)
      );
    case "extract": {
      // Of the databases that have EXTRACT and divide integers, each gives a decimal.
      const part = rulesOf(site).dates.readDateNode(syntax, context);
      return part && markFractional(part);
    }
    case "interval":
    case "variable":
    case "atTimeZone":
      return rulesOf(site).dates.readDateNode(syntax, context);
    default:
      return null;
  }
}

function readValue(syntax: Syntax.Expression, context: Context): Expression {
  if (syntax.kind === "column") return context.column(syntax);
  if (syntax.kind === "pseudoColumn") return context.pseudoColumn(syntax);
  if (syntax.kind === "placeholder") return context.placeholder(syntax);
  const site = { at: syntax, context };
  try {
    return readNode(syntax, site) ?? untranslated("this expression", site);
  } catch (error) {
    // A builder refused the values, as it does a date compared with a number.
    if (!(error instanceof ArgumentError)) throw error;
    noteUntranslated(site, "this expression", error.message);
    return asWritten(site);
  }
}

/** An expression that means what this syntax does in the source. What is not understood stays as written, with a note. */
export function readExpression(syntax: Syntax.Expression, context: Context): Expression {
  const value = readValue(syntax, context);
  noteUntypedMember(value, { at: syntax, context });
  return value;
}

/** For WHERE, ON, HAVING and CHECK, where some databases take any number. */
export function readCondition(syntax: Syntax.Expression, context: Context): Expression<boolean> {
  return asCondition(readValue(syntax, context), { at: syntax, context });
}
