// Walks the exports and the methods of what they return, so that a new function cannot drop an argument unnoticed.
import { afterAll, describe, expect, test } from "vitest";
import { flat, orders, users } from "../../e2e/support/shop.js";
import * as aludel from "../index.js";
import { liftLambdas } from "../lambda/transform.js";
import plugin from "../lambda/vite.js";

const a = aludel as any;
const { ArgumentError, column, func, select, t } = a;
const u: any = users;
const o: any = orders;

const engine = a.createEngine("sqlite://");
const result = await engine.execute(a.text("SELECT 1"));
const conn = await engine.connect();
afterAll(() => engine.dispose());

const call = func.json_each("[]");
const lambda = a.lambdaStmt(() => select(u));
const samples = [
  [u, u.join(o), u.c.id, call, call.tableValued("key"), a.caseWhen([u.c.active, 1]), a.exists(), a.text("1")],
  [select(u), select(u).cte(), a.union(select(u)), a.values(column("n")), a.insert(u), a.update(u), a.deleteFrom(u)],
  [a.createTable(u), t.integer(), new a.MetaData(), a.compile(select(u)), engine, conn, result],
].flat();

/** Private and internal members, and `toJSON`, to which JSON.stringify passes a key. */
const NOT_CALLED_BY_USERS =
  /\.(constructor|withNode|withCaveats|toJSON)$|^Engine\.(lend|executeAlone|checkOut|shutDown|timeoutError)$|^Connection\.(atomically|closeIfIdle|commitAndClose|executeWithin|schemaAccess|start|checkOpen)$/;

const calls = new Map<string, { fn: Function; self?: unknown }>([
  ["liftLambdas", { fn: liftLambdas }],
  ["the Vite plugin", { fn: plugin }],
  ["op(…)", { fn: u.c.id.op("<<") }],
  ["boolOp(…)", { fn: u.c.id.boolOp("@@") }],
  ["LambdaStatement.add", { fn: lambda.add, self: lambda }],
]);
for (const [name, fn] of Object.entries<any>(a))
  if (typeof fn === "function" && /^[a-z]/.test(name)) calls.set(name, { fn });
for (const [name, fn] of Object.entries<any>(t)) calls.set(`t.${name}`, { fn });
for (const self of samples) {
  for (let owner = Object.getPrototypeOf(self); owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const [key, { value: fn }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      const name = `${owner.constructor.name}.${key}`;
      if (typeof fn === "function" && !NOT_CALLED_BY_USERS.test(name)) calls.set(name, { fn, self });
    }
  }
}

function parametersOf(fn: Function): string[] {
  return /\(([^)]*)\)/.exec(String(fn))![1]!.match(/(?<=^\s*|,\s*)(\.\.\.)?\w+/g) ?? [];
}

