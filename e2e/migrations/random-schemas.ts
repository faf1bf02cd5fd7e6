// Pairs of schemas, with three rows in each table that suit both.
import { check, type ColumnSpec, func, index, insert, MetaData, select, t, unique, update } from "../../src/index.js";
import type { Engine } from "../../src/index.js";

interface Kind {
  readonly spec: () => ColumnSpec<any, any>;
  readonly values: readonly unknown[];
  /** The kinds that hold the same values. */
  readonly becomes?: readonly string[];
  readonly isLarge?: boolean;
}

const DAYS = ["2024-02-29", "1999-12-31", "2031-01-01"];
const UUIDS = [1, 2, 3].map((n) => `0000000${n}-aaaa-4bbb-8ccc-0123456789ab`);
const WORDS = ["a'b", "é\\", "c d"];

const KINDS: Record<string, Kind> = {
  integer: { spec: t.integer, values: [1, 20, 300], becomes: ["small", "big", "whole", "wholeDouble", "digits"] },
  small: { spec: t.smallInteger, values: [1, 20, 300], becomes: ["integer", "big"] },
  big: { spec: t.bigInteger, values: [1n, 20n, 300n], becomes: ["integer", "whole"] },
  whole: { spec: () => t.numeric(8, 2), values: ["1.00", "20.00", "300.00"], becomes: ["integer"] },
  wholeDouble: { spec: t.double, values: [1, 20, 300], becomes: ["integer", "whole"] },
  digits: { spec: () => t.string(12), values: ["1", "20", "300"], becomes: ["integer", "whole"] },
  price: {
    spec: () => t.numeric(8, 2),
    values: ["0.10", "2.50", "33.30"],
    becomes: ["finer", "coarser", "double", "priceText"],
  },
  finer: { spec: () => t.numeric(12, 4), values: ["0.1000", "2.5000", "33.3000"], becomes: ["price"] },
  coarser: { spec: () => t.numeric(4, 1), values: ["0.1", "2.5", "33.3"], becomes: ["price"] },
  double: { spec: t.double, values: [0.1, 2.5, 33.3], becomes: ["price", "real"] },
  real: { spec: t.real, values: [0.1, 2.5, 33.3], becomes: ["double"] },
  priceText: { spec: () => t.string(20), values: ["0.10", "2.50", "33.30"], becomes: ["price", "double"] },
  string: { spec: () => t.string(10), values: WORDS, becomes: ["long", "short", "text", "enum", "named"] },
  long: { spec: () => t.string(90), values: WORDS, becomes: ["string", "text"] },
  short: { spec: () => t.string(3), values: WORDS, becomes: ["string", "enum"] },
  text: { spec: t.text, values: WORDS, becomes: ["string"], isLarge: true },
  enum: { spec: () => t.enum(WORDS), values: WORDS, becomes: ["moreEnum", "string", "named"] },
  moreEnum: { spec: () => t.enum([...WORDS, "another"]), values: WORDS, becomes: ["enum"] },
  named: { spec: () => t.enum(WORDS, { name: "words" }), values: WORDS, becomes: ["enum", "string"] },
  mood: { spec: () => t.enum(["sad", "ok", "glad"], { name: "mood" }), values: ["sad", "ok", "glad"] },
  date: { spec: t.date, values: DAYS, becomes: ["midnight", "dayText"] },
  midnight: { spec: () => t.dateTime(), values: DAYS.map((day) => new Date(day)), becomes: ["date", "zoned"] },
  zoned: {
    spec: () => t.dateTime({ timezone: true }),
    values: DAYS.map((day) => new Date(day)),
    becomes: ["midnight"],
  },
  dayText: { spec: () => t.string(10), values: DAYS, becomes: ["date", "midnight"] },
  instant: { spec: () => t.dateTime(), values: DAYS.map((day) => new Date(`${day}T01:02:03.450Z`)) },
  time: { spec: t.time, values: ["00:00:00", "13:30:05", "23:59:59"] },
  uuid: { spec: t.uuid, values: UUIDS },
  uuidText: { spec: () => t.string(36), values: UUIDS, becomes: ["uuid"] },
  boolean: { spec: t.boolean, values: [true, false, true], becomes: ["bits", "truthText"], isLarge: true },
  bits: { spec: t.integer, values: [1, 0, 1], becomes: ["boolean"], isLarge: true },
  truthText: { spec: () => t.string(5), values: ["true", "false", "true"], becomes: ["boolean"], isLarge: true },
  json: { spec: () => t.json(), values: [{ a: [1, "é"] }, [], "x"], becomes: ["jsonb"], isLarge: true },
  jsonb: { spec: () => t.jsonb(), values: [{ a: [1, "é"] }, [], "x"], becomes: ["json"], isLarge: true },
  binary: { spec: t.binary, values: [[0, 255], [1], [39, 92]].map((bytes) => Uint8Array.from(bytes)), isLarge: true },
};
const NUMBERS = ["integer", "small", "big", "whole", "wholeDouble"];
const NAMES = ["a", "order", "Mixed", "two words", "value", "é", "key", "name", "n1", "it's"];

