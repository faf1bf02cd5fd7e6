// Writes terms in Prettier's manner: on one line where they fit, and otherwise a call or an argument a line.
import type { Callback, Term } from "../recording/term.js";
import { commentLines, printKey, printLiteral, printMember, templateText } from "./literals.js";
import { calledName, receiverOf } from "./variables.js";

export const WIDTH = 100;
const INDENT = "  ";

/** The methods that stand for a clause of SQL. */
const CLAUSES: ReadonlySet<string> = new Set(
  `selectFrom join outerJoin rightJoin fullJoin crossJoin joinFrom outerJoinFrom rightJoinFrom fullJoinFrom crossJoinFrom
  where groupBy having orderBy limit offset fetch distinctOn withForUpdate values orderedValues fromSelect returning
  onConflictDoNothing onConflictDoUpdate`.split(/\s+/),
);

type Call = Extract<Term, { kind: "call" | "new" }>;

/** What the layout needs to know of the module around it. */
export interface Surroundings {
  /** The variable that holds a term, an import or a parameter. */
  readonly variables: ReadonlyMap<Term, string>;
  readonly locals: ReadonlyMap<Callback, readonly Term[]>;
  /** The comments that have not been written yet. The layout removes those that it writes. */
  readonly comments: Map<Term, readonly string[]>;
}

/** Where a piece of code goes: the indentation of its first line, its column there, and the length of what must follow it. */
interface Place {
  readonly indent: string;
  readonly column: number;
  readonly after: number;
}

/** A term as its start and the methods that are called on that, one after another. */
interface Chain {
  readonly head: Term;
  readonly links: readonly Call[];
}

const isUndefined = (term: Term): boolean => term.kind === "literal" && term.value === undefined;
const isNumber = (term: Term): boolean => term.kind === "literal" && typeof term.value === "number";
const isClause = (link: Call): boolean => CLAUSES.has(calledName(link));

function entriesOf(term: Extract<Term, { kind: "object" }>): (readonly [string, Term])[] {
  return term.entries.filter(([, value]) => !isUndefined(value));
}

function argumentsOf(call: Call): readonly Term[] {
  const args = call.args.slice(0, call.args.findLastIndex((arg) => !isUndefined(arg)) + 1);
  const isEmptyWindow = calledName(call) === "over" && args[0]?.kind === "object" && entriesOf(args[0]).length === 0;
  return isEmptyWindow ? [] : args;
}

/** The place that follows some code. */
function past(code: string, { indent, column, after }: Place): Place {
  const lineStart = code.lastIndexOf("\n") + 1;
  return { indent, column: lineStart === 0 ? column + code.length : code.length - lineStart, after };
}

const fits = (code: string | null, { column, after }: Place): code is string =>
  code !== null && column + code.length + after <= WIDTH;

export class Layout {
  readonly #module: Surroundings;
  readonly #flat = new Map<Term, string | null>();
  /** The constant whose value is being written, and which is therefore not written as its variable. */
  #declared: Term | null = null;

  constructor(module: Surroundings) {
    this.#module = module;
  }

  /** A whole statement, under its comments. With `variable`, it declares that for the term. */
  statement(term: Term, variable: string | null, indent = ""): string {
    const outer = this.#declared;
    this.#declared = variable === null ? null : term;
    const start = variable === null ? "" : `const ${variable} = `;
    const comments = this.#commentsAbove(term, indent);
    const place = { indent, column: indent.length + start.length, after: 1 };
    const chain = this.#chainOf(term);
    const isQuery = chain.links.some(isClause) && chain.head.kind === "call";
    const code = isQuery ? this.#brokenChain(chain, place) : this.#print(term, place);
    this.#declared = outer;
    return `${comments}${start}${code};`;
  }