async function refusal(run: () => unknown): Promise<string> {
  const error = await (async () => run())().then(
    () => null,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(ArgumentError);
  return error.message;
}

test("the walk finds the public functions", () => {
  expect([...calls.keys()]).toEqual(expect.arrayContaining(["select", "t.text", "Expression.eq", "Result.all"]));
});

test.each([...calls])("%s drops no argument", async (_, { fn, self }) => {
  const parameters = parametersOf(fn);
  if (parameters.at(-1)?.startsWith("...")) {
    await refusal(() => fn.apply(self, Array(5).fill(Symbol("stray"))));
    return;
  }
  const leading = (count: number) => Array(count).fill(undefined);
  expect(await refusal(() => fn.apply(self, [...leading(parameters.length), "stray"]))).toMatch(/stray|no arguments/);
  const position = parameters.findIndex((name) => /^(options|window|differences)$/.test(name));
  if (position === -1) return;
  const before =
    self === engine && position === 1
      ? [() => {}]
      : self instanceof a.MetaData
        ? ["x", { id: t.integer() }]
        : leading(position);
  expect(await refusal(() => fn.apply(self, [...before, { stray: 1 }]))).toContain('no option "stray"');
});

describe("the error names what would have been dropped", () => {
  const table = (options: unknown) => new a.MetaData().table("x", { id: t.integer() }, options);
  test.each<[() => unknown, string]>([
    [() => func.rank().over({ partition_by: u.c.id }), 'no option "partition_by". Did you mean partitionBy?'],
    [() => select(u).withForUpdate({ skipLokced: true }), "Did you mean skipLocked?"],
    [() => select(u).withForUpdate({ nowait: "false" }), 'true or false, not "false"'],
    [() => select(u).withForUpdate(true), "in an object, not true"],
    [() => func.rank().over({ partitionBy: u.c.nmae }), "partitionBy of over() is undefined"],
    [() => func.rank().over({ rows: [null, 0, 1] }), "[start, end]"],
    [() => select(u).withForUpdate({ of: u.c.nmae }), "of withForUpdate() is undefined"],
    [() => a.insert(u).onConflictDoNothing({ target: u.c.nmae }), "target of onConflictDoNothing() is undefined"],
    [() => select(u).distinct(u.c.id), "distinctOn"],
    [() => select(u).distinct(u.c.nmae), "distinctOn"],
    [() => select(u).limit(10, 20), "offset()"],
    [() => select(u).join(o, true, { isouter: true }), "outerJoin()"],
    [() => a.insert(u).values({ name: "a" }, { name: "b" }), "one list"],
    [() => a.exists(u.c.nmae), "misspelt"],
    [() => a.index("ix", "id", { uniqe: true }), "Did you mean unique?"],
    [() => a.unique("id", u.c.nmae), "not undefined"],
    [() => a.primaryKey("id", { nam: "pk" }), 'no option "nam"'],
    [() => t.integer().references(u.c.nmae), "not to undefined"],
    [() => t.integer().references("a.b", { ondelete: "CASCADE" }), "Did you mean onDelete?"],
    [() => t.integer().notNull(false), "argument 1 (false)"],
    [() => table({ index: [] }), "It has schema, indexes"],
    [() => table(() => {}), "returned nothing"],
    [() => a.table("x", column("id"), { shema: "s" }), "Did you mean schema?"],
    [() => call.tableValued("key", { with_ordinality: "n" }), "Did you mean withOrdinality?"],
    [() => a.bindParam("x", { type: t.integer() }), "options third"],
    [() => a.defineDialect(a.sqlite, { name: "x", typeNames: { txet: "STRING" } }), "Did you mean text?"],
    [() => new a.MetaData({ schema: "shop" }), "new MetaData() takes no arguments"],
    [() => new (class Cents extends a.TypeDecorator {} as any)(2), "new Cents() takes no arguments"],
    [() => engine.connect({}, () => {}), "The callback comes before the options"],
    [() => func.count(u.c.id, { distinct: true }), '"distinct"'],
    [() => func.my_function(1, { type: t.integer(), schema: "s" }), '"schema"'],
    [() => func.greatest(), "func.greatest() takes at least 1 argument, not 0"],
    [() => func.now(6, 1), "func.now() takes at most 1 argument, not 2"],
    [() => func.NULLIF(1), "takes 2 arguments, not 1"],
    [() => func.string_agg(u.c.name, ",", u.c.id), "takes 1 to 2 arguments, not 3"],
  ])("case %#", async (run, message) => {
    expect(await refusal(run)).toContain(message);
  });
});

test("a function can be handed to map, forEach and Array.from", () => {
  const columns = [u.c.id, u.c.name];
  const sorted = (keys: unknown[]) => flat(select(u.c.id).orderBy(...keys));
  expect(sorted(columns.map(a.desc))).toBe(sorted([u.c.id.desc(), u.c.name.desc()]));
  expect(sorted(Array.from(columns, a.desc))).toBe(sorted(columns.map(a.desc)));
  expect(a.compile(select(...[5, 6].map(a.literal))).args).toEqual([5, 6]);
  expect(a.compile(a.or(...[5, 6].map(u.c.id.eq, u.c.id))).args).toEqual([5, 6]);
  expect([u, o].map(a.dropTable).map(String)).toEqual([a.dropTable(u), a.dropTable(o)].map(String));
  expect(() => new Set(columns).forEach(a.asc)).not.toThrow();
});

test("options, and those that take no column, may be undefined", () => {
  const locked = select(u).withForUpdate(undefined);
  expect(String(select(u).withForUpdate({ nowait: undefined }))).toBe(String(locked));
  expect(String(func.rank().over({ rows: undefined }))).toBe("rank() OVER ()");
  expect(String(func.f(1, { type: undefined }))).toBe(String(func.f(1)));
});
