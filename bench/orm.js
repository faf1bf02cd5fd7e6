// The session on sql.js, beside the Core statements that do the same work.
import initSqlJs from "sql.js";
import { createEngine, insert, MetaData, select, t } from "../dist/index.js";
import { Model, relationship, selectinLoad, Session } from "../dist/orm/index.js";
import { collectGarbage, median } from "./timing.js";

const ROUNDS = 9;
const WARM_UP_ROUNDS = 1;
const ROWS_IN_A_SAMPLE = 100_000;
const CHILDREN = 10;

const metadata = new MetaData();
const id = t.integer().primaryKey();
const parents = metadata.table("parent", { id, name: t.string(30).notNull(), city: t.string(30) });
const children = metadata.table("child", {
  id,
  parentId: t.integer().notNull().references("parent.id").index(),
  name: t.string(30).notNull(),
  age: t.integer(),
});

class Parent extends Model(parents) {
  static children = relationship(() => Child, { backPopulates: "parent" });
}
class Child extends Model(children) {
  static parent = relationship(() => Parent, { backPopulates: "children" });
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const parentRow = (n) => ({ name: `parent ${n}`, city: "Turku" });
const family = (n) =>
  new Parent({ ...parentRow(n), children: times(CHILDREN, (age) => new Child({ name: `child ${n}`, age })) });

/** A flush must learn the children's keys too. `withKeys` asks the same of the Core. */
async function insertWithCore(conn, count, withKeys = false) {
  const ids = (await conn.execute(insert(parents).returning(parents.c.id), times(count, parentRow))).scalars();
  const rows = ids.flatMap((parentId, n) => times(CHILDREN, (age) => ({ parentId, name: `child ${n}`, age })));
  return (await conn.execute(withKeys ? insert(children).returning(children.c.id) : insert(children), rows)).rowCount;
}

async function database(families, options) {
  const engine = createEngine("sqlite://", options);
  await metadata.createAll(engine);
  if (families > 0) await engine.begin((conn) => insertWithCore(conn, families));
  return engine;
}

async function timed(work, expected) {
  const start = performance.now();
  const count = await work();
  if (count !== expected) throw new Error(`Expected ${expected} rows, and got ${count}.`);
  return performance.now() - start;
}

async function inSession(engine, work) {
  const session = new Session(engine);
  try {
    return await work(session);
  } finally {
    await session.close();
  }
}

const loadRows = (engine, count) => timed(async () => (await engine.execute(select(children))).all().length, count);

/** The least that any load can do: sql.js alone, and one plain object for each row. */
function loadByHand(sqlJs, count) {
  return timed(() => {
    const statement = sqlJs.prepare("SELECT * FROM child");
    const objects = [];
    while (statement.step()) {
      const row = statement.get();
      objects.push({ id: row[0], parentId: row[1], name: row[2], age: row[3] });
    }
    statement.free();
    return objects.length;
  }, count);
}

const loadObjects = (engine, count) =>
  inSession(engine, (session) => timed(async () => (await session.scalars(select(Child))).length, count));

const loadFamilies = (engine, count) =>
  inSession(engine, (session) =>
    timed(async () => (await session.scalars(select(Parent).options(selectinLoad(Parent.children)))).length, count),
  );

const insertRows = (engine, count, withKeys) =>
  engine.connect((conn) => timed(() => insertWithCore(conn, count, withKeys), count * CHILDREN));

function flushObjects(engine, count) {
  const families = times(count, family);
  return inSession(engine, (session) =>
    timed(async () => {
      session.addAll(families);
      await session.flush();
      return families.at(-1).children.at(-1).id;
    }, count * CHILDREN),
  );
}

/** The median milliseconds of each contestant, given as a function and the rows that it handles. They take turns. */
async function compare(...contestants) {
  const samples = contestants.map(() => []);
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round += 1) {
    for (const [index, [contestant, rows]] of contestants.entries()) {
      // Or one would pay for the garbage of the other.
      collectGarbage();
      const time = await meanOf(ROWS_IN_A_SAMPLE / rows, contestant);
      if (round >= 0) samples[index].push(time);
    }
  }
  return samples.map(median);
}

/** Every sample handles as many rows, so that a small size collects as much of its own garbage as a large one. */
async function meanOf(runs, contestant) {
  let sum = 0;
  for (let run = 0; run < runs; run += 1) sum += await contestant();
  return sum / runs;
}

function ratio(work, [time, base], baseName, most) {
  const measured = `${(time / base).toFixed(1)}x (${time.toFixed(1)} ms; ${baseName} ${base.toFixed(1)} ms)`;
  return { work, measured, target: `at most ${most}x`, met: time / base <= most };
}

async function statementCount() {
  let count = 0;
  const engine = await database(0, { echo: (line) => (count += line.startsWith("INSERT") ? 1 : 0) });
  await flushObjects(engine, 1000);
  await engine.dispose();
  return {
    work: "statements in that flush of 11,000 rows",
    measured: String(count),
    target: "one for each 1,000 rows",
    met: count <= 11,
  };
}

export async function run() {
  const empty = await database(0);
  const filled = new Map();
  for (const families of [100, 1000, 10_000]) filled.set(families, await database(families));
  const { Database } = await initSqlJs();
  const copies = new Map();
  for (const [families, engine] of filled) copies.set(families, new Database(await engine.export()));

  const of = (measure, families) => [() => measure(families), families * CHILDREN];
  const load = (families) => loadObjects(filled.get(families), families * CHILDREN);
  const coreLoad = (families) => loadRows(filled.get(families), families * CHILDREN);
  const handLoad = (families) => loadByHand(copies.get(families), families * CHILDREN);
  const selectIn = (families) => loadFamilies(filled.get(families), families);
  const flush = (families) => flushObjects(empty, families);
  const coreInsert = (families) => insertRows(empty, families);
  const coreInsertWithKeys = (families) => insertRows(empty, families, true);
  const besideCore = async (work, orm, core) => ratio(work, await compare(of(orm, 1000), of(core, 1000)), "Core", 3);
  const tenfold = async (work, measure, families) =>
    ratio(work, await compare(of(measure, families), of(measure, families / 10)), "a tenth", 12);

  const rows = [
    await besideCore("load 10,000 objects", load, coreLoad),
    await besideCore("add and flush 1,000 parents with 10 children each", flush, coreInsert),
    await besideCore("… where the Core too returns the children's keys", flush, coreInsertWithKeys),
    await statementCount(),
    await tenfold("load 100,000 objects, against 10,000", load, 10_000),
    await tenfold("… 10,000 against 1,000", load, 1000),
    { ...(await tenfold("the Core select of 100,000 rows, against 10,000", coreLoad, 10_000)), target: null },
    { ...(await tenfold("… by hand, with sql.js alone", handLoad, 10_000)), target: null },
    await tenfold("select-in load of 10,000 families, against 1,000", selectIn, 10_000),
    await tenfold("… 1,000 against 100", selectIn, 1000),
    await tenfold("flush 10,000 families, against 1,000", flush, 10_000),
    await tenfold("… 1,000 against 100", flush, 1000),
  ];
  for (const copy of copies.values()) copy.close();
  await Promise.all([empty, ...filled.values()].map((engine) => engine.dispose()));
  return rows;
}
