// Puts imports, constants, statements and comments together into a module.
import type { Annotations } from "../recording/recorder.js";
import type { Term } from "../recording/term.js";
import { Layout, WIDTH } from "./layout.js";
import { commentLines, isIdentifier, quote } from "./literals.js";
import { type Import, type Plan, planModule } from "./plan.js";
import { calledName, inheritedName, nameInSql, nounFor, receiverOf, Variables } from "./variables.js";

export interface RecordedStatement {
  readonly term: Term;
  readonly comments: readonly string[];
}

const isLibrary = ({ module }: Import): boolean => !module.startsWith(".");

function importLine(module: string, names: readonly string[]): string {
  const sorted = names.toSorted((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  const line = `import { ${sorted.join(", ")} } from ${quote(module)};`;
  if (line.length <= WIDTH) return line;
  return `import {\n${sorted.map((name) => `  ${name},\n`).join("")}} from ${quote(module)};`;
}

/** Gives each term that needs one its variable. */
class Naming {
  readonly variables = new Map<Term, string>();
  readonly #plan: Plan;
  readonly #wanted: Annotations["names"];
  readonly #free: Variables;
  /** The variables of the imports, by module and exported name. */
  readonly #imported = new Map<string, Map<string, string>>();
  /** The aliases that have been declared, each with the last statement that used it. */
  readonly #aliases = new Map<string, { readonly variable: string; statement: number }>();
  #parameters: Partial<Record<string, string>> = {};

  constructor(plan: Plan, wanted: Annotations["names"]) {
    this.#plan = plan;
    this.#wanted = wanted;
    this.#free = new Variables(plan.imports.filter(isLibrary).map(({ name }) => name));
    for (const term of plan.imports) {
      const names = this.#imported.get(term.module) ?? new Map<string, string>();
      if (!names.has(term.name)) names.set(term.name, this.#importedAs(term));
      this.#imported.set(term.module, names);
      this.variables.set(term, names.get(term.name)!);
    }
  }

  #importedAs(term: Import): string {
    if (isLibrary(term)) return term.name;
    return isIdentifier(term.name) ? this.#free.take(term.name, "table") : this.#free.forName(term.name, "table");
  }

  importLines(): string[] {
    const modules = [...this.#imported].sort(([a], [b]) => +a.startsWith(".") - +b.startsWith(".") || (a < b ? -1 : 1));
    const entry = ([name, variable]: [string, string]): string =>
      name === variable ? name : `${isIdentifier(name) ? name : quote(name)} as ${variable}`;
    return modules.map(([module, names]) => importLine(module, [...names].map(entry)));
  }

  #nameOf(term: Term): string | undefined {
    const name = this.#wanted.get(term) ?? nameInSql(term) ?? this.#plan.labels.get(term) ?? inheritedName(term);
    // The name itself is for the whole CTE, which the statement reads.
    return name !== undefined && this.#plan.extended.has(term) ? `${name} start` : name;
  }

  /** Names a constant. False where an earlier statement has declared the same alias, which then serves again. */
  declare(term: Term, statement: number): boolean {
    const receiver = receiverOf(term);
    const owner = receiver && this.variables.get(receiver);
    const given = nameInSql(term);
    const key = calledName(term) === "alias" && owner && given ? `${owner} ${given}` : null;
    const earlier = key === null ? undefined : this.#aliases.get(key);
    if (earlier && earlier.statement < statement) {
      earlier.statement = statement;
      this.variables.set(term, earlier.variable);
      return false;
    }
    const noun = nounFor(term);
    const variable = this.#free.forName(this.#nameOf(term) ?? noun, noun);
    if (key !== null) this.#aliases.set(key, { variable, statement });
    this.variables.set(term, variable);
    return true;
  }

  /** Names what the callbacks declare. It comes last, so that the user's aliases have the first choice. */
  declareCallbacks(): void {
    for (const term of this.#plan.used) {
      if (term.kind !== "call") continue;
      const wanted = calledName(term) === "onConflictDoUpdate" ? "excluded" : "c";
      const args = term.args.flatMap((arg) => (arg.kind === "object" ? arg.entries.map(([, value]) => value) : arg));
      for (const callback of args.filter((arg) => arg.kind === "callback")) {
        const count = callback.parameters.findLastIndex((each) => this.#plan.used.has(each)) + 1;
        for (const [index, parameter] of callback.parameters.slice(0, count).entries())
          this.variables.set(parameter, (this.#parameters[wanted + index] ??= this.#free.take(wanted, "row")));
        for (const local of this.#plan.locals.get(callback) ?? []) this.declare(local, -1);
      }
    }
  }
}

/** `closing` has the comments that follow the last statement. */
export function printModule(
  statements: readonly RecordedStatement[],
  closing: readonly string[],
  annotations: Annotations,
): string {
  const plan = planModule(
    statements.map(({ term }) => term),
    annotations.names,
  );
  const naming = new Naming(plan, annotations.names);
  const constants = plan.constants.map((terms, index) => terms.filter((term) => naming.declare(term, index)));
  naming.declareCallbacks();

  const { variables } = naming;
  const comments = new Map(annotations.comments);
  const layout = new Layout({ variables, locals: plan.locals, comments });
  const blocks = statements.map((statement, index) => {
    const declarations = constants[index]!.map((term) => layout.statement(term, variables.get(term)!));
    // Constants of one line stand together.
    const isShort = (position: number): boolean => declarations[position]?.includes("\n") === false;
    const spaced = declarations.map((code, position) =>
      isShort(position) && isShort(position + 1) ? code : `${code}\n`,
    );
    return [...statement.comments.flatMap(commentLines), ...spaced, layout.statement(statement.term, null)].join("\n");
  });
  // The comments of what the translation built and then left out.
  const unplaced = [...comments.values(), closing].flat().flatMap(commentLines);
  const parts = [naming.importLines().join("\n"), ...blocks, unplaced.join("\n")].filter(Boolean);
  return parts.length === 0 ? "" : `${parts.join("\n\n")}\n`;
}
