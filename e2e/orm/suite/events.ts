import { expect, test } from "vitest";
import { func, select } from "../../../src/index.js";
import { type Bench, user } from "../harness.js";
import { Post, User } from "../models.js";

export function events(bench: Bench) {
  test("a listener before a flush can query and add, and calls that wait keep their order", async () => {
    const { session } = bench;
    session.on("beforeFlush", async () => {
      const count = await session.scalar(select(func.count()).selectFrom(User));
      for (const each of session.new) session.add(new Post({ title: `${each.name} after ${count}` }));
    });
    session.add(user("ada"));
    const [, titles] = await Promise.all([session.flush(), session.scalars(select(Post.c.title))]);
    expect(titles).toEqual(["ada after 0"]);
  });

  test("a listener that throws stops the flush and loses nothing", async () => {
    const { session } = bench;
    const off = session.on("beforeFlush", () => session.commit());
    session.add(user("ada"));
    await expect(session.commit()).rejects.toThrow('while a "beforeFlush" listener is running');
    off();
    await session.commit();
    expect(await bench.rows(User.c.name)).toEqual([["ada"]]);
  });

  test("the ends of a transaction are told once each, and the listeners can use the session", async () => {
    const { session } = bench;
    const told = [];
    for (const event of ["afterCommit", "afterRollback"])
      session.on(event, async () => told.push(`${event} ${(await session.scalars(select(User))).length}`));
    session.add(user("ada"));
    await session.commit();
    session.add(user("ada"));
    await expect(session.commit()).rejects.toThrow();
    await session.rollback();
    await session.close();
    session.add(user("bram"));
    await session.flush();
    await session.close();
    expect(told).toEqual(["afterCommit 1", "afterRollback 1", "afterRollback 1"]);
    expect(() => session.on("commit", () => {})).toThrow('no event "commit"');
  });
}
