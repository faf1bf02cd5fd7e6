import type { Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { func, t } from "../builders.js";
import { type FunctionRule, noteDifference, rulesOf, type Site } from "../expressions/rules.js";
import { call, plain, textOf } from "../expressions/values.js";
import { noteRegexpSyntax, regexp } from "../patterns/index.js";
import { hasCase, type LetterCase, MAX_REPLACEMENTS, membersOf } from "../patterns/matching.js";
import { MANY, readSimpleRegexp } from "../patterns/pattern.js";
import { taking } from "./signature.js";

const GROUP_REFERENCE = /[\\$]/;

const usualCase = (site: Site): LetterCase =>
  rulesOf(site).like.letterCase === "by collation" ? "by collation" : "counts";

/** The texts that a regular expression matches, where they are few and `replace` can do its work. */
function matchedTexts(expression: string, replacement: string, site: Site): readonly string[] | null {
  if (usualCase(site) !== "counts" && hasCase(expression.replace(/\\[ds]/g, ""))) return null;
  const steps = readSimpleRegexp(replacement === "" ? expression.replace(/^(\[[^\]]*\]|\\?.)\+$/, "$1") : expression);
  if (!steps || steps.length < 3 || steps[0] !== MANY || steps.at(-1) !== MANY || /\.[*+]/.test(expression))
    return null;
  const inner = steps.slice(1, -1);
  if (inner.every((step) => step.kind === "character")) return [inner.map(({ text }) => text).join("")];
  const [only] = inner;
  const members =
    inner.length === 1 && only?.kind === "class" && !only.negated ? Array.from(membersOf(only, "counts") ?? "") : [];
  const fits = members.length > 0 && members.length <= MAX_REPLACEMENTS;
  return fits && !members.some((member) => replacement.includes(member)) ? members : null;
}

/** One character that has no case and no special meaning, or that is escaped. */
const MARK = String.raw`(?:\\(\W)|([ !"#%&',/:;<=>@_~-]))`;
const FROM_MARK = new RegExp(String.raw`^${MARK}\.\*\$?$`);
const AFTER_MARK = new RegExp(String.raw`^${MARK}\(\.([*+])\)\$?$`);

/** `@.*` replaced by nothing leaves what stands before the first `@`. Null for other patterns. */
function cutAtMark(text: Expression, pattern: Expression, replacement: Expression): Expression | null {
  const [, escaped, mark = escaped] = FROM_MARK.exec(textOf(pattern) ?? "") ?? [];
  return mark && textOf(replacement) === "" ? call("split_part", text, mark, 1) : null;
}

/** The group of a pattern such as `@(.*)`, which is all that follows the first `@`. Null for other patterns. */
export function groupAfterMark(text: Expression, pattern: Expression): Expression | null {
  const [, escaped, mark = escaped, repeat] = AFTER_MARK.exec(textOf(pattern) ?? "") ?? [];
  if (!mark) return null;
  const rest = call("substr", text, call("nullif", call("strpos", text, mark), 0).add(1));
  return repeat === "+" ? call("nullif", rest, "") : rest;
}

export function replaceAll(text: Expression, pattern: Expression, replacement: Expression, site: Site): Expression {
  const [expression, inserted] = [textOf(pattern), textOf(replacement)];
  const isPlain = inserted !== null && !GROUP_REFERENCE.test(inserted);
  const texts = expression !== null && isPlain ? matchedTexts(expression, inserted, site) : null;
  if (texts) return texts.reduce((result, each) => call("replace", result, each, inserted), text);
  noteRegexpSyntax(pattern, site);
  if (!isPlain) noteDifference(site, "group in a replacement", "has its own way to name a group in the replacement.");
  return call("regexp_replace_all", text, pattern, replacement);
}

/** For a database whose `regexp_replace` stops after one match, unless its flags say "g". */
export const replaceByFlags = taking("text text text text?", (site, text, pattern, replacement, flags) => {
  const matchesOnce = /^\^[^|]*$|^[^|]*[^\\*?|]\$$/.test(textOf(pattern!) ?? "");
  const cut = flags && textOf(flags) !== "g" ? null : cutAtMark(text!, pattern!, replacement!);
  if (cut) return cut;
  return (flags ? textOf(flags) === "g" : matchesOnce) ? replaceAll(text!, pattern!, replacement!, site) : null;
});

export function firstMatch(text: Expression, pattern: Expression, site: Site): Expression {
  noteRegexpSyntax(pattern, site);
  const match = func.regexp_substr(plain(text), plain(pattern), { type: t.string() });
  // MariaDB gives empty text where nothing matches.
  return func.nullif(match, "");
}

export const REGEXPS: Vocabulary<FunctionRule> = {
  regexp_like: taking("text text text?", (site, text, pattern, flags) => {
    const given = flags ? textOf(flags) : "";
    if (given !== "" && given !== "i" && given !== "c") return null;
    return regexp(text!, pattern!, given === "i" ? "ignored" : given === "c" ? "counts" : usualCase(site), site);
  }),
  regexp_replace: taking("text text text", (site, text, pattern, replacement) =>
    replaceAll(text!, pattern!, replacement!, site),
  ),
  regexp_substr: taking("text text", (site, text, pattern) => firstMatch(text!, pattern!, site)),
};
