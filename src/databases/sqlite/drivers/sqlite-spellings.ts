// Which columns of a SQLite database hold text that Aludel would spell otherwise.
import { toBoolean } from "../../../engine/results/decoders.js";
import { parseTimestamp, readDay, readTime } from "../../../engine/results/timestamp.js";
import { RESPELLING, type SpeltColumn } from "../dialect/respelling.js";
import { sqliteTimestamp } from "../dialect/values.js";

/** "varied" text must be respelt before it is compared. "numbers" cannot be: nothing says what they count. */
export type Spelling = "standard" | "varied" | "numbers";

/** A statement's table, and the columns to which it gives anything other than Aludel's own values. */
export interface Writes {
  readonly table: string;
  readonly columns: readonly string[];
}

interface Finding {
  readonly column: SpeltColumn;
  readonly spelling: Spelling;
  /** A trigger, a default or a formula writes the column, so any write may change it. */
  readonly isComputed: boolean;
  /** It rests on writes that a rollback would undo. */
  isProvisional: boolean;
  /** What `dataVersion` gave before the column was read. */
  readonly version: unknown;
  /** The time until which it stands, whatever other connections commit. */
  readonly standsUntil: number;
}

export const RESPELL: Record<SpeltColumn["type"], (text: string) => string | number> = {
  boolean(text) {
    const value = toBoolean(text);
    return typeof value === "boolean" ? Number(value) : text;
  },
  date: readDay,
  time: readTime,
  dateTime: (text) => sqliteTimestamp(parseTimestamp(text) ?? text),
};

// A busy file changes all the time. So a column that takes more than a few milliseconds to read is read again only after
// a hundred times that long.
const CHEAP_SCAN = 5;
const SCAN_INTERVAL = 100;

const DAY = "[0-9][0-9][0-9][0-9]-??-??";

/** SQL that passes most standard values, and spares them the call into JavaScript. */
const LOOKS_STANDARD: Record<SpeltColumn["type"], (value: string) => string> = {
  boolean: (value) => `typeof(${value}) <> 'text'`,
  date: (value) => `length(${value}) = 10`,
  time: (value) => `${value} GLOB '??:??:??'`,
  dateTime: (value) =>
    `${value} GLOB '${DAY} ??:??:??' OR (${value} GLOB '${DAY} ??:??:??.[0-9][0-9][0-9]' AND ${value} NOT GLOB '*.000')`,
};

