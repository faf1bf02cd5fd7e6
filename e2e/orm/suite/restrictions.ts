// A restricted session must behave as a plain one does on a database that lacks the hidden rows.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as a from "../../../src/index.js";
import {
  aliased,
  containsEager,
  joinedLoad,
  Model,
  relationship,
  selectinLoad,
  Session,
} from "../../../src/orm/index.js";
import type { Bench } from "../harness.js";

const { deleteFrom, func, insert, select, t, update } = a;
const metadata = new a.MetaData();
const id = t.integer().primaryKey({ autoIncrement: false });
const folders = metadata.table("folder", { id, tenant: t.integer().notNull() });
const docs = metadata.table("doc", {
  id,
  tenant: t.integer(),
  folder: t.integer().references("folder.id"),
  size: t.integer(),
});
const remarks = metadata.table("remark", { id, doc: t.integer().references("doc.id"), size: t.integer() });

class Folder extends Model(folders) {
  static docs = relationship(() => Doc, { backPopulates: "home", orderBy: "id" });
}
class Doc extends Model(docs) {
  static home = relationship(() => Folder, { backPopulates: "docs" });
}
class Remark extends Model(remarks) {
  static subject = relationship(() => Doc);
}

const ROWS = new Map([
  [folders, [1, 2, 3, 4].map((n) => ({ id: n, tenant: 1 + (n % 2) }))],
  [
    docs,
    [1, 2, 1, null, 2, 1, 1, 2, 1].map((tenant, n) => ({
      id: n + 1,
      tenant,
      folder: n === 8 ? null : 1 + (n % 3),
      size: n % 4,
    })),
  ],
  [remarks, [1, 2, 2, 4, 7, 8].map((doc, n) => ({ id: n + 1, doc, size: n % 3 }))],
]);

/** Each with the keys of the documents that it leaves. */
const CONDITIONS = [
  [Doc.c.tenant.eq(1), [1, 3, 6, 7, 9]],
  [a.or(Doc.c.tenant.eq(2), Doc.c.size.eq(3)), [2, 4, 5, 8]],
  [Doc.home.has(Folder.c.tenant.eq(2)), [1, 3, 4, 6, 7]],
  [Doc.c.folder.in(select(Folder.c.id).where(Folder.c.id.eq(Remark.c.id), Remark.c.doc.eq(2))), [2, 3, 5, 6, 8]],
];

/** Ways to read the documents, which nest. Each gives a source with `id`, `folder` and `size`. */
const loose = a.table(
  "doc",
  a.column("id", t.integer()),
  a.column("folder", t.integer()),
  a.column("size", t.integer()),
);
const shown = (d) => select(d.c.id, d.c.folder, d.c.size);
const WRAPPERS = [
  (d) => d.alias(),
  (d) => shown(d).subquery(),
  (d) => shown(d).cte(),
  (d) => shown(d).orderBy(d.c.id.desc()).limit(3).subquery(),
  (d) => a.union(shown(d), shown(loose)).subquery(),
  (d) =>
    shown(d)
      .selectFrom(folders.join(d, d.c.folder.eq(folders.c.id)))
      .subquery(),
];
const onFolder = (d) => d.c.folder.eq(Folder.c.id);
const QUERIES = [
  (d) => shown(d),
  (d) => select(func.count(), func.sum(d.c.size)),
  (d) => select(Folder.c.id, d.c.id).join(d, onFolder(d)),
  (d) => select(Folder.c.id, d.c.id).selectFrom(Folder).outerJoin(d, onFolder(d)),
  (d) => select(Folder.c.id, d.c.id).selectFrom(d).outerJoin(Folder, onFolder(d)),
  (d) => select(Folder.c.id, d.c.id).selectFrom(Folder).fullJoin(d, onFolder(d)),
  (d) => select(Folder.c.id, d.c.id).selectFrom(d).rightJoin(Folder, onFolder(d)),
  (d) =>
    select(Folder.c.id, Remark.c.id).selectFrom(
      folders.outerJoin(d.join(remarks, Remark.c.doc.eq(d.c.id)), onFolder(d)),
    ),
  (d) => select(Folder.c.id, select(func.count(d.c.id)).where(onFolder(d)).label("n")),
  (d) => select(Remark.c.id).where(Remark.c.doc.notIn(select(d.c.id))),
  (d) => select(Folder.c.id, a.jsonArrayFrom(select(d.c.id).where(onFolder(d)).orderBy(d.c.id)).label("docs")),
  (d) => a.except(select(Remark.c.doc), select(d.c.id)),
  (d) => select(d.c.id, func.rank().over({ orderBy: d.c.size })),
  (d) => update(Remark).values({ size: 9 }).where(Remark.c.doc.eq(d.c.id)),
  (d) => deleteFrom(Remark).where(Remark.c.doc.eq(d.c.id)),
  (d) => update(Remark).values({ size: select(func.count(d.c.id)).scalarSubquery() }),
  (d) => insert(Remark).fromSelect(["id", "size"], select(d.c.id.add(100), d.c.size)),
];

