// Random work through one session or two, beside the same work on a plain model. Objects go by a label that never changes.
import fc from "fast-check";
import { expect, test } from "vitest";
import { select, StaleDataError, update } from "../../../src/index.js";
import { joinedLoad, selectinLoad, Session } from "../../../src/orm/index.js";
import type { Bench } from "../harness.js";
import { Address, Employee, Post, postTags, Tag, User } from "../models.js";

const KINDS = {
  User: { type: User, label: "name" },
  Address: {
    type: Address,
    label: "email",
    parent: "User",
    up: "user",
    down: "addresses",
    column: "userId",
    dies: true,
  },
  Post: { type: Post, label: "title", parent: "User", up: "user", down: "posts", column: "userId" },
  Employee: {
    type: Employee,
    label: "name",
    parent: "Employee",
    up: "boss",
    down: "reports",
    column: "bossId",
    dies: true,
  },
  Tag: { type: Tag, label: "name" },
};
const CHILDREN = ["Address", "Post", "Employee"];

class Walk {
  /** By label: `{ kind, parent, tags, rank }`. */
  model = new Map();
  committed = new Map();
  objects = new Map();
  made = 0;
  depth = 0;
  /** Whether both sessions can have a transaction at once. */
  overlaps = false;

  /** The labels of the objects that the session has not handed out since the other one had its turn. */
  outdated = new Set();

  constructor(
    public session,
    /** The session that waits for its turn, and the objects that it holds. */
    public idle?,
  ) {}

  swapSessions() {
    [{ session: this.session, objects: this.objects }, this.idle] = [
      this.idle,
      { session: this.session, objects: this.objects },
    ];
    for (const label of this.objects.keys()) if (!this.model.has(label)) this.objects.delete(label);
    this.outdated = new Set(this.objects.keys());
  }

  pick(kinds, n) {
    const labels = [...this.model.keys()].filter((label) => kinds.includes(this.model.get(label).kind));
    return labels[n % labels.length];
  }

  /** The session's object, fetched where it has none. */
  async object(label) {
    const { type, label: key } = KINDS[this.model.get(label).kind];
    const held = this.objects.get(label);
    if (this.outdated.delete(label) && this.session.has(held)) {
      expect(await this.session.get(type, held.id ?? held.name)).toBe(held);
    } else if (!this.session.has(held)) {
      this.objects.set(label, await this.session.scalar(select(type).filterBy({ [key]: label })));
    }
    return this.objects.get(label);
  }

  forget(label) {
    this.model.delete(label);
    for (const [other, row] of this.model) {
      row.tags = row.tags.filter((tag) => tag !== label);
      if (row.parent !== label) continue;
      if (KINDS[row.kind].dies) this.forget(other);
      else row.parent = null;
    }
  }

  childrenOf(label, kind) {
    return [...this.model].filter(([, row]) => row.kind === kind && row.parent === label).map(([child]) => child);
  }
}

async function attach(walk, label, parentLabel, style) {
  const { kind } = walk.model.get(label);
  const { up, down, column } = KINDS[kind];
  const siblings = [];
  for (const each of walk.childrenOf(parentLabel, kind))
    if (each !== label && style === 3) siblings.push(await walk.object(each));
  const parent = await walk.object(parentLabel);
  const list = style === 1 || style === 2 ? await walk.session.load(parent, down) : null;
  const child = walk.fresh ?? (await walk.object(label));
  if (style === 1) list.push(child);
  else if (style === 2) list.splice(0, 0, child);
  else if (style === 3) parent[down] = [child, ...siblings];
  else if (style === 4 && parent.id !== undefined) child[column] = parent.id;
  else child[up] = parent;
  walk.model.get(label).parent = parentLabel;
}

