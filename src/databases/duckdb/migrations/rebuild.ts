// Changes a table by setting its rows aside, making it again and putting them back. Nothing is renamed, because DuckDB
// renames nothing that an index or a foreign key depends on.
import { constraintList } from "../../../compiler/render/definitions/alter.js";
import { type ColumnPair, isKept, isRenamed, type KeptTable, type StoredSequence } from "../../../migrate/model.js";
import { conversionOf, restatedColumn, triggersOf, writeIndex } from "../../../migrate/script/steps.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";
import type { ColumnDefinition } from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { isNumbered, sequenceName, withSequences } from "../dialect/sequences.js";
import { writeCheck } from "./checks.js";
import { converted } from "./conversions.js";
import { insertByLevel } from "./levels.js";

interface NewColumn {
  readonly pair: ColumnPair;
  readonly definition: ColumnDefinition;
  /** The sequence that numbered it and goes on doing so, where that is not the one that `createAll` would make. */
  readonly foreignSequence: StoredSequence | null;
}

export class Rebuild {
  private readonly rows: string;
  private readonly numbers: string;
  private readonly columns: readonly NewColumn[];

  constructor(
    readonly table: KeptTable,
    place: number,
    private readonly script: ScriptWriter,
  ) {
    this.rows = `aludel_rows_${place + 1}`;
    this.numbers = `aludel_numbers_${place + 1}`;
    // The columns that stay keep their places.
    const stored = table.before.described.columns;
    const placeOf = ({ before }: ColumnPair): number => (before ? stored.indexOf(before.described) : stored.length);
    const pairs = table.columns.filter(({ after }) => after).toSorted((a, b) => placeOf(a) - placeOf(b));
    this.columns = pairs.map((pair) => this.newColumn(pair));
  }

  /** Stops where the database has more in the table than the one that the script was written from. */
  check(): void {
    const { script } = this;
    const { key, before } = this.table;
    const { name, schema, columns, indexes, triggers } = before.described;
    const inSchema = schema === null ? "current_schema()" : script.literal(schema);
    const count = (catalog: string): string =>
      `(SELECT count(*) FROM duckdb_${catalog}() WHERE database_name = current_database() AND schema_name = ${inSchema} AND lower(table_name) = lower(${script.literal(name)}))`;
    const others = `\n  OR ${count("indexes")} <> ${indexes.length}\n  OR ${count("triggers")} <> ${triggers.length}`;
    const problem = `${key} has other columns, indexes or triggers than this migration was written for`;
    writeCheck(null, `${count("columns")} <> ${columns.length}${script.isOwn ? others : ""}`, problem, script);
    if (triggers.length === 0) return;
    const losesNames = this.table.isRenamed || this.table.columns.some((each) => !each.after || isRenamed(each));
    if (!script.isOwn)
      script.note("differs", "triggers", `DuckDB drops the triggers of ${key} when it builds the table again.`);
    else if (losesNames)
      script.refuse("rebuilt table", `The triggers of ${key} may read names that it loses. Drop them first.`);
  }

  setAside(): void {
    const { script } = this;
    const { key, before } = this.table;
    const comment = `DuckDB cannot alter ${key}, or a table that it refers to, in this way. So the table is built again.`;
    script.add(`CREATE TEMPORARY TABLE ${this.rows} AS SELECT * FROM ${script.tableName(before.node)}`, comment);
    const next = this.continued().map(({ pair }) => `nextval(${this.oldSequence(pair)}) AS ${script.quote(pair.name)}`);
    if (next.length === 0) return;
    script.add(
      `CREATE TEMPORARY TABLE ${this.numbers} AS SELECT ${next.join(", ")}`,
      "The numbers of deleted rows stay used.",
    );
  }

  build(): void {
    const { script } = this;
    const { before, after, parts } = this.table;
    for (const { foreignSequence } of this.columns)
      if (foreignSequence) script.add(foreignSequence.sql.replace("CREATE SEQUENCE", "$& IF NOT EXISTS"));
    this.create();
    this.continueNumbers();
    this.fill();
    for (const { after: part } of parts) if (part?.index) writeIndex(part, script);
    for (const sql of script.companions("afterCreate", after)) script.add(sql);
    if (!script.isOwn) return;
    for (const [column, comment] of before.facts.comments) {
      const kept = this.columns.find(({ pair }) => pair.before?.described.name === column);
      const name = script.tableName(after);
      const target = column === null ? `TABLE ${name}` : kept && `COLUMN ${name}.${script.quote(kept.pair.name)}`;
      if (target) script.add(`COMMENT ON ${target} IS ${script.literal(comment)}`);
    }
  }

  /** Comes once every table has its rows, so that no trigger fires for them. */
  restoreTriggers(): void {
    if (this.script.isOwn) for (const sql of triggersOf(this.table.before)) this.script.add(sql);
  }

