import { fullName, placeholderSafe } from "../../compiler/parameters.js";
import type { Argument } from "../../compiler/template/fill.js";
import type { Template } from "../../compiler/template/template.js";
import { Construct } from "../../sql/builders/construct.js";
import type { ColumnDefinition, InsertNode } from "../../sql/nodes/index.js";
import { outputsOfItems } from "../../sql/nodes/outputs.js";
import type { Backend, Capabilities } from "../backend.js";
import { decoderFor, type Decoder } from "../results/decoders.js";

/** Where one column of a new row's primary key can be learnt. */
interface KeyPart {
  readonly key: string;
  readonly decode: Decoder | null;
  /** Its place in RETURNING, or -1. */
  readonly returned: number;
  /** The template's parameter that carries it, or -1. */
  readonly parameter: number;
  /** Whether the driver reports it. */
  readonly generated: boolean;
  /** Whether SQL computes it. */
  readonly computed: boolean;
}

/** What was sent, and which parameter each value belongs to. */
export interface Sent {
  readonly args: readonly unknown[];
  readonly origins: readonly Argument[];
}

function parameterOf({ rows }: InsertNode, column: ColumnDefinition, { parameters }: Template): number {
  const cell = rows?.cells[rows.keys.indexOf(column.key)];
  if (cell instanceof Construct) {
    const { node } = cell;
    return node.kind === "bind" && node.named ? parameters.findIndex(({ given }) => given === node.name) : -1;
  }
  if (cell === undefined && column.default?.kind !== "function") return -1;
  const wanted = fullName({ name: placeholderSafe(column.key), row: rows?.many ? 0 : -1 });
  // Where two parameters wanted one name, it no longer says which is the column's.
  const named = parameters.filter((parameter) => fullName(parameter) === wanted);
  return named.length === 1 ? named[0]!.position : -1;
}

/** Whether an upsert can only meet a row with the primary key that it was given. */
function conflictsOnKey({ conflict, table }: InsertNode, capabilities: Capabilities): boolean {
  const hasOtherKeys =
    table.indexes.some((index) => index.unique) || table.constraints.some((constraint) => constraint.kind === "unique");
  if (capabilities.upsertMeetsAnyUniqueKey) return !hasOtherKeys;
  return conflict!.target.every((part) => part.kind === "column" && part.definition?.primaryKey);
}

function placeInReturning(node: InsertNode, column: ColumnDefinition, template: Template): number {
  if (template.implicitReturning) return node.table.primaryKey.indexOf(column);
  if (template.columns === null) return -1;
  return outputsOfItems(node.returning).findIndex(
    (output) => output.node.kind === "column" && output.node.definition === column,
  );
}

/** How to learn the primary key of the one row that an INSERT writes. */
export class InsertedKey {
  private readonly parts: readonly KeyPart[];
  /** The keys of the columns that must be added to RETURNING before the key can be known. */
  readonly missing: readonly string[];
  readonly wantsGeneratedId: boolean;
  private readonly backend: Backend;

  constructor(node: InsertNode, template: Template, backend: Backend) {
    const { table, conflict } = node;
    const { capabilities } = backend;
    const updates = conflict !== null && (conflict.set !== null || capabilities.doNothingUpdates);
    const returns = node.returning.length > 0;
    const reportsId = { never: false, unlessReturning: !returns, unlessUpsertUpdates: !updates }[
      capabilities.reportsGeneratedKey
    ];
    const keepsGivenKey = !updates || conflictsOnKey(node, capabilities);
    this.parts = table.primaryKey.map((column) => ({
      key: column.key,
      decode: decoderFor(column.type, column.key, backend.decoders),
      returned: placeInReturning(node, column, template),
      parameter: keepsGivenKey ? parameterOf(node, column, template) : -1,
      generated: reportsId && column === table.autoIncrement,
      computed: node.rows?.cells[node.rows.keys.indexOf(column.key)] instanceof Construct,
    }));
    const unknown = this.parts.filter((part) => part.returned === -1 && part.parameter === -1 && !part.generated);
    const isHarmless = returns || !updates || !capabilities.returningChangesUpsert;
    const canReturn = capabilities.insertReturning && isHarmless && template.columns !== null;
    this.missing = canReturn ? unknown.map(({ key }) => key) : [];
    this.wantsGeneratedId = this.parts.some((part) => part.generated);
    this.backend = backend;
  }

  /** `row` is decoded already. Null where a part cannot be known. */
  read(
    { args, origins }: Sent,
    row: readonly unknown[] | undefined,
    generatedId: number | bigint | null,
  ): Record<string, unknown> | null {
    const entries: [string, unknown][] = [];
    for (const part of this.parts) {
      let value: unknown = row?.[part.returned] ?? null;
      if (value === null) {
        const given = args[origins.findIndex(({ parameter }) => parameter === part.parameter)];
        const reported = part.generated ? generatedId : null;
        value = this.backend.insertedKey({ given, reported, computed: part.computed }) ?? null;
        if (value === null) return null;
        if (part.decode) value = part.decode(value);
      }
      entries.push([part.key, value]);
    }
    return Object.fromEntries(entries);
  }
}
