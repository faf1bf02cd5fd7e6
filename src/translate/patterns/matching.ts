// A pattern as a condition that every database can test. Only some have regular expressions, so those come last.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../sql/functions/all.js";
import { BY_CODE_POINT, textParts } from "../../sql/nodes/case-sensitive.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { and, not, or } from "../builders.js";
import { noteDifference, type Site } from "../expressions/rules.js";
import { call, textOf } from "../expressions/values.js";
import { type CharacterClass, MANY, type Pattern, readSimpleRegexp, type Step, toRegexp } from "./pattern.js";

export type LetterCase = "ignored" | "counts" | "by collation";
type Condition = Expression<boolean>;

const MAX_MEMBERS = 128;
/** How many calls of `replace` may stand in one another. */
export const MAX_REPLACEMENTS = 26;
const ESCAPE = "!";

export const hasCase = (text: string): boolean => text.toLowerCase() !== text.toUpperCase();

/** Whether a pattern of this text matches `value` alike, whether or not case counts. */
function caseCannotMatter({ node }: Expression, text: string): boolean {
  if (!hasCase(text)) return true;
  return isCallOf(node, "lower") ? text === text.toLowerCase() : isCallOf(node, "upper") && text === text.toUpperCase();
}

/** What the collation of the column behind some text says about case. */
function declaredCase(node: ExpressionNode | undefined): LetterCase {
  if (!node) return "by collation";
  if (node.kind === "collate" && node.collation === BY_CODE_POINT) return "counts";
  if (node.kind !== "column" || !node.definition) return declaredCase(textParts(node)[0]);
  const name = node.definition.collation?.otherwise;
  return name === "BINARY" ? "counts" : name === "NOCASE" ? "ignored" : "by collation";
}

/** How a source that follows the collation matches this value. It notes where that matters and the schema does not say. */
export function caseByCollation(value: Expression, pattern: Expression, site: Site): LetterCase {
  const known = declaredCase(pattern.node) === "counts" ? "counts" : declaredCase(value.node);
  const text = textOf(pattern)?.replace(/\\./g, "");
  if (known === "by collation" && (text === undefined || !caseCannotMatter(value, text))) {
    const does = "ignores case here or not, as the collation says, and the schema names none. Use lower(), or COLLATE.";
    noteDifference(site, "case in a pattern", does);
  }
  return known;
}

/** `value`, made to tell case apart where the source does. A pattern that is computed has no `text`. */
export function subjectOf(value: Expression, text: string | null, letterCase: LetterCase): Expression {
  return letterCase === "counts" && (text === null || !caseCannotMatter(value, text)) ? value.caseSensitive() : value;
}

/** A class stands as any one character. */
function like(value: Expression, pattern: Pattern, letterCase: LetterCase): Condition {
  const escapes = pattern.some((step) => step.kind === "character" && "%_\\[".includes(step.text));
  const written = (step: Step): string => {
    if (step.kind !== "character") return step.kind === "many" ? "%" : "_";
    return escapes && `%_[${ESCAPE}`.includes(step.text) ? ESCAPE + step.text : step.text;
  };
  const text = pattern.map(written).join("");
  const options = escapes ? [{ escape: ESCAPE }] : [];
  return subjectOf(value, text, letterCase)[letterCase === "ignored" ? "ilike" : "like"](text, ...options) as Condition;
}

/** The characters of a class, or null where they are too many to list. */
export function membersOf({ ranges }: CharacterClass, letterCase: LetterCase): string | null {
  if (ranges.reduce((count, [from, to]) => count + to - from + 1, 0) > MAX_MEMBERS) return null;
  const members = ranges
    .flatMap(([from, to]) => Array.from({ length: to - from + 1 }, (_, index) => String.fromCodePoint(from + index)))
    .join("");
  // The collations of the databases that have classes in LIKE usually ignore case.
  return [...new Set(letterCase === "counts" ? members : members.toLowerCase() + members.toUpperCase())].join("");
}

/** Whether some character of the text is of the class. */
function holdsMember(value: Expression, members: string, negated: boolean): Condition | null {
  if (negated) return call("char_length", call("ltrim", value, members)).gt(0) as Condition;
  if (members.length > MAX_REPLACEMENTS) return null;
  const without = Array.from(members).reduce((text, member) => call("replace", text, member, ""), value);
  return call("char_length", without).lt(call("char_length", value)) as Condition;
}