  private newColumn(pair: ColumnPair): NewColumn {
    if (!isKept(pair)) return { pair, definition: pair.after!, foreignSequence: null };
    const { script } = this;
    const { before, after, changed } = pair;
    const numbered = changed.includes("numbering") ? isNumbered(after) : before.described.numbering !== null;
    const restated = restatedColumn(pair, conversionOf(pair, pair.name, script).toSql, false, script);
    const sequence = script.isOwn ? this.table.before.facts.sequences.get(before.described.name) : undefined;
    const isOwnSequence = sequence?.literal === script.literal(script.peek((c) => sequenceName(before.definition, c)));
    if (numbered && sequence && !isOwnSequence) {
      const definition = { ...restated, serverDefault: rawNode(`nextval(${sequence.literal})`) };
      return { pair, definition, foreignSequence: sequence };
    }
    const definition = { ...restated, table: this.table.after, identity: numbered ? ("default" as const) : null };
    return { pair, definition, foreignSequence: null };
  }

  /** The columns that were numbered, and still are. */
  private continued(): NewColumn[] {
    return this.columns.filter(
      ({ pair, definition, foreignSequence }) =>
        pair.before?.described.numbering && (foreignSequence || isNumbered(definition)),
    );
  }

  private oldSequence({ before }: ColumnPair): string {
    const stored = this.script.isOwn ? this.table.before.facts.sequences.get(before!.described.name) : undefined;
    return stored?.literal ?? this.script.literal(this.script.peek((c) => sequenceName(before!.definition, c)));
  }

  private create(): void {
    const { after, parts } = this.table;
    const definitions = this.columns.map(({ definition }) => definition);
    // A column that keeps an ENUM type needs no check in its place.
    const checked = this.columns.filter(
      ({ pair }) => !(this.script.isOwn && pair.before?.described.type.members) || pair.changed.includes("type"),
    );
    const constraints = [
      ...parts.flatMap(({ after: part }) => part?.constraint ?? []),
      ...checked.map(({ pair }) => ({ kind: "members" as const, column: pair.after! })),
    ];
    const sql = this.script.render((c) => {
      const columns = definitions.map((column) => c.rules.clauses.columnDefinition(column, c));
      const lines = [...columns, ...constraintList(constraints, after, c)];
      return withSequences(`CREATE TABLE ${c.sourceName(after)} (\n  ${lines.join(",\n  ")}\n)`, definitions, after, c);
    });
    this.script.add(sql);
  }

  private continueNumbers(): void {
    const { script } = this;
    const continued = this.continued();
    for (const column of this.columns) {
      const { pair, definition, foreignSequence } = column;
      if (!pair.before || (!foreignSequence && !isNumbered(definition))) continue;
      const sequence = foreignSequence?.literal ?? script.literal(script.peek((c) => sequenceName(definition, c)));
      const greatest = `max(CAST(${script.quote(pair.before.described.name)} AS BIGINT))`;
      script.add(
        continued.includes(column)
          ? `SELECT setval(${sequence}, ${script.quote(pair.name)}, false) FROM temp.${this.numbers}`
          : `SELECT setval(${sequence}, greatest(${greatest}, 0) + 1, false) FROM temp.${this.rows}`,
      );
    }
    if (continued.length > 0) script.add(`DROP TABLE temp.${this.numbers}`);
  }

  private fill(): void {
    const { script } = this;
    const copied = this.columns
      .filter(({ definition }) => !definition.generatedAs)
      .map(({ pair }) => pair)
      .filter(isKept);
    const values = copied.map((pair) => {
      const conversion = conversionOf(pair, pair.before.described.name, script);
      return `${pair.changed.includes("type") ? converted(conversion) : conversion.value} AS ${script.quote(pair.name)}`;
    });
    if (values.length === 0)
      writeCheck(`temp.${this.rows}`, "true", `${this.table.key} has rows and keeps none of its columns`, script);
    else this.insert(`SELECT ${values.join(", ")} FROM temp.${this.rows}`, copied);
    script.add(`DROP TABLE temp.${this.rows}`);
  }

  private insert(query: string, copied: readonly ColumnPair[]): void {
    const { script } = this;
    const { key, after, parts } = this.table;
    const head = `INSERT INTO ${script.tableName(after)} BY NAME`;
    const isCopied = (name: string): boolean => copied.some((pair) => pair.name === name);
    const ownKeys = parts.flatMap(({ after: part }) =>
      part?.target?.table === key && [...part.columns, ...part.target.columns].every(isCopied) ? part : [],
    );
    if (ownKeys.length === 0) script.add(`${head}\n${query}`);
    else insertByLevel(head, query, ownKeys, key, script);
  }
}
