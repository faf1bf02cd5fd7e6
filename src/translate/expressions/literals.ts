import type { Expression } from "../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { literal, t } from "../builders.js";
import { rulesOf, type Site } from "./rules.js";
import { constantOf, plain, typeNameOf } from "./values.js";

const LARGEST_INTEGER = 2n ** 63n - 1n;
const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^-?(\d{1,18})\.(\d{1,12})$/;
const EXPONENT = /e/i;

/** A whole JavaScript number would be taken for an integer. */
function double(value: number): Expression {
  return Number.isInteger(value) || !Number.isFinite(value) ? literal(value, t.double()) : literal(value);
}

/** A number, in the type that the source gives these digits. */
export function numberLiteral(text: string, site: Site): Expression {
  const { hasDecimals, exponentIsDouble } = rulesOf(site);
  const number = Number(text);
  if (INTEGER.test(text)) {
    if (Number.isSafeInteger(number)) return literal(number + 0);
    const whole = BigInt(text);
    if (whole <= LARGEST_INTEGER && whole >= -LARGEST_INTEGER - 1n) return literal(whole);
  }
  if (!hasDecimals || (exponentIsDouble && EXPONENT.test(text))) return double(number);
  return literal(text.replace(/^(-?)\./, "$10.").replace(/\.$/, ""), t.numeric());
}

/** A decimal constant with its places in its type, by which arithmetic stays exact where decimals are doubles. */
export function withScale(value: Expression): Expression {
  const constant = typeNameOf(value) === "numeric" ? constantOf(value) : null;
  const [, whole, fraction] = (typeof constant === "string" && DECIMAL.exec(constant)) || [];
  return fraction ? literal(constant as string, t.numeric(whole!.length + fraction.length, fraction.length)) : value;
}

/** Like `plain`, for a place where the other side decides the type, so that `1.50` can be written `1.5`. */
export function plainNumber(value: Expression): never {
  const constant = constantOf(value);
  const name = typeNameOf(value);
  if (name === "double" && Number.isFinite(constant)) return constant as never;
  // A double holds any 15 digits.
  const fits = name === "numeric" && typeof constant === "string" && constant.length <= 15 && !EXPONENT.test(constant);
  return fits ? (Number(constant) as never) : plain(value);
}

export function bytesOf(hexadecimal: string): Uint8Array {
  const digits = hexadecimal.length % 2 ? `0${hexadecimal}` : hexadecimal;
  const bytes = new Uint8Array(digits.length / 2);
  for (let at = 0; at < bytes.length; at++) bytes[at] = Number.parseInt(digits.slice(at * 2, at * 2 + 2), 16);
  return bytes;
}

export function readLiteral(syntax: Syntax.Literal, site: Site): Expression | null {
  switch (syntax.kind) {
    case "number":
      return numberLiteral(syntax.text, site);
    case "string":
      return literal(syntax.value === "" && rulesOf(site).emptyTextIsNull ? null : syntax.value);
    case "boolean":
      return literal(syntax.value);
    case "null":
      return literal(null);
    case "bytes":
      return literal(bytesOf(syntax.digits));
    case "bits":
      // Where bits are unsigned integers, so is a literal of them.
      return rulesOf(site).unsignedBits ? numberLiteral(String(BigInt(`0b0${syntax.digits}`)), site) : null;
  }
}