interface Column {
  name: string;
  kind: string;
  notNull: boolean;
  hasDefault: boolean;
  unique: boolean;
  indexed: boolean;
  checked: 0 | 1 | 2;
  /** A generated column doubles it. */
  doubled: "no" | "stored" | "virtual";
  /** A view shows it. */
  shown: boolean;
  /** What the three rows hold. */
  holds: "values" | "default" | "null";
}

interface Link {
  name: string;
  target: Table;
  cascades: boolean;
  isKey: boolean;
  indexed: boolean;
  isEmpty: boolean;
}

interface Table {
  name: string;
  isBig: boolean;
  isNumbered: boolean;
  hasPair: boolean;
  searched: boolean;
  isEmpty: boolean;
  columns: Column[];
  links: Link[];
}

export class Dice {
  private names = 0;
  constructor(private state: number) {}

  below(limit: number) {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }
  oneIn = (count: number) => this.below(count) === 0;
  pick = <T>(items: readonly T[]) => items[this.below(items.length)]!;
  name = () => `${this.pick(NAMES)}${++this.names}`;
}

function newColumn(dice: Dice): Column {
  const [kind, notNull, hasDefault] = [dice.pick(Object.keys(KINDS)), dice.oneIn(3), dice.oneIn(3)];
  const rules = { unique: dice.oneIn(4), indexed: dice.oneIn(4), checked: dice.pick([0, 0, 1, 2] as const) };
  const doubled = dice.pick(["no", "no", "stored", "virtual"] as const);
  return { name: dice.name(), kind, notNull, hasDefault, ...rules, doubled, shown: dice.oneIn(3), holds: "values" };
}

function newLink(dice: Dice, tables: Table[], isEmpty: boolean): Link {
  return {
    name: dice.name(),
    target: dice.pick(tables),
    cascades: dice.oneIn(2),
    isKey: true,
    indexed: dice.oneIn(3),
    isEmpty,
  };
}

function newTable(dice: Dice, isEmpty: boolean): Table {
  const columns = Array.from({ length: 1 + dice.below(4) }, () => newColumn(dice));
  const traits = { isBig: dice.oneIn(4), isNumbered: !dice.oneIn(4), hasPair: dice.oneIn(3), searched: dice.oneIn(3) };
  return { name: dice.name(), ...traits, isEmpty, columns, links: [] };
}

function changeColumn(column: Column, dice: Dice) {
  const { becomes } = KINDS[column.kind]!;
  if (becomes && dice.oneIn(2)) column.kind = dice.pick(becomes);
  for (const trait of ["notNull", "hasDefault", "unique", "indexed", "shown"] as const)
    if (dice.oneIn(6)) column[trait] = !column[trait];
  if (dice.oneIn(5)) column.checked = dice.pick([0, 1, 2] as const);
  if (dice.oneIn(5)) column.doubled = dice.pick(["no", "stored", "virtual"] as const);
}

export function randomPair(seed: number) {
  const dice = new Dice(Math.imul(seed, 2_654_435_761));
  const before = Array.from({ length: 2 + dice.below(3) }, () => newTable(dice, false));
  for (const table of before) while (dice.oneIn(2)) table.links.push(newLink(dice, before, false));
  const after = structuredClone(before).filter((_, place) => place === 0 || !dice.oneIn(6));
  const renames: Record<string, string> = {};
  for (const table of after) {
    if (dice.oneIn(4)) table.name = renames[table.name] = dice.name();
    table.columns = table.columns.filter(() => !dice.oneIn(6));
    table.links = table.links.filter(({ target }) => after.includes(target) && !dice.oneIn(6));
    for (const each of [...table.columns, ...table.links])
      if (dice.oneIn(5)) renames[`${table.name}.${each.name}`] = `${table.name}.${(each.name = dice.name())}`;
    for (const column of table.columns) if (dice.oneIn(2)) changeColumn(column, dice);
    for (const link of table.links)
      for (const trait of ["cascades", "isKey", "indexed"] as const) if (dice.oneIn(6)) link[trait] = !link[trait];
    for (const trait of ["isBig", "isNumbered", "hasPair", "searched"] as const)
      if (dice.oneIn(7)) table[trait] = !table[trait];
    while (dice.oneIn(3)) {
      const column = newColumn(dice);
      const { hasDefault } = column;
      table.columns.push({
        ...column,
        unique: column.unique && !hasDefault,
        notNull: column.notNull && hasDefault,
        holds: hasDefault ? "default" : "null",
      });
    }
  }
  if (dice.oneIn(3)) after.push(newTable(dice, true));
  for (const table of after) if (dice.oneIn(4)) table.links.push(newLink(dice, after, true));
  return { before, after, renames };
}

