import { expect, test } from "vitest";
import { MetaData, t } from "../../index.js";
import { fromSql } from "../../translate.js";

const metadata = new MetaData();
metadata.table("staff_member", { id: t.integer().primaryKey(), boss_id: t.integer(), pay: t.integer().notNull() });

test("the code has the SQL's names, and its comments in their places", () => {
  const text = `-- Pay along the chain of command
    WITH RECURSIVE chain (id, pay) AS (
      SELECT id, pay FROM staff_member WHERE boss_id IS NULL
      UNION ALL
      SELECT s.id, s.pay FROM staff_member s JOIN chain ON s.boss_id = chain.id
    )
    SELECT id, -- who
      /* their place */
      rank() OVER by_pay AS place,
      sum(pay) OVER (by_pay ROWS 2 PRECEDING) AS recent
    FROM chain
    WHERE pay > 0 -- paid
      AND id <> 7 -- not the auditor
    WINDOW by_pay AS (ORDER BY pay);
    -- That is all.`;
  expect(fromSql(text, { from: "postgresql", metadata }).code).toMatchInlineSnapshot(`
    "import { defineWindow, func, select } from "aludel";
    import { staffMember } from "./schema";

    // Pay along the chain of command
    const chainStart = select(staffMember.c.id, staffMember.c.pay)
      .where(staffMember.c.boss_id.is(null))
      .cte("chain", { recursive: true, columns: ["id", "pay"] });

    const s = staffMember.alias("s");

    const chain = chainStart.unionAll(
      select(s.c.id, s.c.pay).selectFrom(s).join(chainStart, s.c.boss_id.eq(chainStart.c.id)),
    );

    const byPay = defineWindow({ orderBy: chain.c.pay });

    select(
      // who
      chain.c.id,
      // their place
      func.rank().over(byPay).label("place"),
      func.sum(chain.c.pay).over(byPay.extend({ rows: [-2, 0] })).label("recent"),
    )
      .where(
        // paid
        chain.c.pay.gt(0),
        // not the auditor
        chain.c.id.ne(7),
      );

    // That is all.
    "
  `);
});