const STEPS = {
  async add(walk, a, b, c) {
    const kind = Object.keys(KINDS)[a % 5];
    const { type, label: key, parent } = KINDS[kind];
    const parentLabel = walk.pick([parent], b);
    if (kind === "Address" && !parentLabel) return;
    const label = `n${(walk.made += 1)}`;
    const object = (walk.fresh = new type({ [key]: label }));
    walk.model.set(label, { kind, parent: null, tags: [], rank: 7 });
    if (parentLabel) await attach(walk, label, parentLabel, c % 5);
    walk.fresh = null;
    walk.objects.set(label, object);
    walk.session.add(object);
  },
  async move(walk, a, b, c) {
    const label = walk.pick(CHILDREN, a);
    const parent = label && walk.pick([KINDS[walk.model.get(label).kind].parent], b);
    if (parent) await attach(walk, label, parent, c % 5);
  },
  async detach(walk, a, b) {
    const label = walk.pick(CHILDREN, a);
    const row = walk.model.get(label);
    if (!row?.parent) return;
    const { up, down } = KINDS[row.kind];
    const child = await walk.object(label);
    const list = b % 2 ? await walk.session.load(await walk.object(row.parent), down) : null;
    if (list) list.splice(list.indexOf(child), 1);
    else child[up] = null;
    if (row.kind === "Address") walk.forget(label);
    else row.parent = null;
  },
  async tag(walk, a, b, c) {
    const [postLabel, tagLabel] = [walk.pick(["Post"], a), walk.pick(["Tag"], b)];
    if (!postLabel || !tagLabel) return;
    const row = walk.model.get(postLabel);
    const [post, tag] = [await walk.object(postLabel), await walk.object(tagLabel)];
    if (c % 3 === 2) {
      post.tags = [tag];
      row.tags = [tagLabel];
      return;
    }
    const [list, member] =
      c % 3 ? [await walk.session.load(post, "tags"), tag] : [await walk.session.load(tag, "posts"), post];
    const had = row.tags.includes(tagLabel);
    if (had) list.splice(list.indexOf(member), 1);
    else list.push(member);
    row.tags = had ? row.tags.filter((each) => each !== tagLabel) : [...row.tags, tagLabel];
  },
  async rank(walk, a, rank, c) {
    const label = walk.pick(["User"], a);
    if (!label) return;
    if (c % 2) (await walk.object(label)).rank = rank;
    else await walk.session.execute(update(User).filterBy({ name: label }).values({ rank }));
    walk.model.get(label).rank = rank;
  },
  async remove(walk, a) {
    const label = walk.pick(Object.keys(KINDS), a);
    if (!label) return;
    walk.session.delete(await walk.object(label));
    walk.forget(label);
  },
  async query(walk, a) {
    const loader = a % 2 ? selectinLoad : joinedLoad;
    await walk.session.scalars(
      select(User).options(loader(User.addresses), loader(User.posts).selectinLoad(Post.tags)),
    );
  },
  flush: (walk) => walk.session.flush(),
  async commit(walk) {
    if (walk.depth > 0) return;
    await walk.session.commit();
    walk.committed = structuredClone(walk.model);
    checkMemory(walk);
  },
  async rollback(walk) {
    if (walk.depth > 0) return;
    await walk.session.rollback();
    walk.model = structuredClone(walk.committed);
    checkMemory(walk);
  },
  async reopen(walk) {
    await STEPS.commit(walk);
    if (walk.depth === 0) await walk.session.close();
  },
  async savepoint(walk, a, b, _, rest) {
    const before = structuredClone(walk.model);
    const undone = new Error("undo");
    walk.depth += 1;
    const block = walk.session.beginNested(async () => {
      await follow(walk, rest.splice(0, a % 6));
      if (b % 2) throw undone;
    });
    // A database without savepoints refuses the block, which must change nothing.
    const isUndone = (error) => error === undone || error.message.includes("has no savepoints");
    await block.catch((error) => (isUndone(error) ? (walk.model = before) : Promise.reject(error)));
    walk.depth -= 1;
    checkMemory(walk);
  },
};

/** The steps of a walk with two sessions, each of which keeps its objects while the other commits. */
const TURNS = {
  async swap(walk, a) {
    if (walk.depth > 0) return;
    await STEPS[a % 4 === 0 ? "rollback" : "commit"](walk);
    walk.swapSessions();
  },
  /** Counts up on an object as it is held, without getting it again. */
  async increment(walk, a) {
    const label = walk.pick(["User"], a);
    const held = walk.objects.get(label);
    if (walk.depth > 0 || !walk.session.has(held)) return;
    await walk.session.flush();
    const row = walk.model.get(label);
    const isOld = held.rank !== row.rank;
    held.rank += 1;
    row.rank += 1;
    if (!isOld) return walk.session.flush();
    await expect(walk.session.flush()).rejects.toThrow(StaleDataError);
    await STEPS.rollback(walk);
  },
  /** The idle session reads in the middle of the other's transaction, where the engine has a connection for it. */
  async peek({ idle, committed, overlaps }) {
    if (!overlaps) return;
    const found = await idle.session.scalars(select(User).options(selectinLoad(User.addresses)));
    const shown = found.flatMap((each) => [
      [each.name, each.rank],
      ...each.addresses.map((address) => [address.email, each.name]),
    ]);
    const wanted = [...committed].filter(([, { kind }]) => kind === "User" || kind === "Address");
    expect(Object.fromEntries(shown)).toEqual(
      Object.fromEntries(wanted.map(([label, row]) => [label, row.parent ?? row.rank])),
    );
    await idle.session.rollback();
  },
};

