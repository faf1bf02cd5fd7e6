// What must be taken away before a change, and put back after it.
import type { LexicalRules } from "../../syntax/lexical-rules.js";
import type { ColumnPair, Comparison, KeptTable, Part, PartPair, TablePair } from "../model.js";
import { isKept, isRenamed, isView, keyOf } from "../model.js";
import { codeOf, namesIn } from "../sql-text.js";

/** What one database cannot change while something else depends on it. */
export interface Dependencies {
  /** A column cannot be renamed while a check, an index's expression or a generated column reads it. */
  readonly expressionsBlockRenames: boolean;
  /** A column cannot be restated while any index or key has it. */
  readonly indexesBlockChanges: boolean;
  /** Each foreign key has an index on its own columns, which the database names after the first. */
  readonly foreignKeysNeedIndexes: boolean;
}

export function keptTables({ tables }: Comparison): KeptTable[] {
  return tables.filter(isKept).filter((table) => !table.hasNewQuery);
}

const startsWith = (columns: readonly string[], first: readonly string[]): boolean =>
  first.every((name) => columns.slice(0, first.length).includes(name));

export class Dependents {
  /** Generated columns that are dropped and added again. */
  readonly regenerated = new Set<ColumnPair>();
  /** Kept constraints and indexes that are. */
  readonly parts = new Set<PartPair>();
  /** The views that are dropped, each before those that it reads. Those with an `after` are made again. */
  readonly views: TablePair[];

  constructor(
    private readonly comparison: Comparison,
    private readonly rules: Dependencies,
    /** Of the database that was read. */
    private readonly lexicalRules: LexicalRules,
  ) {
    const tables = keptTables(comparison);
    for (const table of tables) this.findGenerated(table);
    for (const table of tables) {
      for (const pair of table.parts.filter(isKept))
        if (pair.before.type !== "foreignKey" && this.isInTheWay(pair.before, table)) this.parts.add(pair);
    }
    for (const table of tables) {
      for (const pair of table.parts.filter(isKept))
        if (pair.before.type === "foreignKey" && this.isKeyInTheWay(pair.before, table)) this.parts.add(pair);
    }
    this.views = this.findViews();
  }

  /** Whether the column goes, or its values get another form. */
  isReshaped = (column: ColumnPair): boolean =>
    !column.after ||
    this.regenerated.has(column) ||
    column.changed.some((aspect) => aspect === "type" || aspect === "collation" || aspect === "generation");

  breaksExpressions = (column: ColumnPair): boolean =>
    this.isReshaped(column) || (this.rules.expressionsBlockRenames && isRenamed(column));

  isDropped = (pair: PartPair): boolean => pair.before !== null && (pair.after === null || this.parts.has(pair));

  isAdded = (pair: PartPair): boolean => pair.after !== null && (pair.before === null || this.parts.has(pair));

  /** Whether tables are dropped before the other changes. Otherwise they go last, so that their rows can be copied. */
  get dropsTablesFirst(): boolean {
    const { tables, schema } = this.comparison;
    const dropped = tables.filter((table) => !table.after && !isView(table)).map(({ before }) => before!.described);
    const taken = tables.flatMap(({ after }) =>
      after
        ? [after, ...after.indexes, ...after.constraints, ...after.foreignKeys, { name: after.primaryKeyName }]
        : [],
    );
    const names = new Set(taken.map(({ name }) => name?.toLowerCase()).filter(Boolean));
    const changing = keptTables(this.comparison)
      .filter(
        ({ columns, parts }) =>
          columns.some((each) => !each.after || each.changed.length > 0) || parts.some(this.isDropped),
      )
      .map(({ before }) => keyOf(before.described, schema));
    return dropped.some(
      (table) =>
        [
          table,
          ...table.indexes,
          ...table.uniques,
          ...table.checks,
          ...table.foreignKeys,
          { name: table.primaryKeyName },
        ].some(({ name }) => names.has(name?.toLowerCase())) ||
        table.foreignKeys.some((key) =>
          changing.includes(keyOf({ name: key.targetTable, schema: key.targetSchema }, schema)),
        ),
    );
  }

