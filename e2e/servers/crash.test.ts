import { describe, expect, test } from "vitest";
import { DatabaseError, insert, text } from "../../src/index.js";
import { DATABASES } from "./databases.js";
import { type Server, type ServerKind, startServer } from "./servers.js";
import { failureOf, times, useDatabase } from "./suite/context.js";

for (const database of DATABASES.filter(({ isServer }) => isServer)) {
  describe.skipIf(!database.available)(database.name, () => {
    // A server of its own, since the other tests share theirs.
    const db = useDatabase({ ...database, start: () => startServer(database.dialect as ServerKind) });
    const server = () => db.opened as Server;

    test("the server goes away in mid-transaction, and the pool recovers", async () => {
      const users = await db.users();
      // Fills the pool with connections that will go stale.
      await Promise.all(
        times(10, (index) =>
          db.engine.execute(
            insert(users),
            times(100, (row) => ({ name: `n${index}-${row}` })),
          ),
        ),
      );
      const [committing, reading] = [await db.engine.connect(), await db.engine.connect()];
      await committing.execute(insert(users), { name: "never committed" });
      const stream = reading.stream(text("SELECT * FROM user_account a, user_account b, user_account c"));
      await stream.next();
      const error = await failureOf(
        db.engine.begin(async (conn) => {
          await conn.execute(insert(users), { name: "lost" });
          await server().crash();
          await conn.execute(insert(users), { name: "also lost" });
        }),
      );
      try {
        expect(error).toBeInstanceOf(DatabaseError);
        await expect(committing.commit()).rejects.toThrow(DatabaseError);
        const drain = async () => {
          while (!(await stream.next()).done);
        };
        await expect(drain()).rejects.toThrow(DatabaseError);
        await Promise.all([committing.close(), reading.close()]);
        await expect(db.count(users)).rejects.toThrow(DatabaseError);
      } finally {
        await server().restart();
      }
      expect(await Promise.all(times(30, () => db.count(users)))).toEqual(times(30, () => 1000));
    });
  });
}