const keysOf = (objects) => objects.map((each) => each?.id ?? null);
const allFolders = select(Folder).orderBy(Folder.c.id);
const allRemarks = select(Remark).orderBy(Remark.c.id);
const docsOf = async (found) => (await found).map((folder) => keysOf(folder.docs));
const subjectsOf = async (found) => keysOf((await found).map((remark) => remark.subject));
const ACTIONS = {
  get: (s) => Promise.all([1, 2, 4, 9].map((key) => s.get(Doc, key))).then(keysOf),
  aliased: (s) => s.scalars(select(aliased(Doc, "d")).orderBy("id")).then(keysOf),
  lambda: (s) => s.scalars(a.lambdaStmt(() => select(Doc).orderBy(Doc.c.id))).then(keysOf),
  any: (s) => s.scalars(allFolders.where(Folder.docs.any(Doc.c.size.eq(1)))).then(keysOf),
  has: (s) => s.scalars(allRemarks.where(Remark.subject.has())).then(keysOf),
  selectinLoad: (s) => docsOf(s.scalars(allFolders.options(selectinLoad(Folder.docs)))),
  joinedLoad: (s) => docsOf(s.scalars(allFolders.options(joinedLoad(Folder.docs)).limit(3))),
  containsEager: (s) =>
    docsOf(s.scalars(allFolders.outerJoin(Folder.docs).options(containsEager(Folder.docs)).orderBy(Doc.c.id))),
  joinedParent: (s) => subjectsOf(s.scalars(allRemarks.options(joinedLoad(Remark.subject)))),
  selectinParent: (s) => subjectsOf(s.scalars(allRemarks.options(selectinLoad(Remark.subject)))),
  load: async (s) => keysOf(await s.load(await s.get(Folder, 1), "docs")),
  loadParent: async (s) => keysOf([await s.load(await s.get(Remark, 2), "subject")]),
  lateral: async (s) => {
    const top = select(Doc.c.id).where(onFolder(Doc)).orderBy(Doc.c.id).limit(1).lateral();
    return (
      await s.execute(select(Folder.c.id, top.c.id).selectFrom(Folder).join(top, true).orderBy(Folder.c.id))
    ).tuples();
  },
  update: async (s) => (await s.execute(update(Doc).values({ folder: Doc.c.folder }))).rowCount,
  updateLoose: async (s) => (await s.execute(update(loose).values({ folder: 4 }).where(loose.c.id.lt(6)))).rowCount,
  updateJoined: async (s) =>
    (await s.execute(update(Doc).values({ folder: 4 }).where(onFolder(Doc), Folder.c.id.lt(3)))).rowCount,
  deleteBatch: async (s) => (await s.execute(deleteFrom(Doc).orderBy(Doc.c.id).limit(2))).rowCount,
  delete: async (s) => (await s.execute(deleteFrom(Doc))).rowCount,
};