async function follow(walk, steps) {
  while (steps.length > 0) {
    const [name, ...numbers] = steps.shift();
    await (STEPS[name] ?? TURNS[name])(walk, ...numbers, steps);
  }
}

function ifLoaded(object, key) {
  try {
    return object[key];
  } catch (error) {
    if (!/is not loaded/.test(error.message)) throw error;
  }
}

/** Whatever the session's objects show must be what the model has. */
function checkMemory({ objects, session, model, outdated }) {
  const labelOf = (object) => object && (object.name ?? object.email ?? object.title);
  const labelsWhere = (wanted) => [...model].filter(([, row]) => wanted(row)).map(([label]) => label);
  for (const [label, object] of objects) {
    if (!session.has(object) || outdated.has(label)) continue;
    const row = model.get(label);
    expect(row, label).toBeDefined();
    const check = (key, wanted) => {
      const value = ifLoaded(object, key);
      if (Array.isArray(value)) expect(value.map<string>(labelOf).sort(), `${label}.${key}`).toEqual(wanted.toSorted());
      else if (value !== undefined) expect(labelOf(value), `${label}.${key}`).toBe(wanted);
    };
    if (row.kind === "User") expect(object.rank).toBe(row.rank);
    if (row.kind === "Post") check("tags", row.tags);
    if (row.kind === "Tag")
      check(
        "posts",
        labelsWhere((post) => post.tags.includes(label)),
      );
    if (KINDS[row.kind].up) check(KINDS[row.kind].up, row.parent);
    for (const kind of CHILDREN.filter((each) => KINDS[each].parent === row.kind)) {
      check(
        KINDS[kind].down,
        labelsWhere((child) => child.kind === kind && child.parent === label),
      );
    }
  }
}

async function readDatabase(conn) {
  const tables = {};
  for (const [kind, { type }] of Object.entries(KINDS)) tables[kind] = (await conn.execute(select(type))).all();
  const pairs = (await conn.execute(select(postTags))).all();
  const entries = Object.entries(KINDS).flatMap(([kind, { label, parent, column }]) =>
    tables[kind].map((row) => {
      const above = tables[parent]?.find(({ id }) => id === row[column]);
      const tags = pairs.filter(({ postId }) => kind === "Post" && postId === row.id).map(({ tag }) => tag);
      return [row[label], { kind, parent: above?.name ?? null, tags: tags.sort(), rank: row.rank ?? 7 }];
    }),
  );
  return Object.fromEntries(entries);
}

export function randomWalks(db: Bench) {
  const usual = [...Object.keys(STEPS), "add", "add", "add", "add", "add", "move", "move", "tag", "tag"];

  async function checkWalks(names, seed, start) {
    const step = fc.noShrink(fc.tuple(fc.constantFrom(...names), fc.nat(59), fc.nat(59), fc.nat(59)));
    const property = fc.asyncProperty(fc.array(step, { maxLength: 80, size: "max" }), async (steps) => {
      await db.empty();
      const walk = start();
      try {
        await follow(walk, [...steps]);
        await STEPS.commit(walk);
      } finally {
        await Promise.all([walk.session.close(), walk.idle?.session.close()]);
      }
      for (const row of walk.model.values()) row.tags.sort();
      expect(await db.engine.connect(readDatabase)).toEqual(Object.fromEntries(walk.model));
    });
    const numRuns = Number(process.env.ORM_WALKS ?? (db.engine.dialect.name === "sqlite" ? 100 : 10));
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
  }

  test("the database and the objects always equal a plain model", () =>
    checkWalks(usual, 6, () => new Walk(db.session)));

  test("two sessions that take turns lose nothing of each other's work", () => {
    const turns = ["swap", "swap", "swap", "swap", "increment", "increment", "increment", "peek"];
    return checkWalks([...usual.filter((name) => name !== "reopen"), ...turns], 7, () => {
      const walk = new Walk(db.session, { session: new Session(db.engine), objects: new Map() });
      walk.overlaps = db.engine.executor.driver.capacity > 1;
      return walk;
    });
  });
}
