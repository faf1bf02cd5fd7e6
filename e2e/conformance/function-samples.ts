// An ordinary use of each well-known function, for the manual's table and for the test that the table is true.
import * as aludel from "../../src/index.js";
import { FUNCTION_GROUPS } from "../../src/sql/functions/all.js";

const { array, func, literal, MetaData, select, sql, t, tuple } = aludel as any;

export const metadata = new MetaData();
export const samples = metadata.table("function_sample", {
  n: t.integer().notNull(),
  x: t.double().notNull(),
  s: t.string(20).notNull(),
  b: t.boolean().notNull(),
  at: t.dateTime().notNull(),
  list: t.json().notNull(),
  record: t.json().notNull(),
});
export const SAMPLE_ROW = { n: 2, x: 0.5, s: "a,b", b: true, at: new Date(0), list: [1], record: { a: 1 } };

const { n, x, s, b, at, list, record } = samples.c;
const numbers = array([1, 2]);
const day = sql`INTERVAL '1' DAY`;
const vector = func.to_tsvector(s);
const search = func.to_tsquery("a");

/** What a function takes, as often as it must, unless `ARGUMENTS` lists it. */
const USUAL = { Aggregates: n, Windows: n, Choices: n, Numbers: x, Dates: at, JSON: list, Arrays: numbers };

const ARGUMENTS = {
  bool_and: [b],
  bool_or: [b],
  string_agg: [s, ","],
  group_concat: [s],
  listagg: [s, ","],
  percentile_cont: [0.5],
  percentile_disc: [0.5],
  rollup: [n],
  cube: [n],
  grouping_sets: [tuple(n), tuple(n, x)],
  ntile: [2],
  nth_value: [n, 1],
  coalesce: [n, 0],
  greatest: [n, 0],
  least: [n, 0],
  iif: [n.gt(0), 1, 2],
  substr: [s, 1, 2],
  left: [s, 1],
  right: [s, 1],
  lpad: [s, 5, "*"],
  rpad: [s, 5, "*"],
  replace: [s, "a", "b"],
  split_part: [s, ",", 1],
  concat: [s, func.nullif(s, "x")],
  concat_ws: [",", s, s],
  repeat: [s, 2],
  chr: [65],
  format_fixed: [x, 2],
  format_grouped: [x, 2],
  printf: ["%d", n],
  regexp_like: [s, "a"],
  regexp_substr: [s, "a"],
  regexp_replace: [s, "a", "b"],
  round_half_away: [x, 1],
  round_half_even: [x, 1],
  mod: [n, 2],
  generate_series: [1, 3, 1],
  date: [at],
  datetime: [at],
  date_trunc: ["month", at],
  date_part: ["year", at],
  make_date: [2024, 2, 29],
  date_add: [at, day],
  date_sub: [at, day],
  dateadd: ["day", 1, at],
  datediff: [at, at],
  datediff_big: ["day", at, at],
  datepart: ["day", at],
  datename: ["month", at],
  datetrunc: ["month", at],
  julianday: [at],
  unixepoch: [at],
  strftime: ["%Y", at],
  date_format: [at, "%Y"],
  to_char: [at, "YYYY"],
  json_build_object: ["a", n],
  json_build_array: [n],
  json_agg: [n],
  json_object_agg: [s, n],
  jsonb_group_array: [n],
  jsonb_group_object: [s, n],
  to_json: [n],
  row_to_json: [samples],
  json_extract: [record, "$.a"],
  json_each: [record],
  json_each_text: [record],
  json_object_keys: [record],
  json_table: [sql`'[1]', '$[*]' COLUMNS (v INTEGER PATH '$')`],
  array_agg: [n],
  array_length: [numbers, 1],
  array_append: [numbers, 3],
  array_position: [numbers, 1],
  array_to_string: [numbers, ","],
  string_to_array: [s, ","],
  hstore: [s, s],
  akeys: [func.hstore(s, s)],
  avals: [func.hstore(s, s)],
  ts_headline: [s, search],
  ts_rank: [vector, search],
  ts_rank_cd: [vector, search],
  setweight: [vector, sql`'A'`],
};

function statementOf(group: string, name: string, definition) {
  const call = func[name](...(ARGUMENTS[name] ?? Array(definition.arity[0]).fill(USUAL[group] ?? s)));
  const rows = select(literal(1)).selectFrom(samples);
  if (definition.rows) return rows.selectFrom(call.tableValued("value"));
  if (definition.groupingSet) return select(n, func.count()).groupBy(call);
  if (name === "grouping") return select(call).groupBy(func.rollup(n));
  const value = definition.window ? call.over({ orderBy: n }) : definition.orderedSet ? call.withinGroup(n) : call;
  return select(value).selectFrom(samples);
}

export const FUNCTION_SAMPLES = Object.entries(FUNCTION_GROUPS).flatMap(([group, definitions]) =>
  Object.entries(definitions).map(([name, definition]) => ({
    group,
    name,
    definition,
    statement: statementOf(group, name, definition),
  })),
);

/** These get no note, which would stop them on a newer server, or stop a user's own function named `total`. */
const WITHOUT_NOTE = {
  postgresql: { any_value: "from 16", date_add: "from 16", json_table: "from 17", total: "no" },
  mysql: { total: "no" },
  mariadb: { total: "no" },
  duckdb: { total: "no" },
};

/** A cell of the table: the gravest thing that a dialect says of a sample. */
export function supportOf({ name, statement }, dialect): string {
  const known = WITHOUT_NOTE[dialect.name]?.[name];
  if (known) return known;
  try {
    const kinds = aludel.compile(statement, dialect).notes.map(({ kind }) => kind);
    return kinds.includes("unsupported") ? "no" : kinds.includes("differs") ? "differs" : kinds[0] ? "rewritten" : "✓";
  } catch (error) {
    if (error instanceof aludel.CompileError) return "no";
    throw error;
  }
}
