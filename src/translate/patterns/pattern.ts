// The languages of patterns, read into one form.

export interface CharacterClass {
  readonly kind: "class";
  readonly negated: boolean;
  /** The first and the last code point of each run. */
  readonly ranges: readonly (readonly [number, number])[];
}

export type Step =
  | { readonly kind: "character"; readonly text: string }
  | { readonly kind: "one" | "many" }
  | CharacterClass;

/** What the whole text must match. */
export type Pattern = readonly Step[];

export const ONE: Step = { kind: "one" };
export const MANY: Step = { kind: "many" };
const DIGIT: CharacterClass = { kind: "class", negated: false, ranges: [[48, 57]] };

const SPACE: CharacterClass = {
  kind: "class",
  negated: false,
  ranges: [
    [9, 13],
    [32, 32],
  ],
};
const SHORTHANDS: Readonly<Record<string, CharacterClass>> = {
  d: DIGIT,
  D: { ...DIGIT, negated: true },
  s: SPACE,
  S: { ...SPACE, negated: true },
};

export interface Wildcards {
  readonly one: string;
  readonly many: string;
  readonly escape: string | null;
  /** With "bracket first", a `]` right after the `[` is a member. */
  readonly classes: boolean | "bracket first";
}

/** The class that opens at `start`, and the place of its `]`. */
function classAt(characters: readonly string[], start: number, bracketFirst: boolean): [Step, number] | null {
  const negated = characters[start + 1] === "^";
  const first = start + (negated ? 2 : 1);
  const end = characters.indexOf("]", bracketFirst ? first + 1 : first);
  if (end <= first) return null;
  const ranges: [number, number][] = [];
  for (let index = first; index < end; index++) {
    const from = characters[index]!.codePointAt(0)!;
    if (characters[index + 1] === "-" && index + 2 < end) index += 2;
    ranges.push([from, characters[index]!.codePointAt(0)!]);
  }
  const isOneCharacter = !negated && end === first + 1;
  return [isOneCharacter ? { kind: "character", text: characters[first]! } : { kind: "class", negated, ranges }, end];
}

/** A pattern of LIKE or GLOB, or null where a class is not closed. */
export function readWildcards(text: string, { one, many, escape, classes }: Wildcards): Pattern | null {
  const characters = Array.from(text);
  const steps: Step[] = [];
  for (let index = 0; index < characters.length; index++) {
    const character = characters[index]!;
    if (character === escape && index + 1 < characters.length)
      steps.push({ kind: "character", text: characters[++index]! });
    else if (character === "[" && classes) {
      const found = classAt(characters, index, classes === "bracket first");
      if (!found) return null;
      steps.push(found[0]);
      index = found[1];
    } else steps.push(character === one ? ONE : character === many ? MANY : { kind: "character", text: character });
  }
  return steps;
}

const REPEAT = /^\{(\d{1,2})\}/;

/** A regular expression of characters, classes, `.*` and fixed repeats. Null for any other. */
export function readSimpleRegexp(text: string): Pattern | null {
  const characters = Array.from(text);
  const steps: Step[] = characters[0] === "^" ? [] : [MANY];
  for (let index = steps.length === 0 ? 1 : 0; index < characters.length; index++) {
    const character = characters[index]!;
    const next = characters[index + 1];
    const repeat = character === "{" && REPEAT.exec(characters.slice(index, index + 4).join(""));
    if (character === "$" && next === undefined) return steps;
    if (character === "\\") {
      if (next === undefined || (!SHORTHANDS[next] && /\w/.test(next))) return null;
      steps.push(SHORTHANDS[next] ?? { kind: "character", text: next });
      index++;
    } else if (character === "[") {
      const found = classAt(characters, index, true);
      if (!found || characters.slice(index + 1, found[1]).some((each) => "\\[&".includes(each))) return null;
      steps.push(found[0]);
      index = found[1];
    } else if (character === "." && (next === "*" || next === "+")) {
      steps.push(...(next === "+" ? [ONE, MANY] : [MANY]));
      index++;
    } else if (repeat && Number(repeat[1]) > 0 && steps.length > 0 && steps.at(-1) !== MANY) {
      steps.push(...Array.from({ length: Number(repeat[1]) - 1 }, () => steps.at(-1)!));
      index += repeat[0].length - 1;
    } else if ("^$|()*+?{}".includes(character)) return null;
    else steps.push(character === "." ? ONE : { kind: "character", text: character });
  }
  return [...steps, MANY];
}

const escaped = (text: string, special: RegExp): string => text.replace(special, "\\$&");

function stepAsRegexp(step: Step): string {
  if (step.kind === "character") return escaped(step.text, /[\\^$.|?*+()[\]{}]/);
  if (step.kind !== "class") return step.kind === "one" ? "." : ".*";
  const member = (code: number): string => escaped(String.fromCodePoint(code), /[\\^\][-]/);
  const runs = step.ranges.map(([from, to]) => (from === to ? member(from) : `${member(from)}-${member(to)}`));
  return `[${step.negated ? "^" : ""}${runs.join("")}]`;
}

export function toRegexp(pattern: Pattern): string {
  return `^${pattern.map(stepAsRegexp).join("")}$`;
}
