// The order of a migration, on a database that can alter any part of a table.
import { foreignKeyName } from "../../compiler/render/definitions/ddl.js";
import type {
  AddedConstraint,
  ColumnDefinition,
  ColumnPart,
  ExpressionNode,
  TableNode,
} from "../../sql/nodes/index.js";
import { sortByDependency } from "../../sql/schema/foreign-keys.js";
import type { ColumnPair, Comparison, KeptColumn, KeptTable, Part, PartPair, StoredTable } from "../model.js";
import { isKept, isView } from "../model.js";
import type { Conversion } from "../rules.js";
import { type Dependencies, Dependents, keptTables } from "./dependents.js";
import * as steps from "./steps.js";
import type { ScriptWriter } from "./writer.js";

export interface AlteringRules extends Dependencies {
  /** Whether NULLs must be looked for first, because the database would fill them in or stop half way. */
  readonly checksNulls: boolean;
  /** The condition for a value that the new type would not keep. Null where it keeps all, or refuses by itself. */
  readonly unfit: (conversion: Conversion, script: ScriptWriter) => string | null;
  /** A statement that fails with this message if the query finds a row. */
  check(query: string, problem: string, script: ScriptWriter): string;
  /** What comes before and after the changes to tables. */
  open(comparison: Comparison, script: ScriptWriter): void;
  close(comparison: Comparison, script: ScriptWriter): void;
  /** Drops a constraint whose name here is not known, because the changes come from another database. */
  dropUnnamed(part: Part, table: StoredTable, script: ScriptWriter): void;
  /** Tidies up after these foreign keys of the table have been dropped. Each has the name that it was given. */
  afterDroppingKeys(keys: ReadonlyMap<Part, string | null>, table: KeptTable, script: ScriptWriter): void;
  dropSearchIndex(table: StoredTable, script: ScriptWriter): void;
  /** Changes all but the numbering and what generates it. */
  alterColumn(column: KeptColumn, table: KeptTable, comparison: Comparison, script: ScriptWriter): void;
  /** Called under the old names, before keys are dropped. */
  stopNumbering(column: ColumnPair, table: KeptTable, script: ScriptWriter): void;
  /** Called once the keys are there, also for a new column. */
  startNumbering(column: ColumnPair, table: KeptTable, script: ScriptWriter): void;
  /** Whether a numbered column must be a key at all times. */
  readonly numbersOnlyKeys: boolean;
  /** Fills one column from another, and changes nothing else. */
  copy(from: string, to: string, table: KeptTable, script: ScriptWriter): string;
}

export function copyColumn(from: string, to: string, { after }: KeptTable, script: ScriptWriter): string {
  return `UPDATE ${script.tableName(after)} SET ${script.quote(to)} = ${script.quote(from)}`;
}

/** ALTER COLUMN for the parts of the column that have changed. */
export function writeAlteration(
  column: ColumnDefinition,
  changed: readonly ColumnPart[],
  using: ExpressionNode | null,
  table: TableNode,
  script: ScriptWriter,
): void {
  if (changed.length > 0)
    script.alter(table, { kind: "alterColumn", column, changed, unknown: [], using, constraints: [] });
}

export function changedParts({ changed, before, after }: KeptColumn): ColumnPart[] {
  const isRetyped = changed.includes("type") || changed.includes("collation");
  const hasDefault = before.described.serverDefault !== null || after.serverDefault !== null;
  return [
    ...(isRetyped ? (["type"] as const) : []),
    ...(changed.includes("nullable") ? (["nullable"] as const) : []),
    ...(changed.includes("default") || (isRetyped && hasDefault) ? (["default"] as const) : []),
  ];
}

/** Drops a constraint by the name that this database gives one that has none. */
export function dropByUsualName(part: Part, name: string, script: ScriptWriter): void {
  const message = `The changes come from another database, so a constraint without a name is taken to have the one that ${script.dialect.title} gives it. Check these names.`;
  script.note("differs", "constraint without a name", message);
  script.alter(part.table, { kind: "dropConstraint", name, type: part.type === "index" ? null : part.type });
}