  #variableOf(term: Term): string | undefined {
    return term === this.#declared ? undefined : this.#module.variables.get(term);
  }

  #chainOf(term: Term): Chain {
    const links: Call[] = [];
    let head = term;
    for (let receiver = receiverOf(head); receiver && !this.#variableOf(head); receiver = receiverOf(head)) {
      // func.sum(x) and t.integer() are calls of functions.
      if (receiver.kind === "import" && receiver.module.startsWith("aludel")) break;
      links.push(head as Call);
      head = receiver;
    }
    return { head, links: links.reverse() };
  }

  /** A term's comments, each line followed by the indentation. */
  #takeComments(term: Term, indent: string): string {
    const { comments } = this.#module;
    const lines = comments.get(term)?.flatMap(commentLines) ?? [];
    comments.delete(term);
    return lines.map((line) => `${line}\n${indent}`).join("");
  }

  /** The comments of a chain, except for those of its clauses, which stand above each. */
  #commentsAbove(term: Term, indent: string): string {
    if (this.#module.comments.size === 0) return "";
    const { head, links } = this.#chainOf(term);
    return [head, ...links.filter((link) => !isClause(link))].map((each) => this.#takeComments(each, indent)).join("");
  }

  /** The term on one line. Null where it holds a comment, has several clauses, or could never fit. */
  #oneLine(term: Term): string | null {
    if (this.#module.comments.has(term)) return null;
    const variable = this.#variableOf(term);
    if (variable !== undefined) return variable;
    if (!this.#flat.has(term)) {
      const code = this.#joined(term);
      this.#flat.set(term, code !== null && code.length <= WIDTH && !code.includes("\n") ? code : null);
    }
    return this.#flat.get(term)!;
  }

  #list(terms: readonly Term[], prefixes?: readonly string[]): string | null {
    const items = terms.map((term) => this.#oneLine(term));
    return items.includes(null) ? null : items.map((item, index) => (prefixes?.[index] ?? "") + item).join(", ");
  }

  #joined(term: Term): string | null {
    const around = (before: string | null, inside: string | null, after = ""): string | null =>
      before === null || inside === null ? null : before + inside + after;
    switch (term.kind) {
      case "array":
        return around("[", this.#list(term.items), "]");
      case "object": {
        const { values, keys } = splitEntries(term);
        return values.length === 0 ? "{}" : around("{ ", this.#list(values, keys), " }");
      }
      case "member":
        return around(this.#oneLine(term.target), printMember(term.key));
      case "call":
      case "new": {
        if (isClause(term) && this.#chainOf(term).links.filter(isClause).length > 2) return null;
        const callee = around(term.kind === "new" ? "new " : "", this.#oneLine(term.callee), "(");
        return around(callee, this.#list(argumentsOf(term)), ")");
      }
      case "callback": {
        const [open, close] = term.body!.kind === "object" ? ["(", ")"] : ["", ""];
        return this.#module.locals.has(term)
          ? null
          : around(this.#arrow(term) + open, this.#oneLine(term.body!), close);
      }
      default:
        return this.#unbreakable(term, (value) => this.#oneLine(value));
    }
  }

  /** A literal or a template, which is as long as it is. */
  #unbreakable(term: Term, print: (value: Term) => string | null): string | null {
    if (term.kind !== "template") return term.kind === "literal" ? printLiteral(term.value) : null;
    const values = term.values.map(print);
    if (values.includes(null)) return null;
    const parts = term.strings.map((text, index) => (index > 0 ? `\${${values[index - 1]}}` : "") + templateText(text));
    return `${this.#variableOf(term.tag)}\`${parts.join("")}\``;
  }

  #arrow({ parameters }: Callback): string {
    return `(${parameters.flatMap((each) => this.#variableOf(each) ?? []).join(", ")}) => `;
  }

  #print(term: Term, place: Place): string {
    const line = this.#variableOf(term) ?? this.#oneLine(term);
    if (line !== null && (fits(line, place) || line === this.#variableOf(term))) return line;
    switch (term.kind) {
      case "array":
        return this.#array(term.items, place);
      case "object": {
        const { values, keys } = splitEntries(term);
        return `{${this.#lines(values, place.indent, keys)}}`;
      }
      case "member":
        return this.#print(term.target, place) + printMember(term.key);
      case "call":
      case "new":
        return this.#call(term, place);
      case "callback":
        return this.#callback(term, place);
      default:
        return this.#unbreakable(term, (value) => this.#print(value, { ...place, column: 0, after: 0 }))!;
    }
  }

  /** Each term on a line of its own, for the inside of a pair of brackets. */
  #lines(terms: readonly Term[], outer: string, prefixes?: readonly string[]): string {
    const indent = outer + INDENT;
    const lines = terms.map((term, index) => {
      const prefix = prefixes?.[index] ?? "";
      const comments = this.#commentsAbove(term, indent);
      const code = this.#print(term, { indent, column: indent.length + prefix.length, after: 1 });
      return `\n${indent}${comments}${prefix}${code},`;
    });
    return terms.length === 0 ? "" : `${lines.join("")}\n${outer}`;
  }

  #array(items: readonly Term[], { indent }: Place): string {
    if (items.length < 2 || !items.every(isNumber)) return `[${this.#lines(items, indent)}]`;
    const lines: string[] = [];
    for (const item of items) {
      const code = `${this.#oneLine(item)},`;
      if (lines.length > 0 && lines.at(-1)!.length + code.length < WIDTH) lines.push(`${lines.pop()} ${code}`);
      else lines.push(indent + INDENT + code);
    }
    return `[\n${lines.join("\n")}\n${indent}]`;
  }

  #callback(term: Callback, place: Place): string {
    const arrow = this.#arrow(term);
    const body = term.body!;
    const locals = this.#module.locals.get(term);
    if (!locals) {
      const code = this.#print(body, past(`${arrow}(`, { ...place, after: place.after + 1 }));
      return body.kind === "object" ? `${arrow}(${code})` : arrow + code;
    }
    const indent = place.indent + INDENT;
    const lines = locals.map((local) => this.statement(local, this.#module.variables.get(local)!, indent));
    lines.push(`return ${this.#print(body, past("return ", { indent, column: indent.length, after: 1 }))};`);
    return `${arrow}{\n${indent}${lines.join(`\n${indent}`)}\n${place.indent}}`;
  }

  #arguments(call: Call, place: Place): string {
    const args = argumentsOf(call);
    const line = this.#list(args);
    if (line !== null && fits(`(${line})`, place)) return `(${line})`;
    const last = args.at(-1);
    // A last object, list or callback opens on the line of the call.
    const isBlock = last?.kind === "object" || last?.kind === "array" || last?.kind === "callback";
    const isText = args.length === 1 && last?.kind === "literal" && printLiteral(last.value).startsWith("`");
    const before = (isBlock || isText) && args.at(-2)?.kind !== last.kind ? this.#list(args.slice(0, -1)) : null;
    const opening = before === null ? null : `(${before}${before && ", "}`;
    if (!fits(opening, { ...place, after: 1 })) return `(${this.#lines(args, place.indent)})`;
    return `${opening}${this.#print(last!, past(opening, { ...place, after: place.after + 1 }))})`;
  }

  #method(link: Call, place: Place): string {
    const name = printMember(calledName(link));
    return name + this.#arguments(link, past(name, place));
  }

  #call(call: Call, place: Place): string {
    const chain = this.#chainOf(call);
    const { head, links } = chain;
    if (links.length === 0) {
      const callee = (call.kind === "new" ? "new " : "") + this.#print(call.callee, { ...place, after: 0 });
      return callee + this.#arguments(call, past(callee, place));
    }
    const hasClause = links.some(isClause);
    const start = this.#oneLine(head);
    const isHeadWhole = fits(start, { ...place, after: 0 });
    const isPath = head.kind !== "call" || this.#variableOf(head) !== undefined;
    if (hasClause || (isHeadWhole && (links.length > 1 || !isPath))) return this.#brokenChain(chain, place);
    // The calls follow the bracket that closes a long head, as in ").label(…)".
    let code = this.#print(head, { ...place, after: 0 });
    const rest = links.map((link) => ({ link, args: this.#list(argumentsOf(link)) }));
    const tail = rest.map(({ link, args }) => `${printMember(calledName(link))}(${args})`).join("");
    if (links.length === 1) return code + this.#method(links[0]!, past(code, place));
    if (rest.every(({ args }) => args !== null) && fits(tail, past(code, place))) code += tail;
    else code += this.#methodLines(links, place);
    return code;
  }

  #brokenChain({ head, links }: Chain, place: Place): string {
    return this.#print(head, { ...place, after: 0 }) + this.#methodLines(links, place);
  }

  #methodLines(links: readonly Call[], place: Place): string {
    const indent = place.indent + INDENT;
    const lines = links.map((link, index) => {
      const after = index === links.length - 1 ? place.after : 0;
      const comments = this.#takeComments(link, indent);
      return `\n${indent}${comments}${this.#method(link, { indent, column: indent.length, after })}`;
    });
    return lines.join("");
  }
}

function splitEntries(term: Extract<Term, { kind: "object" }>): { keys: string[]; values: Term[] } {
  const entries = entriesOf(term);
  return { keys: entries.map(([key]) => `${printKey(key)}: `), values: entries.map(([, value]) => value) };
}
