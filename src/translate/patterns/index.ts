// LIKE and its relatives.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../sql/functions/all.js";
import { mayBeText } from "../../sql/nodes/case-sensitive.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { not } from "../builders.js";
import { uncollated } from "../expressions/collations.js";
import { asText } from "../expressions/conversions.js";
import { noteDifference, rulesOf, type Site } from "../expressions/rules.js";
import { call, isNull, isPlaceholder, plain, textOf } from "../expressions/values.js";
import {
  caseByCollation,
  type LetterCase,
  matchPattern,
  matchRegexp,
  noteRegexp,
  simplifiedRegexp,
  subjectOf,
} from "./matching.js";
import { readWildcards } from "./pattern.js";

export interface Match {
  readonly operator: Syntax.Like["operator"];
  readonly negated: boolean;
  readonly pattern: Expression;
  readonly escape: Expression | null;
}

const BACKSLASH = "\\";

/** Whether a pattern, which may be joined from parts, can have this character. */
function mayHold(node: ExpressionNode, character: string): boolean {
  if (node.kind === "binary" && node.operator === "concat")
    return mayHold(node.right, character) || mayHold(node.left, character);
  if (node.kind === "collate" || node.kind === "cast") return mayHold(node.operand, character);
  if (node.kind === "call" && isCallOf(node, "lower", "upper")) return mayHold(node.args[0]!, character);
  if (node.kind !== "bind" || node.named) return mayBeText(node.type);
  return typeof node.value === "string" && node.value.includes(character);
}

/** The pattern and the escape with which every database reads a backslash as the source does. */
function withAgreedEscape(pattern: Expression, escape: string | null): [Expression, string | null] {
  if (![BACKSLASH, escape ?? BACKSLASH].some((each) => mayHold(pattern.node, each))) return [pattern, null];
  if (escape !== null || isPlaceholder(pattern) || isNull(pattern)) return [pattern, escape];
  return [call("replace", pattern, BACKSLASH, BACKSLASH + BACKSLASH), BACKSLASH];
}

function like(value: Expression, match: Match, site: Site): Expression | null {
  const rules = rulesOf(site).like;
  const usual = match.operator === "ILIKE" ? "ignored" : rules.letterCase;
  const letterCase = usual === "by collation" ? caseByCollation(value, match.pattern, site) : usual;
  const named = match.escape && textOf(match.escape);
  if (match.escape && named === null) return null;
  const escape = match.escape ? named || null : rules.escape;
  const text = textOf(match.pattern);
  if (text !== null && (text.includes("[") || (escape === null && text.includes(BACKSLASH)))) {
    const steps = readWildcards(text, { one: "_", many: "%", escape, classes: rules.classes });
    const test = steps && matchPattern(value, steps, letterCase, site);
    return test && match.negated ? not(test) : test;
  }
  if (rules.classes && mayHold(match.pattern.node, "["))
    noteDifference(
      site,
      "[ in LIKE",
      "reads [ in a pattern as the start of a class of characters, which others do not.",
    );
  const [pattern, agreed] = withAgreedEscape(match.pattern, escape);
  const method = letterCase === "ignored" ? (match.negated ? "notIlike" : "ilike") : match.negated ? "notLike" : "like";
  const options = agreed === null ? [] : [{ escape: agreed }];
  return subjectOf(value, text, letterCase)[method](isNull(pattern) ? (pattern as never) : plain(pattern), ...options);
}

/** What JavaScript, PostgreSQL, ICU, PCRE and Oracle do not all read alike. */
const OWN_SYNTAX = /\\[^dDwWsS\W]|\[[:.=]|\(\?|\*\*\*/;

export function noteRegexpSyntax(pattern: Expression, site: Site): void {
  if (OWN_SYNTAX.test(textOf(pattern) ?? "(?"))
    noteDifference(site, "regular expression", "has its own syntax for regular expressions, which is not translated.");
}

export function regexp(value: Expression, pattern: Expression, usual: LetterCase, site: Site): Expression {
  const letterCase = usual === "by collation" ? caseByCollation(value, pattern, site) : usual;
  const text = textOf(pattern)?.replaceAll("[:digit:]", "0-9");
  if (text !== undefined)
    return simplifiedRegexp(value, text, letterCase) ?? matchRegexp(value, text, letterCase, site);
  noteRegexp(site);
  return letterCase === "ignored"
    ? call("lower", value).regexpMatch(call("lower", pattern) as never)
    : value.regexpMatch(pattern as never);
}

const SIMILAR_PART = /\\.|\[\^?\]?[^\]]*\]|[%_.^$]/gs;

function similarAsRegexp(text: string): string {
  const body = text.replace(SIMILAR_PART, (part) =>
    part === "%" ? ".*" : part === "_" ? "." : part.length === 1 ? `\\${part}` : part,
  );
  return body.replace(/\([^()]*\)/g, "").includes("|") ? `^(${body})$` : `^${body}$`;
}

function otherMatch(value: Expression, { operator, pattern, escape }: Match, site: Site): Expression | null {
  const text = textOf(pattern);
  if (operator === "IREGEXP") return regexp(value, pattern, "ignored", site);
  if (operator === "REGEXP")
    return regexp(value, pattern, rulesOf(site).like.letterCase === "by collation" ? "by collation" : "counts", site);
  if (text === null || escape || operator === "MATCH") return null;
  const own = rulesOf(site).operators.get(operator.replace(" ", "_"));
  if (own) return own(value, pattern, site);
  if (operator === "SIMILAR TO") {
    const expression = similarAsRegexp(text);
    return simplifiedRegexp(value, expression, "counts") ?? matchRegexp(value, expression, "counts", site);
  }
  const steps = readWildcards(text, { one: "?", many: "*", escape: null, classes: "bracket first" });
  return steps && matchPattern(value, steps, "counts", site);
}

/** Null for a pattern or an escape that would have to be known, and is computed. */
export function readMatch(operand: Expression, given: Match, site: Site): Expression | null {
  const value = asText(uncollated(operand) ?? operand, site);
  const ignoresCase = given.operator === "LIKE" && (uncollated(operand) ?? uncollated(given.pattern));
  const pattern = asText(uncollated(given.pattern) ?? given.pattern, site);
  const match: Match = { ...given, pattern, operator: ignoresCase ? "ILIKE" : given.operator };
  if (match.operator === "LIKE" || match.operator === "ILIKE") return like(value, match, site);
  const test = otherMatch(value, match, site);
  return test && match.negated ? not(test as Expression<boolean>) : test;
}