function withName(constraint: AddedConstraint, name: string | null): AddedConstraint {
  if (name === null || constraint.kind === "members") return constraint;
  return constraint.kind === "foreignKey"
    ? { ...constraint, key: { ...constraint.key, name } }
    : { ...constraint, name };
}

const isKey = (part: Part | null): boolean => part?.type === "foreignKey";

/** A column that was generated and is to keep its values as an ordinary one. */
const isFrozen = ({ changed, after }: ColumnPair): boolean => changed.includes("generation") && !after!.generatedAs;

class InPlace {
  private readonly dependents: Dependents;
  private readonly tables: KeptTable[];
  /** The foreign keys that close a circle. `createAll` names them, and `dropAll` goes by those names. */
  private readonly circular: { readonly before: Set<string>; readonly after: Set<string> };

  constructor(
    private readonly comparison: Comparison,
    private readonly rules: AlteringRules,
    private readonly script: ScriptWriter,
  ) {
    this.dependents = new Dependents(comparison, rules, script.sourceRules);
    this.tables = keptTables(comparison).filter((table) => !this.dependents.views.includes(table));
    // `createAll` starts from the sorted tables, which decides the key that it adds last.
    const circle = (nodes: (TableNode | null | undefined)[]): Set<string> =>
      new Set(
        sortByDependency(sortByDependency(nodes.filter((node) => node != null)).sorted).cyclic.map(foreignKeyName),
      );
    this.circular = {
      before: circle(comparison.tables.map(({ before }) => before?.node)),
      after: circle(comparison.tables.map(({ after }) => after).toSorted((a, b) => (a?.id ?? 0) - (b?.id ?? 0))),
    };
  }

  write(): void {
    const { comparison, rules, script, dependents, tables } = this;
    for (const { table, forbidden, problem } of steps.preconditions(
      comparison,
      rules.unfit,
      rules.checksNulls,
      script,
    )) {
      const sql = rules.check(`SELECT 1 FROM ${script.tableName(table)} WHERE ${forbidden}`, problem, script);
      script.add(sql, `Stops if ${problem}.`, problem);
    }
    steps.writeViewDrops(dependents.views, script);
    for (const table of tables) this.dropForeignKeys(table);
    const { dropsTablesFirst } = dependents;
    if (dropsTablesFirst) this.dropTables();
    for (const table of tables) this.clear(table);
    steps.writeRenames(tables, script);
    rules.open(comparison, script);
    for (const table of tables) this.alter(table);
    steps.writeCreation(steps.addedTables(comparison), script);
    for (const table of tables) for (const pair of table.parts) if (isKey(pair.after)) this.addPart(pair, table);
    for (const table of tables) {
      for (const column of table.columns)
        if (!column.after && !column.before!.described.generatedAs) this.dropColumn(column, column.name, table.after);
    }
    if (!dropsTablesFirst) this.dropTables();
    steps.writeViews(comparison, dependents.views, script);
    rules.close(comparison, script);
  }

  private dropPart(part: Part, table: StoredTable): void {
    const { script } = this;
    const { type } = part;
    if (type === "index") return steps.writeIndexDrop(part, script);
    const name = script.isOwn ? part.name : this.givenName(part);
    if (name === null) this.rules.dropUnnamed(part, table, script);
    else if (name === part.name) script.alter(table.node, { kind: "dropConstraint", name, type });
    else dropByUsualName(part, name, script);
  }

  /** The name that the schema or `createAll` gave it, and so the same on every database. */
  private givenName({ name, isNamedByDatabase, constraint }: Part): string | null {
    if (name !== null && !isNamedByDatabase) return name;
    const given = constraint?.kind === "foreignKey" ? foreignKeyName({ ...constraint.key, name: undefined }) : null;
    return given !== null && (name === given || (name === null && this.circular.before.has(given))) ? given : null;
  }