const STANDARD_CLOCK = /^(current_\w+|(date|time|datetime)\('now'\)|replace\(datetime\(.*, '\.000', ''\))$/i;

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** A name that holds a quote is spelt otherwise in SQL, and is taken to be there. */
const mentions = (sql: string, name: string): boolean =>
  /["'`\]]/.test(name) || sql.toLowerCase().includes(name.toLowerCase());

/** Reads a column through once, and remembers what it found until a statement may have changed that. */
export class Spellings {
  private readonly findings = new Map<string, Finding>();
  private hasUncommittedWrites = false;

  /** `dataVersion` changes when another connection commits, and is null where there can be no other. */
  constructor(
    private readonly query: (sql: string, args: readonly unknown[]) => unknown[][],
    private readonly dataVersion: (() => unknown) | null,
  ) {}

  of(column: SpeltColumn): Spelling {
    const known = this.findings.get(column.key);
    const finding = known && this.stillStands(known) ? known : this.inspect(column);
    if (finding) this.findings.set(column.key, finding);
    return finding?.spelling ?? "standard";
  }

  /** Hears of every statement. `writes` is undefined for SQL of which nothing more is known. */
  noteStatement(sql: string, writes?: Writes | null): void {
    if (writes === null || (writes === undefined && /^\s*(SELECT|EXPLAIN|SAVEPOINT|RELEASE|BEGIN)\b/i.test(sql)))
      return;
    this.hasUncommittedWrites = true;
    if (this.findings.size === 0) return;
    const rollsBack = writes === undefined && /\bROLLBACK\b/i.test(sql);
    this.forget(({ column, isComputed, isProvisional }) => {
      if (isComputed || (rollsBack && isProvisional)) return true;
      if (writes === undefined) return mentions(sql, column.table);
      return sameName(writes.table, column.table) && writes.columns.some((name) => sameName(name, column.name));
    });
  }

  noteEnd(how: "commit" | "rollback"): void {
    if (!this.hasUncommittedWrites) return;
    this.hasUncommittedWrites = false;
    if (how === "rollback") this.forget(({ isProvisional }) => isProvisional);
    for (const finding of this.findings.values()) finding.isProvisional = false;
  }

  private stillStands({ version, standsUntil }: Finding): boolean {
    return this.dataVersion === null || performance.now() < standsUntil || this.dataVersion() === version;
  }

  private forget(isStale: (finding: Finding) => boolean): void {
    for (const [key, finding] of this.findings) if (isStale(finding)) this.findings.delete(key);
  }

  private rows(sql: string, ...args: unknown[]): unknown[][] {
    return this.query(sql, args);
  }

  /** Null where there is no such column, which the statement itself then reports. */
  private inspect(column: SpeltColumn): Finding | null {
    const { schema, table, name, type } = column;
    const [described] = this.rows(
      `SELECT list.type, info.dflt_value, info.hidden
       FROM pragma_table_list(?1) AS list, pragma_table_xinfo(list.name, list.schema) AS info
       WHERE list.schema = coalesce(?2, list.schema) COLLATE NOCASE AND info.name = ?3 COLLATE NOCASE
       ORDER BY list.schema <> 'temp'`,
      table,
      schema,
      name,
    );
    if (!described) return null;
    const [kind, fallback, hidden] = described;
    const finding = {
      column,
      isComputed: false,
      isProvisional: this.hasUncommittedWrites,
      version: this.dataVersion?.(),
      standsUntil: 0,
    };
    // To read a view through could take far longer than the statement.
    if (kind !== "table") return { ...finding, spelling: "varied" };
    const isComputed = hidden !== 0 || !isStandardDefault(fallback as string | null, type) || this.hasTrigger(column);
    const started = performance.now();
    const spelling = this.scan(column);
    const cost = performance.now() - started;
    return { ...finding, isComputed, spelling, standsUntil: cost < CHEAP_SCAN ? 0 : started + cost * SCAN_INTERVAL };
  }

  private hasTrigger({ schema, table }: SpeltColumn): boolean {
    const triggers = this.rows(
      `SELECT sql FROM ${quote(schema ?? "main")}.sqlite_master WHERE type = 'trigger'
       UNION ALL SELECT sql FROM temp.sqlite_master WHERE type = 'trigger'`,
    );
    // The triggers of `fullText` write only to its index.
    return triggers.some(([sql]) => {
      const body = String(sql).replace(/^[^]*?\bBEGIN\b/i, "");
      return mentions(body.replaceAll(`${table}_fts`, ""), table);
    });
  }

  private scan({ schema, table, name, type }: SpeltColumn): Spelling {
    const value = quote(name);
    const source = (schema === null ? "" : `${quote(schema)}.`) + quote(table);
    const holds = (condition: string): boolean =>
      this.rows(`SELECT 1 FROM ${source} WHERE ${condition} LIMIT 1`).length > 0;
    if (type !== "boolean" && holds(`typeof(${value}) IN ('integer', 'real')`)) return "numbers";
    const differs = `${RESPELLING[type]}(${value}) <> ${value} COLLATE BINARY`;
    return holds(`NOT (${LOOKS_STANDARD[type](value)}) AND ${differs}`) ? "varied" : "standard";
  }
}

function isStandardDefault(sql: string | null, type: SpeltColumn["type"]): boolean {
  if (sql === null || /^(null|true|false|\d)$/i.test(sql) || STANDARD_CLOCK.test(sql)) return true;
  const text = /^'([^']*)'$/.exec(sql)?.[1];
  return text !== undefined && RESPELL[type](text) === text;
}
