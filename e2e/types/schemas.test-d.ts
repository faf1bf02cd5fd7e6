// Checked by types.test.ts, against the built declarations. Nothing here runs.
import { createEngine, func, insert, MetaData, select, t, update } from "aludel";
import { Model } from "aludel/orm";

const metadata = new MetaData();
const square = metadata.table("square", {
  id: t.integer().primaryKey(),
  side: t.integer().notNull(),
  name: t.text(),
  area: t
    .integer()
    .notNull()
    .generatedAs((c) => c.side!.mul(c.side!), { stored: true }),
  loud: t.text().generatedAs((c) => func.upper(c.name!).concat("!")),
});
const big = metadata.view("big", select(square.c.area, square.c.name.label("title")));

insert(square).values({ side: 1 });
update(square).values({ side: 2 }).where(square.c.area.gt(1));
// @ts-expect-error A generated column takes no value.
insert(square).values({ side: 1, area: 1 });
// @ts-expect-error Nor through the table's own method.
square.insert().values({ side: 1, area: 1 });
// @ts-expect-error Nor in an UPDATE.
update(square).values({ area: 1 });
// @ts-expect-error A view has only its query's columns.
select(big.c.side);

export const row: { area: number; title: string | null } = (await createEngine("sqlite://").execute(select(big))).one();

class Square extends Model(square) {}
export const area: number = new Square({ side: 2 }).area;