const isDoubled = ({ doubled, kind }: Column) => doubled !== "no" && NUMBERS.includes(kind);
const doubleName = (table: Table, column: Column) => `twice_${table.columns.indexOf(column)}`;
const idSpec = ({ isBig }: Table): ColumnSpec<any, any> => (isBig ? t.bigInteger() : t.integer());
const idOf = ({ isBig }: Table, row: number) => (isBig ? BigInt(row + 1) : row + 1);

function specsOf(table: Table) {
  const specs: Record<string, ColumnSpec<any, any>> = {
    id: idSpec(table).primaryKey({ autoIncrement: table.isNumbered }),
  };
  for (const column of table.columns) {
    const { spec, values, isLarge } = KINDS[column.kind]!;
    let made = spec();
    if (column.notNull) made = made.notNull();
    if (column.hasDefault) made = made.serverDefault(values[0]);
    if (column.unique && !isLarge) made = made.unique();
    specs[column.name] = column.indexed && !isLarge ? made.index() : made;
    if (isDoubled(column))
      specs[doubleName(table, column)] = t
        .double()
        .generatedAs((c: any) => c[column.name].mul(2), { stored: column.doubled === "stored" });
  }
  for (const { name, target, cascades, isKey, indexed } of table.links) {
    const made = indexed ? idSpec(target).index() : idSpec(target);
    specs[name] = isKey ? made.references(`${target.name}.id`, cascades ? { onDelete: "CASCADE" } : {}) : made;
  }
  return specs;
}

export function declare(tables: readonly Table[]) {
  const metadata = new MetaData();
  const made = tables.map((table) =>
    metadata.table(table.name, specsOf(table), (c: any) => {
      const small = table.columns.filter(({ kind }) => !KINDS[kind]!.isLarge);
      const checks = table.columns.flatMap(({ name, kind, checked }, place) => {
        const condition = NUMBERS.includes(kind)
          ? c[name].between(0, 1000)
          : /^(string|long|short)$/.test(kind)
            ? func.length(c[name]).gt(1)
            : null;
        return condition && checked
          ? check(condition, checked === 2 ? { name: `ck_${table.name}_${place}` } : undefined)
          : [];
      });
      const pair = table.hasPair && small[0] ? [unique(small[0].name, "id")] : [];
      return {
        constraints: [...checks, ...pair],
        indexes: table.hasPair && small[1] ? [index(`by_${table.name}`, c[small[1].name].desc(), "id")] : [],
        fullText: table.columns
          .filter(({ kind }) => table.searched && /^(text|long|string)$/.test(kind))
          .map(({ name }) => name),
      };
    }),
  );
  tables.forEach(({ name, columns }, place) => {
    const { c } = made[place] as any;
    const shown = columns.filter((column) => column.shown).map((column) => c[column.name]);
    if (shown.length === 0) return;
    const view = metadata.view(`${name}_view`, select(c.id, ...shown).where(c.id.gt(1))) as any;
    if (shown.length > 1) metadata.view(`${name}_count`, select(func.count(view.c.id).label("rows_shown")));
  });
  return metadata;
}

export function rowsOf(table: Table) {
  return (table.isEmpty ? [] : [0, 1, 2]).map((row) => {
    const cells: Record<string, unknown> = { id: idOf(table, row) };
    for (const column of table.columns) {
      const value = column.holds === "null" ? null : KINDS[column.kind]!.values[column.holds === "default" ? 0 : row];
      cells[column.name] = value;
      if (isDoubled(column)) cells[doubleName(table, column)] = value === null ? null : Number(value) * 2;
    }
    for (const { name, target, isEmpty } of table.links) cells[name] = isEmpty ? null : idOf(target, (row + 1) % 3);
    return cells;
  });
}

export async function fill(engine: Engine, metadata: MetaData, tables: readonly Table[]) {
  await engine.begin(async (conn) => {
    const only = (cells: Record<string, unknown>, wanted: { name: string }[]) =>
      Object.fromEntries(wanted.map(({ name }) => [name, cells[name]]));
    for (const table of tables) {
      const rows = rowsOf(table).map((cells) => only(cells, [{ name: "id" }, ...table.columns]));
      await conn.execute(insert(metadata.tables.get(table.name)!), rows);
    }
    for (const table of tables.filter(({ links }) => links.length > 0)) {
      const target = metadata.tables.get(table.name) as any;
      for (const cells of rowsOf(table))
        await conn.execute(update(target).values(only(cells, table.links)).where(target.c.id.eq(cells.id)));
    }
  });
}