export function restrictions(bench: Bench) {
  async function fill() {
    // With no foreign keys, a remark can go on naming a document that is taken away.
    await bench.create(
      "CREATE TABLE folder (id INTEGER PRIMARY KEY, tenant INTEGER NOT NULL)",
      "CREATE TABLE doc (id INTEGER PRIMARY KEY, tenant INTEGER, folder INTEGER, size INTEGER)",
      "CREATE TABLE remark (id INTEGER PRIMARY KEY, doc INTEGER, size INTEGER)",
    );
    for (const [table, rows] of ROWS) await bench.engine.execute(insert(table), rows);
  }

  async function outcome(prepare, action) {
    const session = new Session(bench.engine);
    try {
      await prepare(session);
      return await action(session);
    } catch (error) {
      if (error instanceof a.CompileError) return "unsupported";
      throw error;
    } finally {
      await session.close();
    }
  }

  /** Gives the answer, once a restricted session and one without the hidden rows have agreed on it. */
  async function agreed([condition, visible], action, hint?) {
    const restricted = await outcome((session) => session.restrict(Doc, condition), action);
    const plain = await outcome(async (session) => {
      await session.execute(deleteFrom(Doc).where(Doc.c.id.notIn(visible)));
    }, action);
    expect(restricted, hint).toEqual(plain);
    return restricted;
  }

  test("random statements see and change only the rows that are left", async () => {
    await fill();
    const cases = fc.tuple(
      fc.constantFrom(...CONDITIONS),
      fc.constantFrom(docs, loose),
      fc.array(fc.constantFrom(...WRAPPERS), { maxLength: 2 }),
    );
    const samples = fc.sample(cases, { seed: 19, numRuns: 4 * QUERIES.length });
    let answered = 0;
    for (const [index, [condition, table, wrappers]] of samples.entries()) {
      const statement = QUERIES[index % QUERIES.length](wrappers.reduce((source, wrap) => wrap(source), table));
      const action = async (session) => {
        const result = await session.execute(statement);
        const rows =
          statement.node.kind in { select: 1, compound: 1 } ? result : await session.execute(select(remarks));
        return rows
          .tuples()
          .map((row) => JSON.stringify(row))
          .sort();
      };
      if ((await agreed(condition, action, String(statement))) !== "unsupported") answered += 1;
    }
    expect(answered).toBeGreaterThan(samples.length * 0.9);
  });

  test("so do get, any, has, the loaders and bulk statements", async () => {
    await fill();
    for (const [name, action] of Object.entries(ACTIONS)) {
      const isLacking = name === "lateral" && ["sqlite", "mariadb"].includes(bench.dialect);
      for (const condition of CONDITIONS)
        expect((await agreed(condition, action, name)) === "unsupported", name).toBe(isLacking);
    }
  });

  test("a hidden row cannot be written by its key, by an upsert or through an object from elsewhere", async () => {
    await fill();
    const { session } = bench;
    const theirs = await session.get(Doc, 2);
    session.restrict(Doc, Doc.c.tenant.eq(1));
    expect(await session.get(Doc, 2)).toBeNull();
    const upsert = (key) =>
      insert(Doc)
        .values({ id: key, tenant: 1 })
        .onConflictDoUpdate({ set: { tenant: 1, size: 7 } });
    for (const key of [1, 2]) await session.execute(upsert(key));
    const returned = await session
      .scalars(upsert(2).returning(Doc.c.size))
      .catch((error) => (error instanceof a.DatabaseError ? error : []));
    expect(returned).toEqual([]);
    await session.commit();
    await expect(session.execute(update(Doc), [{ id: 2, size: 7 }])).rejects.toThrow(a.StaleDataError);
    await session.close();
    const plain = new Session(bench.engine);
    const loaded = await plain.get(Doc, theirs.id);
    await plain.close();
    for (const change of [() => (session.add(loaded), (loaded.size = 7)), () => session.delete(loaded)]) {
      change();
      await expect(session.commit()).rejects.toThrow(a.StaleDataError);
      await session.close();
    }
    await session.merge(new Doc({ id: 2, tenant: 1, size: 7 }));
    await expect(session.commit()).rejects.toThrow(a.IntegrityError);
    await session.close();
    expect((await bench.engine.execute(select(docs.c.id).where(docs.c.size.eq(7)))).scalars()).toEqual([1]);
  });

  test("restrictions add up, reach into each other, and keep their own values in one cached statement", async () => {
    await fill();
    const seenBy = (tenant) =>
      outcome(
        (session) => {
          session.restrict(Folder, Folder.c.tenant.eq(tenant));
          session.restrict(Doc, Doc.home.has());
          session.restrict(Doc, Doc.c.size.gt(0));
        },
        (session) => session.scalars(select(Doc.c.id).orderBy(Doc.c.id)),
      );
    expect([await seenBy(1), await seenBy(2)]).toEqual([
      [2, 8],
      [3, 4, 6, 7],
    ]);
    expect(() => bench.session.restrict(Doc, Folder.c.tenant.eq(1))).toThrow("names another table");
    expect(() => bench.session.restrict(Doc, Doc.c.tenant.eq(a.bindParam("tenant")))).toThrow("has a bindParam");
  });
}
