// Calls of functions.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { KNOWN_FUNCTIONS } from "../../sql/functions/all.js";
import { UNTYPED } from "../../sql/functions/results.js";
import type { AnyFunction } from "../../sql/functions/signatures.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { func } from "../builders.js";
import { asWritten, noteUntranslated } from "../expressions/as-written.js";
import { type CallSite, rulesOf } from "../expressions/rules.js";
import { plain } from "../expressions/values.js";
import { aggregate } from "./windows.js";

export { trimmed } from "./text.js";

const isValue = ({ kind }: Syntax.Expression): boolean =>
  kind !== "star" && kind !== "keyword" && kind !== "namedArgument";

const takesStar = ({ name }: Syntax.Call): boolean => name.startsWith("count") || name === "columns";

/** An interval is translated to its seconds, which a function that stays as written would not take. */
const isInterval = (syntax: Syntax.Expression): boolean =>
  syntax.kind === "interval" || (syntax.kind === "cast" && syntax.type.name === "INTERVAL");

/** Whether `func.name(…)` writes the call again. Aludel would respell a name that it knows. */
function isPlainCall({
  name,
  qualifiers,
  args,
  bare,
  separator,
  returning,
  onNull,
  orderBy,
  withinGroup,
}: Syntax.Call): boolean {
  const known = qualifiers.length === 0 && KNOWN_FUNCTIONS.get(name);
  if (known && known.result !== UNTYPED) return false;
  return (
    args.every(isValue) &&
    !args.some(isInterval) &&
    !bare &&
    !separator &&
    !returning &&
    !onNull &&
    (orderBy.length === 0 || withinGroup)
  );
}

function unknownCall(values: readonly Syntax.Expression[], args: readonly Expression[], site: CallSite): Expression {
  const { at } = site;
  const { qualifiers, written } = at;
  const isKnown = qualifiers.length === 0 && rulesOf(site).functions.has(at.name);
  noteUntranslated(site, `${isKnown ? "this use of " : ""}${at.name}()`);
  const name = written.quoted ? written.text : at.name;
  if (isPlainCall(at) && qualifiers.length > 0 && !at.over) {
    const path = qualifiers.reduce((outer, { text }) => outer[text]!, func as unknown as AnyFunction);
    return path[name]!(...args.map(plain));
  }
  const call = isPlainCall(at) && qualifiers.length === 0 && name !== "then" ? aggregate(site, name, ...args) : null;
  if (call) return call;
  const keys = [...at.orderBy, ...(at.keep?.orderBy ?? []), ...(at.over?.orderBy ?? [])].map(
    ({ expression }) => expression,
  );
  const others = [...keys, ...(at.filter ? [at.filter] : []), ...(at.over?.partitionBy ?? [])];
  const parts = [
    ...values.map((each, index) => [each, args[index]!] as const),
    ...others.map((each) => [each, site.read(each)] as const),
  ];
  // The parser may have added an argument, which is not in the text.
  return asWritten(
    site,
    parts.filter(([part]) => part.end > part.start && !isInterval(part)).sort(([a], [b]) => a.start - b.start),
  );
}

export function readCall(site: CallSite): Expression {
  const { at, context } = site;
  const { dates, functions } = rulesOf(site);
  const date = dates.readDateCall(at, context);
  if (date) return date;
  const [inner] = at.args;
  if (inner?.kind === "call" && at.args.length === 1) {
    const idiom = functions.get(`${at.name}(${inner.name})`)?.(
      inner.args.map((each) => site.read(each)),
      site,
    );
    if (idiom) return idiom;
  }
  const values = at.args.filter(isValue);
  const args = values.map((each) => site.read(each));
  const hasOnlyValues = values.length === at.args.length || (takesStar(at) && at.args.length === 1);
  const path = at.qualifiers.map(({ text }) => `${text.toLowerCase()}.`).join("");
  const rule = hasOnlyValues ? functions.get(path + at.name) : undefined;
  return (args[0] && dates.dateCall(at, args[0], context)) ?? rule?.(args, site) ?? unknownCall(values, args, site);
}
