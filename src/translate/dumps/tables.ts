// The tables and views of a script, as its statements make and drop them.
import { quoteAlways } from "../../compiler/names.js";
import type { TableDescription } from "../../schema/description.js";
import { isCode, tokenize, unquoted } from "../../syntax/lexer.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { describeTable, describeView } from "../definitions/describe.js";
import { freeName } from "../names/spelling.js";
import type { Translation } from "../translation.js";
import { type DumpTable, nextKeyIn, noteNumbering } from "./alter.js";
import { DumpError } from "./dump.js";

export interface TableName {
  readonly schema: string | null;
  readonly name: string;
}

const WRITTEN_NAME = /^\(?\s*(?:("[^"]+"|[^\s.,()]+)\.)?("[^"]+"|[^\s.,()]+)/;

export class DumpTables {
  /** The schema of a name without one. */
  schema: string | null = null;
  readonly warnings: string[] = [];
  private readonly byKey = new Map<string, DumpTable>();
  /** The database that the statements are in, where the script has said so, and the one that it has filled. */
  private chosen: string | null = null;
  private filled: string | null = null;

  constructor(private readonly source: Translation) {}

  get all(): DumpTable[] {
    return [...this.byKey.values()];
  }

  chooseDatabase(name: string): void {
    this.chosen = name;
  }

  nameOf(written: Syntax.QualifiedName): TableName {
    const { source } = this;
    const { qualifiesByDatabase } = source.reading.dumps;
    const database = written.qualifiers.at(qualifiesByDatabase ? -1 : -2)?.text ?? this.chosen;
    if (database !== null && (this.filled ??= database).toLowerCase() !== database.toLowerCase()) {
      const names = `"${database}" after "${this.filled}"`;
      throw new DumpError(`is for the second of several databases, ${names}. Dump and import one at a time`, written);
    }
    const schema = written.qualifiers.length === 0 ? this.schema : source.catalog.schemaOf(written);
    return { schema: qualifiesByDatabase ? null : schema, name: source.spell(written.name) };
  }

  /** The name with which an option or a clause starts, for which the parser has no node. */
  findWritten(text: string): DumpTable | undefined {
    const [, schema, name = ""] = WRITTEN_NAME.exec(text) ?? [];
    const spelt = (part: string): string => (part.startsWith('"') ? part.slice(1, -1) : part.toLowerCase());
    return this.find({ schema: schema === undefined ? this.schema : spelt(schema), name: spelt(name) });
  }

  find(name: TableName): DumpTable | undefined {
    return this.byKey.get(this.keyOf(name));
  }

  drop(name: TableName): void {
    this.byKey.delete(this.keyOf(name));
  }

  addView(syntax: Syntax.CreateView): void {
    const description = describeView(syntax, this.source);
    this.columnsOfViews.set(
      description.query!,
      syntax.columns.map((column) => this.source.spell(column)),
    );
    this.add(this.nameOf(syntax.name), description, syntax.ifNotExists);
  }

  /** The names that each view lists before its query, by that query. */
  readonly columnsOfViews = new Map<string, string[]>();

  addTable(syntax: Syntax.CreateTable, isOptional: boolean): void {
    if (syntax.query || syntax.like)
      throw new DumpError("makes a table from a query or from another table, which no dump does", syntax);
    const name = this.nameOf(syntax.name);
    if (this.find(name)) {
      if (isOptional) return;
      if (!syntax.orReplace) throw new DumpError(`creates "${name.name}" a second time`, syntax);
    }
    const description = describeTable(syntax, this.source);
    const table = this.add(name, description, isOptional);
    for (const column of syntax.columns) noteNumbering(table, this.source.textOf(column), column.identity);
    for (const option of syntax.options) {
      table.firstKey = nextKeyIn(option) ?? table.firstKey;
      if (option.name === "INHERITS" || option.name === "PARTITION OF") this.inherit(table, option);
    }
    if (table.firstKey !== null && table.firstKey > 1n) table.lastKey = table.firstKey - 1n;
  }

  /** Gives each table a name that is free in one schema, and makes keys and views use those. */
  flatten(): void {
    const tables = this.all.filter(({ partitionOf }) => !partitionOf);
    const taken = new Set<string>();
    const inOwnSchema = ({ description }: DumpTable): number => Number(description.schema === null);
    for (const table of tables.toSorted((a, b) => inOwnSchema(b) - inOwnSchema(a))) {
      const { schema, name } = table.description;
      const isShared = tables.some((other) => other !== table && other.description.name === name);
      const free = freeName(schema !== null && isShared ? `${schema}_${name}` : name, taken);
      this.flatNames.set(table, free);
      if (free !== name) this.warnings.push(`"${schema === null ? "" : `${schema}.`}${name}" is named "${free}" here.`);
    }
    const schemas = new Set(tables.flatMap(({ description }) => description.schema ?? []));
    for (const schema of schemas) this.warnings.push(`The tables of the schema "${schema}" stand beside the others.`);
    for (const table of tables) {
      const { description } = table;
      const foreignKeys = description.foreignKeys.map((key) => {
        const target = { schema: key.targetSchema, name: key.targetTable };
        const near = key.targetSchema === null && this.find({ ...target, schema: description.schema });
        return { ...key, targetSchema: null, targetTable: this.namesOf(target, near || this.find(target)).at(-1)! };
      });
      table.description = { ...description, foreignKeys, schema: null, name: this.flatNames.get(table)! };
    }
  }

  private readonly flatNames = new Map<DumpTable, string>();

  /** After `flatten`, what the table is called. One that the script does not create may have either of two names. */
  namesOf({ schema, name }: TableName, table: DumpTable | undefined): string[] {
    if (!table) return schema === null ? [name] : [`${schema}_${name}`, name];
    return table.partitionOf ? this.namesOf({ schema, name }, table.partitionOf) : [this.flatNames.get(table)!];
  }

  /** After `flatten`, the SQL with the new name in the place of each `schema.table`. */
  withFlatNames(sql: string): string {
    const { reading } = this.source;
    const tokens = tokenize(sql, reading.grammar.lexicalRules).filter(isCode);
    const isOwn = (at: number): boolean => unquoted(tokens[at]!).toLowerCase() === this.filled?.toLowerCase();
    let [flat, copied] = ["", 0];
    for (let at = 0; at + 2 < tokens.length; at++) {
      if (tokens[at + 1]!.text !== "." || (reading.dumps.qualifiesByDatabase && !isOwn(at))) continue;
      const name = { schema: unquoted(tokens[at]!), name: unquoted(tokens[at + 2]!) };
      const table = this.find(name);
      const first = tokens[at - 1]?.text === "." ? at - 2 : at;
      if (!table || (first < at && !isOwn(first))) continue;
      flat += sql.slice(copied, tokens[first]!.start);
      flat += quoteAlways(this.namesOf(name, table)[0]!, reading.dialect().rules.syntax);
      copied = tokens[(at += 2)]!.end;
    }
    return flat + sql.slice(copied);
  }

  private keyOf({ schema, name }: TableName): string {
    const { statements, dumps } = this.source.reading;
    const isUsual = dumps.qualifiesByDatabase || schema === null || schema.toLowerCase() === statements.defaultSchema;
    const key = `${isUsual ? "" : schema}\0${name}`;
    return statements.nameCase === "ignored" ? key.toLowerCase() : key;
  }

  private add(name: TableName, described: TableDescription, isOptional: boolean): DumpTable {
    const description = { ...described, schema: name.schema, suffix: null };
    const unnumbered = { firstKey: null, lastKey: null, sequence: null };
    const table = { description, isOptional, partitionOf: null, hasRows: false, ...unnumbered };
    this.byKey.set(this.keyOf(name), table);
    return table;
  }

  /** A child that adds no column is a partition, as they were made before PostgreSQL had PARTITION OF. */
  private inherit(table: DumpTable, option: Syntax.Option): void {
    const { columns, checks, extras, name } = table.description;
    const written = option.name === "INHERITS" ? option.value!.slice(1, -1).split(",") : [option.value!];
    const parents = written.map((each) => this.findWritten(each.trim()));
    if (parents.includes(undefined)) throw new DumpError("inherits from a table that the script lacks", option);
    const inherited = parents.flatMap((parent) => parent!.description.columns);
    const all = [...new Map([...inherited, ...columns].map((column) => [column.name, column])).values()];
    columns.splice(0, Infinity, ...all);
    extras.splice(0, Infinity, ...extras.filter(({ what }) => what !== this.source.textOf(option)));
    if (parents.length === 1 && all.length === inherited.length) table.partitionOf = parents[0]!;
    else {
      for (const { description } of parents as DumpTable[]) {
        checks.push(...description.checks.map(({ sql }) => ({ name: null, sql })));
        this.warnings.push(
          `"${name}" has the columns of "${description.name}", but its rows do not show in that table.`,
        );
      }
    }
  }
}