/** The test of a class that stands at a fixed distance from the start or the end. */
function classTest(value: Expression, pattern: Pattern, index: number, letterCase: LetterCase): Condition | null {
  const step = pattern[index] as CharacterClass;
  const members = membersOf(step, letterCase);
  if (members === null) return null;
  const fromStart = !pattern.slice(0, index).includes(MANY);
  if (!fromStart && pattern.slice(index).includes(MANY))
    return pattern.length === 3 ? holdsMember(value, members, step.negated) : null;
  const character = fromStart
    ? call("substr", value, index + 1, 1)
    : call("substr", call("right", value, pattern.length - index), 1, 1);
  return call("strpos", members, character)[step.negated ? "eq" : "gt"](0) as Condition;
}

/** Null where that takes a regular expression. */
export function matchWithoutRegexp(value: Expression, given: Pattern, letterCase: LetterCase): Condition | null {
  const pattern = given.filter((step, index) => step !== MANY || given[index - 1] !== MANY);
  const tests = pattern.flatMap((step, index) =>
    step.kind === "class" ? [classTest(value, pattern, index, letterCase)] : [],
  );
  if (tests.includes(null)) return null;
  if (tests.length === 1 && pattern.length === 3 && pattern[0] === MANY && pattern[2] === MANY) return tests[0]!;
  const shape = like(value, pattern, letterCase);
  return tests.length === 0 ? shape : and(shape, ...(tests as Condition[]));
}

const ONLY_CLASS = /^\^(\[[^\]]+\]|\\d)([+*])\$$/;
const MAX_ALTERNATIVES = 12;
const GROUP = /^([^()]*)\((?:\?:)?([^()]*)\)(?![*+?{])(.*)$/s;

/** Expressions without `|` and groups that together match what this one does. Null where they are many. */
function alternativesOf(regexp: string): string[] | null {
  if (!/[|(]/.test(regexp) || /\\[|()]|\[[^\]]*[|()]/.test(regexp)) return [regexp];
  const [, before = "", group, after = ""] = GROUP.exec(regexp) ?? [];
  const choices = group === undefined ? regexp.split("|") : group.split("|").map((each) => before + each + after);
  if (choices.length > MAX_ALTERNATIVES || (group === undefined && regexp.includes("("))) return null;
  const all: string[] = [];
  for (const choice of choices) {
    const more = alternativesOf(choice);
    if (!more || all.push(...more) > MAX_ALTERNATIVES) return null;
  }
  return all;
}

const MAX_LENGTH = 200;

/** A regular expression as tests that need none, or null where it is not that simple. */
export function simplifiedRegexp(value: Expression, regexp: string, letterCase: LetterCase): Condition | null {
  const [, members, repeat] = ONLY_CLASS.exec(regexp) ?? [];
  const only = members === undefined ? undefined : readSimpleRegexp(members)?.[1];
  if (only?.kind === "class") {
    const other = matchWithoutRegexp(value, [MANY, { ...only, negated: !only.negated }, MANY], letterCase);
    return other && (repeat === "*" ? not(other) : and(call("char_length", value).gt(0) as Condition, not(other)));
  }
  const tests = (regexp.length > MAX_LENGTH ? null : alternativesOf(regexp))?.map((each) => {
    const steps = readSimpleRegexp(each);
    return steps && matchWithoutRegexp(value, steps, letterCase);
  });
  return !tests || tests.includes(null) ? null : tests.length === 1 ? tests[0]! : or(...(tests as Condition[]));
}

/** A regular expression in small letters, but for its escapes, such as `\W`. */
const inSmallLetters = (regexp: string): string =>
  regexp.replace(/\\.|[^\\]+/gs, (part) => (part.startsWith("\\") ? part : part.toLowerCase()));

export function noteRegexp({ at, context }: Site): void {
  const message =
    "Each database reads a regular expression in its own way, and SQLite has them only in Aludel's engine.";
  context.note(at, "differs", "regular expression", message);
}

export function matchRegexp(value: Expression, regexp: string, letterCase: LetterCase, site: Site): Condition {
  noteRegexp(site);
  if (letterCase === "ignored") return call("lower", value).regexpMatch(inSmallLetters(regexp)) as Condition;
  return value.regexpMatch(regexp) as Condition;
}

export function matchPattern(value: Expression, pattern: Pattern, letterCase: LetterCase, site: Site): Condition {
  return matchWithoutRegexp(value, pattern, letterCase) ?? matchRegexp(value, toRegexp(pattern), letterCase, site);
}
