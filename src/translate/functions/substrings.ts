// Parts of a text. The databases agree on positions from 1 and lengths from 0, so every other is brought into that range.
import { isNeverNegative } from "../../rewrites/text/value-notes.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { caseWhen, literal } from "../builders.js";
import { compute, negated } from "../expressions/arithmetic.js";
import type { FunctionRule } from "../expressions/rules.js";
import { call, numberOf, possibleSigns, textOf } from "../expressions/values.js";
import { taking } from "./signature.js";

const lowestSign = (value: Expression): number => Math.min(1, ...possibleSigns(value));

export function plus(left: Expression, right: Expression | number): Expression {
  const [first, second] = [numberOf(left), typeof right === "number" ? right : numberOf(right)];
  if (second === null) return first === 0 ? (right as Expression) : compute("add", left, right as Expression);
  if (first !== null) return literal(first + second);
  return second === 0 ? left : second < 0 ? left.sub(-second) : left.add(second);
}

export function minus(left: Expression, right: Expression): Expression {
  const second = numberOf(right);
  return second === null ? compute("sub", left, right) : plus(left, -second);
}

/** Whether the dialects can see that too, and so add no note. */
function isPlainlyAtLeast(least: 0 | 1, node: ExpressionNode): boolean {
  if (least === 0 && isNeverNegative(node)) return true;
  const isSum = node.kind === "binary" && node.operator === "add" && isNeverNegative(node.left);
  return isSum && node.right.kind === "bind" && !node.right.named && Number(node.right.value) >= least;
}

export function atLeast(least: 0 | 1, value: Expression): Expression {
  const known = numberOf(value);
  if (known !== null) return literal(Math.max(known, least));
  return isPlainlyAtLeast(least, value.node) ? value : call("max", value, least);
}

export const lengthOf = (text: Expression): Expression => {
  const known = textOf(text);
  return known === null ? call("char_length", text) : literal(Array.from(known).length);
};

/** The characters at these positions, of which those before the first are missing. */
export function slice(text: Expression, start: Expression, length?: Expression): Expression {
  const from = atLeast(1, start);
  if (!length) return call("substr", text, from);
  const missing = lowestSign(start) >= 1 ? literal(0) : minus(from, start);
  return call("substr", text, from, atLeast(0, minus(length, missing)));
}

/** A position in which -1 is the last character, as one that counts from the start. */
function fromStart(text: Expression, start: Expression): Expression {
  if (lowestSign(start) >= 0) return start;
  const counted = plus(lengthOf(text), plus(start, 1));
  return numberOf(start) === null ? caseWhen([start.lt(0), counted]).else(start) : counted;
}

export interface SubstringRules {
  /** What position 0 is: the place before the first character, the same as 1, or one that gives empty text. */
  readonly zero: "before" | "first" | "empty";
  /** A negative length takes the characters before the position. */
  readonly backwards: boolean;
}

/** `substr` in a database that counts a negative position from the end. */
export function substringFromEnd({ zero, backwards }: SubstringRules): FunctionRule {
  return taking("text integer integer?", (_, text, given, length) => {
    const known = numberOf(given!);
    if (zero === "before" && !length && known !== null && known < 0) return call("right", text!, -known);
    if (zero !== "before" && known !== null && known < 0) {
      const end = call("right", text!, -known);
      return caseWhen([lengthOf(text!).lt(-known), ""]).else(length ? slice(end, literal(1), length) : end);
    }
    const isZero = zero === "first" && possibleSigns(given!).includes(0);
    const start = fromStart(
      text!,
      isZero ? (known === 0 ? literal(1) : caseWhen([given!.eq(0), 1]).else(given!)) : given!,
    );
    if (zero !== "before" && lowestSign(start) < 1) {
      // From before the start there is nothing, which is also what lies past the end.
      const past = plus(lengthOf(text!), 1);
      return slice(text!, call("max", caseWhen([start.lt(1), past]).else(start), 1), length);
    }
    if (!backwards || !length || lowestSign(length) >= 0 || known === 1) return slice(text!, start, length);
    const before = numberOf(length) === null ? call("min", length, 0) : length;
    return slice(text!, plus(start, before), numberOf(length) === null ? call("abs", length) : negated(length));
  });
}

/** `left` or `right` in a database where a negative count gives nothing. */
export const endOfText = taking("text integer", ({ at }, text, count) => call(at.name, text!, atLeast(0, count!)));

/** `left` or `right` in a database where a negative count says how many to leave out. */
export const endOrAllBut = taking("text integer", ({ at }, text, count) => {
  if (lowestSign(count!) >= 0) return call(at.name, text!, count!);
  const rest = plus(lengthOf(text!), count!);
  return call(
    at.name,
    text!,
    atLeast(0, numberOf(count!) === null ? caseWhen([count!.lt(0), rest]).else(count!) : rest),
  );
});

/** Where a part first occurs at or after `start`, or 0. `name` is `instr` where the collation decides what is equal. */
export function position(name: "instr" | "strpos", text: Expression, part: Expression, start?: Expression): Expression {
  if (!start || numberOf(start) === 1) return call(name, text, part);
  const found = call(name, slice(text, start), part);
  return caseWhen([found.eq(0), 0]).else(plus(found, plus(atLeast(1, start), -1)));
}

/** The text with `length` characters from `start` replaced. */
export function spliced(text: Expression, start: Expression, length: Expression, insert: Expression): Expression {
  const before = numberOf(start) === 1 ? insert : slice(text, literal(1), plus(start, -1)).concat(insert);
  return before.concat(slice(text, plus(start, length)));
}

const MAX_PARTS = 8;

/** MySQL's `substring_index`: what lies before the separator of that number, or after it from the end. */
export const upToSeparator = taking("text text integer", (_, text, separator, count) => {
  const parts = numberOf(count!);
  if (parts === null || parts === 0 || Math.abs(parts) > MAX_PARTS || !textOf(separator!)) return null;
  const part = (index: number): Expression => call("split_part", text!, separator!, Math.sign(parts) * index);
  if (Math.abs(parts) === 1) return part(1);
  const lengths = Array.from({ length: Math.abs(parts) }, (_each, index) => lengthOf(part(index + 1)));
  const length = plus(lengths.reduce(plus), (Math.abs(parts) - 1) * numberOf(lengthOf(separator!))!);
  return call(parts > 0 ? "left" : "right", text!, length);
});
