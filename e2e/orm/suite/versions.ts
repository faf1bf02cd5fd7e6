import { beforeEach, expect, test } from "vitest";
import { insert, MetaData, select, StaleDataError, t, update } from "../../../src/index.js";
import { Model, Session } from "../../../src/orm/index.js";
import type { Bench } from "../harness.js";

const metadata = new MetaData();
const pages = metadata.table("page", {
  id: t.integer().primaryKey(),
  title: t.string(20),
  body: t.string(20),
  revision: t.integer().notNull(),
});
class Page extends Model(pages, { version: "revision" }) {}

export function versions(bench: Bench) {
  const stored = async () =>
    (await bench.engine.execute(select(pages.c.title, pages.c.body, pages.c.revision))).tuples();

  async function editElsewhere() {
    const other = new Session(bench.engine);
    (await other.get(Page, 1)).body = "theirs";
    await other.commit();
  }

  let page;
  beforeEach(async () => {
    await metadata.createAll(bench.engine);
    bench.created.push("page");
    bench.session.add((page = new Page({ id: 1, title: "a" })));
    await bench.session.commit();
  });

  test("each update raises the version, and a rollback takes that back", async () => {
    expect(page.revision).toBe(1);
    page.title = "b";
    await bench.session.commit();
    page.title = "c";
    await bench.session.flush();
    expect(page.revision).toBe(3);
    await bench.session.rollback();
    expect([page.revision, await stored()]).toEqual([2, [["b", null, 2]]]);
  });

  test.for(
    Object.entries({
      "a blind write": () => (page.title = "mine"),
      "a write that rests on another column": () => (page.title += "!"),
      "a delete": () => bench.session.delete(page),
      "the version of a form": async () =>
        Object.assign(await bench.session.get(Page, 1), { title: "mine", revision: 1 }),
      "a merge": () => bench.session.merge(new Page({ id: 1, title: "mine", revision: 1 })),
      "an update by key": () => bench.session.execute(update(Page), [{ id: 1, title: "mine", revision: 1 }]),
    }),
  )("%s is refused once another session has changed the row", async ([, change]) => {
    await editElsewhere();
    await expect((async () => (await change(), bench.session.commit()))()).rejects.toThrow(StaleDataError);
    await bench.session.rollback();
    expect(await stored()).toEqual([["a", "theirs", 2]]);
    (await bench.session.get(Page, 1)).title = "mine";
    await bench.session.commit();
    expect(await stored()).toEqual([["mine", "theirs", 3]]);
  });

  test("reading the row again does not hide the conflict from a change that waits", async () => {
    const session = new Session(bench.engine, { autoflush: false });
    const mine = await session.get(Page, 1);
    await session.commit();
    mine.title = "mine";
    await editElsewhere();
    await session.scalars(select(Page));
    await expect(session.commit()).rejects.toThrow("changed or deleted elsewhere");
    await session.close();
  });

  test("bulk statements raise it too", async () => {
    await bench.session.execute(update(Page).values({ title: "b" }));
    await bench.session.execute(update(Page), [{ id: 1, title: "c", revision: 2 }]);
    await bench.session.execute(
      insert(Page)
        .values({ id: 1, revision: 1 })
        .onConflictDoUpdate({ set: { body: "d" } }),
    );
    expect([page.title, page.body, page.revision]).toEqual(["c", "d", 4]);
  });

  test("only an integer column can be one", () => {
    expect(() => Model(pages, { version: "title" })).toThrow("must be an integer column");
    expect(() => Model(pages, { version: "revison" })).toThrow('no column "revison"');
  });
}