  private addPart(pair: PartPair, table: KeptTable): void {
    const { before, after } = pair;
    if (!after || !this.dependents.isAdded(pair)) return;
    const { constraint } = after;
    if (after.type === "index" || !constraint) return steps.writeIndex(after, this.script);
    const keyName = constraint.kind === "foreignKey" ? foreignKeyName(constraint.key) : "";
    const kept = before && !before.isNamedByDatabase ? before.name : null;
    const named = withName(constraint, kept ?? (this.circular.after.has(keyName) ? keyName : null));
    this.script.alter(table.after, { kind: "addConstraint", constraint: named });
  }

  private dropForeignKeys(table: KeptTable): void {
    const keys = table.parts
      .filter((pair) => isKey(pair.before) && this.dependents.isDropped(pair))
      .map(({ before }) => before!);
    for (const key of keys) this.dropPart(key, table.before);
    if (keys.length > 0)
      this.rules.afterDroppingKeys(new Map(keys.map((key) => [key, this.givenName(key)])), table, this.script);
  }

  private dropTables(): void {
    const { script } = this;
    const dropped = this.comparison.tables
      .filter((table) => !table.after && !isView(table))
      .map(({ before }) => before!);
    const { sorted, cyclic } = sortByDependency(dropped.map(({ node }) => node));
    for (const key of cyclic) {
      const table = dropped.find(({ node }) => node === key.columns[0]!.table)!;
      const stored = table.described.foreignKeys.find(
        ({ columns }) => columns.join() === key.columns.map(({ name }) => name).join(),
      )!;
      const part = {
        type: "foreignKey" as const,
        name: stored.name,
        isNamedByDatabase: key.name === undefined,
        table: table.node,
      };
      const rest = {
        columns: stored.columns,
        oldColumns: stored.columns,
        place: 0,
        target: null,
        hasExpression: false,
        index: null,
        statement: null,
      };
      this.dropPart({ ...part, ...rest, constraint: { kind: "foreignKey", key } }, table);
    }
    for (const table of sorted.toReversed()) {
      for (const sql of script.companions("beforeDrop", table)) script.add(sql);
      script.ddl({ name: "dropTable", table });
    }
  }

  private dropColumn({ before }: ColumnPair, name: string, table: TableNode): void {
    this.script.alter(table, { kind: "dropColumn", name, mayHaveDefault: before!.described.serverDefault !== null });
  }

  private hasNewSearch({ hasNewSearch, before, columns }: KeptTable): boolean {
    const isSearched = ({ before: stored }: ColumnPair): boolean =>
      stored !== null && before.described.fullText.includes(stored.described.name);
    return hasNewSearch || columns.some((column) => isSearched(column) && this.dependents.isReshaped(column));
  }

  private isRenumbered(column: ColumnPair, table: KeptTable): boolean {
    if (column.changed.includes("numbering")) return true;
    const losesKey = table.parts.some((pair) => this.dependents.isDropped(pair) && pair.before!.type === "primaryKey");
    return this.rules.numbersOnlyKeys && losesKey;
  }

  /** Takes away, under the old names, what goes or is in the way. */
  private clear(table: KeptTable): void {
    const { dependents, rules, script } = this;
    const { before: stored, columns, parts } = table;
    for (const column of columns)
      if (column.before?.described.numbering && this.isRenumbered(column, table))
        rules.stopNumbering(column, table, script);
    if (this.hasNewSearch(table) && stored.described.fullText.length > 0) rules.dropSearchIndex(stored, script);
    for (const pair of parts)
      if (!isKey(pair.before) && dependents.isDropped(pair)) this.dropPart(pair.before!, stored);
    for (const column of columns) {
      const check = column.before?.typeCheck;
      if (check && dependents.breaksExpressions(column) && !this.hasEnumType(column)) this.dropPart(check, stored);
    }
    const inOrder = stored.described.columns.map((each) => columns.find(({ before }) => before?.described === each));
    for (const column of inOrder.filter((each) => each !== undefined).toReversed()) {
      const { name, generatedAs } = column.before!.described;
      if (isFrozen(column)) this.freeze(column as KeptColumn, table);
      else if (dependents.regenerated.has(column) || (generatedAs && !column.after))
        this.dropColumn(column, name, stored.node);
    }
  }

