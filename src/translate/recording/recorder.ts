// Records the builder calls that a translation makes, so that they can be printed as TypeScript.
// While it records, each built value is wrapped in a proxy that knows the term which built it. Builders never see the proxies.
import { Construct } from "../../sql/builders/construct.js";
import { isPlainObject } from "../../sql/values.js";
import type { Callback, Literal, Parameter, Term } from "./term.js";

/** What the translation said of its terms. */
export interface Annotations {
  /** The terms that deserve a `const`, each with the name that the SQL gave it. */
  readonly names: Map<Term, string>;
  /** The text of the comments that go before a term, or before the method call that it ends with. */
  readonly comments: Map<Term, string[]>;
}

interface Traced {
  readonly value: object;
  readonly term: Term;
}

const TRACED = new WeakMap<object, Traced>();

/** Null unless `record` is running. Translation is synchronous, so recordings cannot interleave. */
let annotations: Annotations | null = null;

const isObject = (value: unknown): value is object =>
  typeof value === "function" || (typeof value === "object" && value !== null);

const tracedOf = (value: unknown): Traced | undefined => (isObject(value) ? TRACED.get(value) : undefined);

/** Runs `build` with recording on. `termOf` then gives the term of each value that it built. */
export function record<T>(build: () => T): Annotations & { readonly result: T } {
  const outer = annotations;
  const own: Annotations = (annotations = { names: new Map(), comments: new Map() });
  try {
    return { ...own, result: build() };
  } finally {
    annotations = outer;
  }
}

export function termOf(value: unknown): Term {
  return split(value).term;
}

/** An export of a module, as generated code would import it. It behaves as `value` does, recording or not. */
export function recordable<T extends object>(module: string, name: string, value: T): T {
  return trace(value, { kind: "import", module, name });
}

/** A value that the generated code imports, such as a table of the user's schema. */
export function imported<T extends object>(module: string, name: string, value: T): T {
  return annotations ? recordable(module, name, value) : value;
}

/** Asks for a `const` of about this name. */
export function named<T extends object>(value: T, name: string): T {
  annotations?.names.set(termOf(value), name);
  return value;
}

/** Keeps the SQL's comments beside the call that built `value`. */
export function commented<T extends object>(value: T, comments: readonly string[]): T {
  if (annotations === null || comments.length === 0) return value;
  const given = termOf(value);
  // Every use of a column shares one term, and the comments belong to this use.
  const term = given.kind === "member" && !annotations.comments.has(given) ? { ...given } : given;
  annotations.comments.set(term, [...(annotations.comments.get(term) ?? []), ...comments]);
  return term === given ? value : trace(untraced(value), term);
}

/** The value itself, for code that is not a builder and keeps what it is given. */
export function untraced<T>(value: T): T {
  return (tracedOf(value)?.value as T | undefined) ?? value;
}

/** An argument as the builder should get it, and as it is written. */
function split(given: unknown): { readonly value: unknown; readonly term: Term } {
  const traced = tracedOf(given);
  if (traced) return traced;
  if (!isObject(given) || given instanceof Date || given instanceof Uint8Array)
    return { value: given, term: { kind: "literal", value: given as Literal } };
  if (typeof given === "function") return splitCallback(given as (...args: unknown[]) => unknown);
  if (Array.isArray(given)) {
    const items = given.map(split);
    return { value: items.map(({ value }) => value), term: { kind: "array", items: items.map(({ term }) => term) } };
  }
  if (!isPlainObject(given)) throw new TypeError(`A ${given.constructor.name} was built without being recorded.`);
  const entries = Object.entries(given).map(([key, each]) => ({ key, ...split(each) }));
  return {
    value: Object.fromEntries(entries.map(({ key, value }) => [key, value])),
    term: { kind: "object", entries: entries.map(({ key, term }) => [key, term]) },
  };
}

function splitCallback(callback: (...args: unknown[]) => unknown): Traced {
  const term: Callback = { kind: "callback", parameters: [], body: null };
  function value(...args: object[]): unknown {
    term.parameters = args.map((): Parameter => ({ kind: "parameter" }));
    const result = split(callback(...args.map((arg, index) => trace(arg, term.parameters[index]!))));
    term.body = result.term;
    return result.value;
  }
  return { value, term };
}

function recordCall(kind: "call" | "new", callee: Term, args: unknown[], call: (args: unknown[]) => unknown): unknown {
  if (annotations === null) return call(args);
  const strings = Array.isArray(args[0]) && "raw" in args[0] ? (args[0] as string[]) : null;
  const parts = (strings ? args.slice(1) : args).map(split);
  const values = parts.map(({ value }) => value);
  const terms = parts.map(({ term }) => term);
  const result = call(strings ? [strings, ...values] : values);
  if (!isObject(result)) return result;
  return trace(
    result,
    strings ? { kind: "template", tag: callee, strings, values: terms } : { kind, callee, args: terms },
  );
}

/** Whether generated code can go on from this property. Others, such as `node`, are only looked at. */
function leadsToBuilder(key: string, member: unknown): member is object {
  return typeof member === "function" || member instanceof Construct || (key === "c" && isObject(member));
}

function trace<T extends object>(value: T, term: Term): T {
  const callable = value as new (...args: unknown[]) => object;
  const members = new Map<string, object>();
  const isPrototype = (key: string): boolean => key === "prototype" && typeof value === "function";
  function get(key: string | symbol): unknown {
    const member: unknown = Reflect.get(value, key);
    if (annotations === null || typeof key === "symbol" || isPrototype(key) || !leadsToBuilder(key, member))
      return member;
    if (!members.has(key)) members.set(key, trace(member, { kind: "member", target: term, key }));
    return members.get(key);
  }
  // The target is a blank, because a proxy may not stand in for a frozen property of its own target.
  const blank: object = typeof value === "function" ? function () {} : Object.create(Object.getPrototypeOf(value));
  const proxy = new Proxy(blank, {
    get: (_, key) => get(key),
    has: (_, key) => key in value,
    ownKeys: () => Reflect.ownKeys(value),
    getOwnPropertyDescriptor: (_, key) =>
      Object.hasOwn(value, key) ? { value: get(key), enumerable: true, configurable: true } : undefined,
    apply: (_, self, args) => recordCall("call", term, args, (plain) => Reflect.apply(callable, untraced(self), plain)),
    construct: (_, args) => recordCall("new", term, args, (plain) => new callable(...plain)) as object,
  });
  TRACED.set(proxy, { value, term });
  return proxy as T;
}
