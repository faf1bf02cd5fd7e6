// https://duckdb.org/docs/stable/sql/statements/create_table
import type { Compiler } from "../../../compiler/compiler.js";
import {
  columnType,
  describeColumn,
  renderColumnDefinition,
} from "../../../compiler/render/definitions/column-definitions.js";
import { DDL, renderForeignKey } from "../../../compiler/render/definitions/ddl.js";
import { LEFT_OUT, leftOut } from "../../../compiler/render/variants.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { differs, rewritten } from "../../../rewrites/notes.js";
import type { ColumnDefinition, DdlAction, ForeignKeyDefinition } from "../../../sql/nodes/index.js";
import { storedType } from "../../../sql/types/sql-type.js";
import { DUCKDB_ALTER } from "./alter.js";
import { caselessKeys, createIndex } from "./indexes.js";
import { numbering, withSequences } from "./sequences.js";

function columnDefinition(column: ColumnDefinition, c: Compiler): string {
  const { name, size } = storedType(column.type);
  const does = "takes text of any length, whatever a column's type says.";
  const type =
    name === "string" && size !== null ? differs(c, "length of text", does, columnType(column, c)) : undefined;
  if (!column.generatedAs || column.nullable) return renderColumnDefinition(column, c, type, numbering(column, c));
  const note = leftOut(`a constraint on the generated column ${describeColumn(column)}`, "NOT NULL", c);
  return renderColumnDefinition({ ...column, nullable: true }, c, type, "") + note;
}

export const describeKey = ({ columns }: ForeignKeyDefinition): string =>
  `the foreign key on ${columns.map(describeColumn).join(", ")}`;

function foreignKey(key: ForeignKeyDefinition, c: Compiler): string {
  const { onDelete, onUpdate, deferrable, initially } = key;
  const isAction = (action: string | null | undefined): boolean => /^(CASCADE|SET)/i.test(action ?? "");
  const refusesChange = (clause: string): string => {
    const message = `DuckDB has no ${clause}, so ${describeKey(key)} refuses that change while rows refer to the row.`;
    return c.note("differs", LEFT_OUT, message, "");
  };
  const atOnce = `DuckDB has no DEFERRABLE, so it checks ${describeKey(key)} at once.`;
  return (
    renderForeignKey({ ...key, onDelete: undefined, onUpdate: undefined, deferrable: false, initially: undefined }, c) +
    (isAction(onDelete) ? refusesChange(`ON DELETE ${onDelete}`) : "") +
    (isAction(onUpdate) ? refusesChange(`ON UPDATE ${onUpdate}`) : "") +
    (deferrable || initially ? c.note("differs", LEFT_OUT, atOnce, "") : "")
  );
}

/** Why DuckDB would refuse the key, or null. */
export function keyObstacle(key: ForeignKeyDefinition, c: Compiler): string | null {
  const targets = key.targets();
  if (targets[0]!.table.schema !== key.columns[0]!.table.schema) return "has no foreign key to another schema";
  const widthOf = (column: ColumnDefinition): string =>
    /^(small|big)?integer$/i.test(storedType(column.type).name) ? columnType(column, c) : "";
  const isAlike = key.columns.every((column, place) => widthOf(column) === widthOf(targets[place]!));
  return isAlike ? null : "needs both ends of a foreign key to have the same type";
}

function createTable(action: DdlAction & { name: "createTable" }, conditional: boolean, c: Compiler): string {
  const { table } = action;
  const refused = table.foreignKeys.filter((key) => !action.without.includes(key) && keyObstacle(key, c) !== null);
  const notes = refused.map((key) =>
    c.note("differs", LEFT_OUT, `DuckDB does not get ${describeKey(key)}, because it ${keyObstacle(key, c)}.`, ""),
  );
  if (table.fullText.length > 0) notes.push(leftOut(`the full-text index of "${table.name}"`, "fullText", c));
  const sql = DDL.createTable({ ...action, without: [...action.without, ...refused] }, conditional, c) + notes.join("");
  const columns = table.columns.map(({ definition }) => definition!);
  return withSequences(sql, columns, table, c);
}

export function ddlRules(): RuleDifferences {
  return {
    alter: DUCKDB_ALTER,
    clauses: {
      columnDefinition,
      foreignKey,
      generated: (sql, { stored }, c) =>
        ` GENERATED ALWAYS AS (${sql}) ${stored ? rewritten(c, "stored generated column", "it is computed when it is read", "VIRTUAL") : "VIRTUAL"}`,
    },
    ddl: {
      createTable,
      createIndex: ({ index }, conditional, c) => createIndex(index, conditional, c),
      addForeignKey(action, conditional, c) {
        const message = `DuckDB does not get ${describeKey(action.key)}, because it cannot add one to a table that exists. A circle of keys and an import need that.`;
        return c.note("unsupported", LEFT_OUT, message, DDL.addForeignKey(action, conditional, c));
      },
      dropForeignKey: (_, __, c) =>
        rewritten(
          c,
          "circle of foreign keys",
          "there is none to drop",
          "/* No foreign key to drop. */ SELECT 1 WHERE 1 = 0",
        ),
    },
    schema: {
      // Its enum types cannot gain a member, and its catalog does not say which of them a column has.
      enumTypes: false,
      collations: { NOCASE: "NOCASE", BINARY: "C", areKeywords: false },
      sharedNames: { index: "indexes" },
      afterCreate: caselessKeys,
    },
  };
}
