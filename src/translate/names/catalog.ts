import type { MetaData as Schema } from "../../sql/schema/metadata.js";
import type { Table } from "../../sql/schema/table.js";
import type { QualifiedName } from "../../syntax/tree/index.js";
import { column, MetaData, named, table } from "../builders.js";
import type { StatementRules } from "../statements/rules.js";
import type { Findings } from "./findings.js";
import { spell } from "./spelling.js";

export type AnyTable = Table<Record<string, unknown>, string, never>;

const keyOf = (schema: string | null, name: string): string => (schema === null ? name : `${schema}.${name}`);

/** The tables that a statement can name: the user's, as the statements before it have changed them. */
export class Catalog {
  /** By lower-case name, the newest first. It is filled for a name when that is first looked for. */
  private readonly byName = new Map<string, AnyTable[]>();
  /** The keys of `byName` that have had a table, which a script of undeclared tables leaves few of. */
  private readonly found = new Set<string>();
  private readonly undeclared = new Map<string, AnyTable>();
  private own: Schema | undefined;

  constructor(
    private readonly given: Pick<Schema, "tables"> | undefined,
    private readonly rules: StatementRules,
    private readonly findings: Findings,
  ) {}

  /** Where the text's own tables are declared. */
  get metadata(): Schema {
    return (this.own ??= named(new MetaData(), "metadata"));
  }

  /** The tables that have been added or looked for. */
  get tables(): AnyTable[] {
    return [...this.found].flatMap((name) => this.byName.get(name)!);
  }

  /** The names of all the tables, for suggesting one. */
  get names(): string[] {
    return [...(this.given?.tables.values() ?? []), ...this.tables].map(({ name }) => name);
  }

  /** The schema that a name gives, or null for the default one. */
  schemaOf({ qualifiers }: QualifiedName): string | null {
    const last = qualifiers.at(-1);
    return !last?.text || last.text.toLowerCase() === this.rules.defaultSchema ? null : spell(last, this.rules);
  }

  /** A schema may come from another database than the text, so a name in another case will do where no other fits. */
  find(written: QualifiedName): AnyTable | undefined {
    const name = spell(written.name, this.rules);
    const wanted = this.schemaOf(written)?.toLowerCase() ?? null;
    const all = this.tablesNamed(name);
    const inSchema = all.filter(({ schema }) =>
      wanted === null
        ? schema === null || schema.toLowerCase() === this.rules.defaultSchema
        : schema?.toLowerCase() === wanted,
    );
    // A lone table in another schema is taken to be on the search path.
    const fitting = inSchema.length === 0 && wanted === null && all.length === 1 ? all : inSchema;
    return (this.rules.nameCase !== "ignored" && fitting.find((each) => each.name === name)) || fitting[0];
  }

  /** Adds a table, in the place of any that has its name. */
  add(added: AnyTable): void {
    this.remove(added);
    this.tablesNamed(added.name).unshift(added);
    this.found.add(added.name.toLowerCase());
  }

  remove({ name, schema }: AnyTable): void {
    const others = this.tablesNamed(name).filter((each) => each.name !== name || each.schema !== schema);
    this.byName.set(name.toLowerCase(), others);
  }

  /** A table that nothing declares, with the columns that the text uses, and the key of those among the findings. */
  guess(written: QualifiedName): { readonly table: AnyTable; readonly key: string } {
    const name = spell(written.name, this.rules);
    const schema = this.schemaOf(written);
    const key = this.rules.nameCase === "ignored" ? keyOf(schema, name).toLowerCase() : keyOf(schema, name);
    const names = this.findings.columnsOf(key);
    let guessed = this.undeclared.get(key);
    if (guessed?.node.columns.length !== names.length) {
      const columns = names.map((each) => column(each));
      guessed = named(schema === null ? table(name, ...columns) : table(name, ...columns, { schema }), name);
      this.undeclared.set(key, guessed);
    }
    return { table: guessed, key };
  }

  private tablesNamed(name: string): AnyTable[] {
    const lower = name.toLowerCase();
    let tables = this.byName.get(lower);
    if (tables) return tables;
    this.byName.set(lower, (tables = []));
    for (const each of this.given?.tables.values() ?? []) {
      if (each.name.length === lower.length && each.name.toLowerCase() === lower) tables.push(each);
    }
    if (tables.length > 0) this.found.add(lower);
    return tables;
  }
}
