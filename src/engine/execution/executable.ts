import type { Argument } from "../../compiler/template/fill.js";
import type { Template } from "../../compiler/template/template.js";
import type { Statement } from "../../sql/builders/statement.js";
import type { InsertNode } from "../../sql/nodes/index.js";
import { storedType } from "../../sql/types/sql-type.js";
import { firstWord } from "../../syntax/fragments.js";
import type { Backend } from "../backend.js";
import type { Advice, Advisor, Query, RawColumn } from "../drivers/driver.js";
import { rowShapeOf, sameColumns, type RowShape } from "../results/row-shape.js";
import { withInlineFrameOffsets } from "./frame-offsets.js";
import { InsertedKey } from "./inserted-key.js";

function writesOneRow(node: InsertNode): boolean {
  return node.query === null && node.rows?.height === 1;
}

const READS = new Set(["SELECT", "VALUES", "TABLE", "WITH"]);
const WRITES = /\b(?:INSERT\s+INTO|DELETE\s+FROM|UPDATE\s+\S+\s+SET|MERGE\s+INTO)\b/i;
const CHANGES_ROWS = new Set(["INSERT", "UPDATE", "DELETE", "WITH"]);

/** What a statement does: it reads rows, or changes them, or does anything else, such as DDL. */
export type Effect = "query" | "write" | "other";

function effectOf({ kind }: Template, sql: string): Effect {
  const word = firstWord(sql);
  const mayBeQuery = kind === "select" || kind === "compound" || kind === "text";
  if (mayBeQuery && READS.has(word) && !WRITES.test(sql)) return "query";
  return CHANGES_ROWS.has(word) ? "write" : "other";
}

/** What an engine keeps with a cached statement: its prepared form and its decoders. It holds no values. */
export class Executable {
  /** The template as this database can take it. */
  readonly template: Template;
  readonly insertedKey: InsertedKey | null = null;
  /** The names under which values can be given at execution. */
  readonly parameterNames: ReadonlySet<string>;
  /** The query of every execution, once there has been one, unless the SQL varies with the values. */
  keptQuery: Query | null = null;
  warnedOfDecimals = false;
  readonly advice: Advice | null;
  private effect: Effect | null = null;
  private readonly backend: Backend;
  private readonly cached: boolean;
  private shape: RowShape | null = null;
  private shapeColumns: readonly RawColumn[] | null = null;

  constructor(template: Template, statement: Statement, backend: Backend, advisor: Advisor | null, cached: boolean) {
    this.template = backend.capabilities.bindsFrameOffsets ? template : withInlineFrameOffsets(template);
    this.cached = cached;
    this.parameterNames = new Set(template.parameters.flatMap(({ given }) => given ?? []));
    this.advice = advisor?.(statement.node) ?? null;
    this.backend = backend;
    if (template.kind !== "insert") return;
    const node = statement.node as InsertNode;
    if (writesOneRow(node)) this.insertedKey = new InsertedKey(node, template, backend);
  }

  queryFor(sql: string, origins: readonly Argument[]): Query {
    if (this.keptQuery !== null) return this.keptQuery;
    const { columns, fixedSql } = this.template;
    const query = {
      sql,
      width: columns?.length ?? null,
      wantsGeneratedId: this.insertedKey?.wantsGeneratedId ?? false,
      decimalPositions: origins.flatMap((origin, place) => (this.isDecimal(origin) ? place : [])),
      reusable: this.cached && fixedSql !== null,
      prepared: null,
      effects: this.advice?.effects,
    };
    if (query.reusable) this.keptQuery = query;
    return query;
  }

  /** `sql` is any of the texts that the template gives. */
  effectOf(sql: string): Effect {
    return (this.effect ??= effectOf(this.template, sql));
  }

  /** Whether it may be committed before its rows are decoded, which a custom type's code can still make fail. */
  canRunAlone(sql: string): boolean {
    const effect = this.effectOf(sql);
    if (effect !== "write") return effect === "query";
    return !this.template.columns?.some(({ type }) => type.custom ?? type.inner ?? type.nested);
  }

  /** The database's own columns count too, and can change under a cached `SELECT *`. */
  rowShapeFor(columns: readonly RawColumn[] | null): RowShape {
    if (this.shape === null || !sameColumns(columns, this.shapeColumns)) {
      this.shape = rowShapeOf(this.template.columns, columns, this.backend.decoders);
      this.shapeColumns = columns;
    }
    return this.shape;
  }

  private isDecimal({ parameter, member }: Argument): boolean {
    const { type, memberTypes } = this.template.parameters[parameter]!;
    return storedType(member === -1 ? type : memberTypes[member]!).name === "numeric";
  }
}