  /** The check came from a database where a named enum is not a type. */
  private hasEnumType({ before }: ColumnPair): boolean {
    return !this.script.isOwn && this.script.dialect.rules.schema.enumTypes && before!.type.enumName !== null;
  }

  private freeze(column: KeptColumn, table: KeptTable): void {
    const { script } = this;
    const { definition, described } = column.before;
    const [{ node }, name] = [table.before, `${described.name}_kept`];
    const plain = { ...definition, name, generatedAs: null, nullable: true, serverComputed: false };
    const comment = `${described.name} stops being generated, and keeps its values.`;
    script.alter(node, { kind: "addColumn", column: plain, constraints: [] }, comment);
    script.add(this.rules.copy(described.name, name, { ...table, after: node }, script));
    this.dropColumn(column, described.name, node);
    script.alter(node, { kind: "renameColumn", name, to: described.name });
  }

  private alter(table: KeptTable): void {
    const { dependents, rules, script } = this;
    const { after: node, columns, parts } = table;
    const isNew = (column: ColumnPair): boolean =>
      column.after !== null && (!column.before || dependents.regenerated.has(column));
    for (const column of columns.filter(isKept).filter((each) => !isNew(each))) {
      const changed =
        isFrozen(column) && !column.after.nullable ? [...column.changed, "nullable" as const] : column.changed;
      const aspects = changed.filter((aspect) => aspect !== "numbering" && aspect !== "generation");
      const numbering = this.isRenumbered(column, table) ? null : column.before.described.numbering;
      const before = { ...column.before, described: { ...column.before.described, numbering, generatedAs: null } };
      if (aspects.length > 0)
        rules.alterColumn({ ...column, before, changed: aspects }, table, this.comparison, script);
      const check = { kind: "members" as const, column: column.after };
      const needsCheck =
        dependents.isReshaped(column) || (column.before.typeCheck && dependents.breaksExpressions(column));
      if (needsCheck && script.hasSql(check, node)) script.alter(node, { kind: "addConstraint", constraint: check });
    }
    const pending = new Set(parts.filter((pair) => !isKey(pair.after)));
    const added = columns
      .filter(isNew)
      .toSorted((a, b) => Number(a.after!.generatedAs !== null) - Number(b.after!.generatedAs !== null));
    for (const column of added.map(({ after }) => after!)) {
      const key = column === node.autoIncrement ? parts.find(({ after }) => after?.type === "primaryKey") : undefined;
      const constraints = [...(key ? [key.after!.constraint!] : []), { kind: "members" as const, column }];
      if (key) pending.delete(key);
      const alone = { ...node, columns: node.columns.filter(({ definition }) => definition === column) };
      for (const sql of script.companions("beforeCreate", alone)) script.add(sql);
      script.alter(node, { kind: "addColumn", column, constraints });
    }
    for (const pair of pending) this.addPart(pair, table);
    for (const column of columns) {
      const { before, after } = column;
      const isWanted = after && (after.identity !== null || after === after.table.autoIncrement);
      if (isWanted && (!before || this.isRenumbered(column, table))) rules.startNumbering(column, table, script);
    }
    if (this.hasNewSearch(table)) steps.writeSearchIndex(node, script);
  }
}

export function alteringInPlace(rules: AlteringRules): (comparison: Comparison, script: ScriptWriter) => void {
  return (comparison, script) => new InPlace(comparison, rules, script).write();
}
