// Decides which terms get a `const`, and where it stands.
import type { Callback, Term } from "../recording/term.js";
import { calledName, nameInSql, receiverOf } from "./variables.js";

/** Deeper or longer than this, an expression is hard to read, and in the end overflows a stack. */
const MOST_NESTED = 12;
const MOST_CHAINED = 60;

/** Sources read best under a name, however often they are used. */
const SOURCES: ReadonlySet<string> = new Set(["alias", "cte", "subquery", "lateral", "table", "MetaData"]);

export type Import = Extract<Term, { kind: "import" }>;

export interface Plan {
  readonly imports: readonly Import[];
  /** For each statement, the constants that it is the first to need, each after those that it needs itself. */
  readonly constants: readonly (readonly Term[])[];
  /** The constants that stand inside a callback, because they use its parameters. */
  readonly locals: ReadonlyMap<Callback, readonly Term[]>;
  /** The label that the SQL puts on a term. */
  readonly labels: ReadonlyMap<Term, string>;
  /** The CTEs that a union extends. */
  readonly extended: ReadonlySet<Term>;
  /** Every term that the statements are made of. */
  readonly used: ReadonlySet<Term>;
}

function partsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case "array":
      return term.items;
    case "object":
      return term.entries.map(([, value]) => value);
    case "member":
      return [term.target];
    case "call":
    case "new":
      return [term.callee, ...term.args];
    case "template":
      return [term.tag, ...term.values];
    case "callback":
      if (term.body === null) throw new TypeError("A callback cannot be printed before it has been called.");
      return [term.body];
    default:
      return [];
  }
}

/** What a path such as `users.c.id` starts with. The path is written out at each use, so each is a use of its start. */
function startOf(term: Term): Term {
  let start = term;
  while (start.kind === "member") start = start.target;
  return start;
}

const isBuilt = ({ kind }: Term): boolean => kind === "call" || kind === "new" || kind === "template";

/** The terms under `root` that are not yet in `seen`, each after its parts. It loops, because a chain can be very long. */
function newTerms(root: Term, seen: Set<Term>): Term[] {
  const found: Term[] = [];
  const pending: { term: Term; isOpen: boolean }[] = [{ term: root, isOpen: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { term, isOpen } = next;
    if (isOpen) found.push(term);
    else if (!seen.has(term)) {
      seen.add(term);
      pending.push({ term, isOpen: true });
      for (const part of partsOf(term).toReversed()) pending.push({ term: part, isOpen: false });
    }
  }
  return found;
}

function countUses(statements: readonly Term[], terms: readonly Term[]): Map<Term, number> {
  const uses = new Map<Term, number>();
  for (const part of [...statements, ...terms.flatMap((term) => (term.kind === "member" ? [] : partsOf(term)))]) {
    const start = startOf(part);
    if (isBuilt(start)) uses.set(start, (uses.get(start) ?? 0) + 1);
  }
  return uses;
}

/** For each term that uses a callback's parameter, that callback. */
function findOwners(terms: readonly Term[]): Map<Term, Callback> {
  const owners = new Map<Term, Callback>();
  for (const term of terms) if (term.kind === "callback") for (const each of term.parameters) owners.set(each, term);
  if (owners.size === 0) return owners;
  for (const term of terms) {
    const owner = partsOf(term)
      .map((part) => owners.get(part))
      .find((each) => each !== undefined && each !== term);
    if (owner) owners.set(term, owner);
  }
  return owners;
}

/** `named` has the terms that the translation wants a constant for. */
export function planModule(statements: readonly Term[], named: ReadonlyMap<Term, string>): Plan {
  const used = new Set<Term>();
  const groups = statements.map((statement) => newTerms(statement, used));
  const terms = groups.flat();
  const uses = countUses(statements, terms);
  const owners = findOwners(terms);
  const locals = new Map<Callback, Term[]>();
  const labels = new Map<Term, string>();
  /** How deep each term nests and how many calls it chains, where it is written in place. */
  const sizes = new Map<Term, { readonly nested: number; readonly chained: number }>();

  function needsConstant(term: Term): boolean {
    const parts = partsOf(term);
    const continues = term.kind === "member" || term.kind === "call";
    const step = isBuilt(term) ? 1 : 0;
    let nested = 0;
    for (const [index, part] of parts.entries())
      nested = Math.max(nested, (sizes.get(part)?.nested ?? 0) + (continues && index === 0 ? 0 : step));
    const chained = (continues ? (sizes.get(parts[0]!)?.chained ?? 0) : 0) + step;
    const isWanted = named.has(term) || SOURCES.has(calledName(term));
    if (isBuilt(term) && (isWanted || uses.get(term)! > 1 || nested > MOST_NESTED || chained > MOST_CHAINED))
      return true;
    if (parts.length > 0) sizes.set(term, { nested, chained });
    return false;
  }

  const constants = groups.map((group) =>
    group.filter((term) => {
      if (calledName(term) === "label") labels.set(receiverOf(term)!, nameInSql(term)!);
      if (!needsConstant(term)) return false;
      const owner = owners.get(term);
      if (owner) locals.set(owner, [...(locals.get(owner) ?? []), term]);
      return !owner;
    }),
  );
  const unions = terms.filter((term) => ["union", "unionAll"].includes(calledName(term)));
  const extended = new Set(
    unions.flatMap((term) => receiverOf(term) ?? []).filter((term) => calledName(term) === "cte"),
  );
  return { imports: terms.filter((term) => term.kind === "import"), constants, locals, labels, extended, used };
}
