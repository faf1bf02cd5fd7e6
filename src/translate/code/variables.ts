// The names of the generated code's variables.
import type { Term } from "../recording/term.js";
import { isIdentifier } from "./literals.js";

const RESERVED: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export exports extends
  false finally for function globalThis if implements import in instanceof interface let new null package private
  protected public require return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);

/** Calls whose first argument is a name in the SQL, with what the value is called where that name cannot be used. */
const NAMING_CALLS: ReadonlyMap<string, string> = new Map([
  ["alias", "table"],
  ["table", "table"],
  ["view", "view"],
  ["cte", "cte"],
  ["subquery", "subquery"],
  ["lateral", "subquery"],
  ["label", "column"],
  ["column", "column"],
  ["bindParam", "param"],
  ["index", "index"],
]);

/** What a value is called, by the last call that built it. */
const NOUNS: ReadonlyMap<string, string> = new Map([
  ["MetaData", "metadata"],
  ["defineWindow", "window"],
  ["extend", "window"],
  ["scalarSubquery", "subquery"],
  ["tableValued", "rows"],
  ["renderDerived", "rows"],
  ["union", "rows"],
  ["unionAll", "rows"],
  ["where", "query"],
  ["series", "rows"],
  ["data", "rows"],
]);

/** The function or the method that a term calls. */
export function calledName(term: Term): string {
  if (term.kind !== "call" && term.kind !== "new") return "";
  return term.callee.kind === "member" ? term.callee.key : term.callee.kind === "import" ? term.callee.name : "";
}

/** What a method is called on. */
export function receiverOf(term: Term): Term | null {
  return term.kind === "call" && term.callee.kind === "member" ? term.callee.target : null;
}

/** The name that a call such as `alias` or `label` gives in the SQL. */
export function nameInSql(term: Term): string | undefined {
  const first = term.kind === "call" && NAMING_CALLS.has(calledName(term)) ? term.args[0] : undefined;
  return first?.kind === "literal" && typeof first.value === "string" ? first.value : undefined;
}

/** Calls that give a source again under the name that it has. */
const KEEPING_CALLS: ReadonlySet<string> = new Set(["union", "unionAll", "renderDerived", "lateral"]);

/** The name of a source that an earlier call of the chain gave. */
export function inheritedName(term: Term): string | undefined {
  let source = term;
  while (KEEPING_CALLS.has(calledName(source)) && receiverOf(source)) source = receiverOf(source)!;
  const options = source.kind === "call" && calledName(source) === "tableValued" ? source.args.at(-1) : undefined;
  const name = options?.kind === "object" ? options.entries.find(([key]) => key === "name")?.[1] : undefined;
  return name?.kind === "literal" && typeof name.value === "string" ? name.value : nameInSql(source);
}

export function nounFor(term: Term): string {
  const name = calledName(term);
  return NAMING_CALLS.get(name) ?? NOUNS.get(name) ?? "value";
}

const capitalized = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

function camelCase(name: string): string {
  const words = name.match(/[\p{L}\p{M}\p{Nd}]+/gu) ?? [];
  return words
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, place) => (place === 0 ? word.replace(/^./u, (first) => first.toLowerCase()) : capitalized(word)))
    .join("");
}

/** Hands out each variable name once. */
export class Variables {
  readonly #imported: ReadonlySet<string>;
  readonly #taken = new Set<string>();
  readonly #lastNumbers = new Map<string, number>();

  /** `imported` has the names that the code imports from the library. */
  constructor(imported: Iterable<string>) {
    this.#imported = new Set(imported);
  }

  /** A variable for a name of the SQL. `noun` helps where that name is a keyword, or starts with a digit. */
  forName(name: string, noun: string): string {
    const wanted = camelCase(name);
    return this.take([wanted, noun + wanted, noun].find(isIdentifier)!, noun);
  }

  /** The identifier itself where it is free, and otherwise one like it. */
  take(wanted: string, noun: string): string {
    const isRefused = RESERVED.has(wanted) || this.#imported.has(wanted);
    const stem = isRefused ? wanted + capitalized(noun) : wanted;
    let variable = stem;
    let number = this.#lastNumbers.get(stem) ?? 1;
    while (this.#taken.has(variable) || this.#imported.has(variable))
      variable = `${stem}${/\d$/.test(stem) ? "_" : ""}${++number}`;
    this.#lastNumbers.set(stem, number);
    this.#taken.add(variable);
    return variable;
  }
}