  private findGenerated({ columns }: KeptTable): void {
    const generated = columns.filter(isKept).filter(({ after }) => after.generatedAs);
    for (let count = -1; count < this.regenerated.size;) {
      count = this.regenerated.size;
      const broken = columns.filter((column) => column.before && this.breaksExpressions(column));
      for (const column of generated) {
        const read = namesIn(column.before.described.generatedAs?.sql ?? "", this.lexicalRules);
        const readsBroken = broken.some(({ before }) => read.has(before!.described.name.toLowerCase()));
        if (readsBroken || column.changed.length > 0) this.regenerated.add(column);
      }
    }
  }

  private isInTheWay(part: Part, { columns }: KeptTable): boolean {
    return columns
      .filter(({ name }) => part.columns.includes(name))
      .some((column) => {
        if (this.regenerated.has(column) || column.changed.includes("generation")) return true;
        if (part.hasExpression && this.breaksExpressions(column)) return true;
        return this.rules.indexesBlockChanges && column.changed.some((aspect) => aspect !== "default");
      });
  }

  private isKeyInTheWay(key: Part, table: KeptTable): boolean {
    const { foreignKeysNeedIndexes, indexesBlockChanges } = this.rules;
    const isDisturbed = (owner: TablePair, names: readonly string[], needsIndex: boolean): boolean =>
      owner.columns.some(
        (column) =>
          names.includes(column.name) &&
          (this.isReshaped(column) ||
            (foreignKeysNeedIndexes && isRenamed(column)) ||
            ((foreignKeysNeedIndexes || indexesBlockChanges) && column.changed.length > 0)),
      ) ||
      (needsIndex &&
        owner.parts.some(
          (pair) =>
            this.isDropped(pair) &&
            !/check|foreignKey/.test(pair.before!.type) &&
            startsWith(pair.before!.columns, names),
        ));
    const target = this.comparison.tables.find((each) => each.key === key.target!.table);
    return (
      isDisturbed(table, key.columns, foreignKeysNeedIndexes) ||
      (target !== undefined && isDisturbed(target, key.target!.columns, true))
    );
  }

  private findViews(): TablePair[] {
    const { tables } = this.comparison;
    const views = tables.filter((table) => table.before && isView(table));
    const read = new Map(views.map((view) => [view, namesIn(view.before!.described.query ?? "", this.lexicalRules)]));
    const reads = (view: TablePair, name: string): boolean => read.get(view)!.has(name.toLowerCase());
    const readsAll = ({ before }: TablePair): boolean =>
      codeOf(before!.described.query ?? "", this.lexicalRules).some(
        ({ text }, at, all) => text === "*" && all[at - 1]?.text !== "(",
      );
    const isDisturbedBy = (view: TablePair, table: TablePair): boolean =>
      table.isRenamed ||
      !table.after ||
      table.columns.some(
        (column) =>
          column.before &&
          (this.isReshaped(column) || isRenamed(column)) &&
          (reads(view, column.before.described.name) || readsAll(view)),
      ) ||
      // A view that groups by a primary key depends on it.
      (reads(view, "group") && table.parts.some((pair) => this.isDropped(pair) && pair.before!.type === "primaryKey"));
    const sourcesOf = (view: TablePair): TablePair[] =>
      tables.filter((table) => table !== view && table.before && reads(view, table.before.described.name));
    const dropped = new Set<TablePair>();
    const visited = new Set<TablePair>();
    const visit = (view: TablePair): void => {
      if (visited.has(view)) return;
      visited.add(view);
      const sources = sourcesOf(view);
      sources.filter(isView).forEach(visit);
      const isDisturbed = sources.some((source) => dropped.has(source) || isDisturbedBy(view, source));
      if (isDisturbed || view.hasNewQuery || !view.after) dropped.add(view);
    };
    views.forEach(visit);
    return [...dropped].toReversed();
  }
}
