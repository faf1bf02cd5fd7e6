import { columnType } from "../../../compiler/render/definitions/column-definitions.js";
import type { TableFacts } from "../../../migrate/model.js";
import type { ComparingRules, TableRenames } from "../../../migrate/rules.js";
import type { Ask, TableDescription } from "../../../schema/description.js";

/** The plan has every expression with its casts spelt out and its constants folded. Only its aliases are arbitrary. */
async function normalForm(ask: Ask, query: string): Promise<string> {
  const [row] = await ask<[unknown]>(`EXPLAIN (VERBOSE, COSTS OFF, FORMAT JSON) ${query}`, []);
  const [{ Plan: plan }] = (typeof row![0] === "string" ? JSON.parse(row![0]) : row![0]) as [{ Plan: unknown }];
  const text = JSON.stringify(plan);
  const aliases = [...new Set(Array.from(text.matchAll(/"Alias":"(\w+)"/g), ([, alias]) => alias))];
  return text.replace(/(?<="Alias":")\w+(?=")|\b\w+(?=\.)/g, (name) =>
    aliases.includes(name) ? `#${aliases.indexOf(name)}` : name,
  );
}

async function facts(ask: Ask, tables: readonly TableRenames[]): Promise<Map<TableDescription, Partial<TableFacts>>> {
  const rows = await ask<[string | null, string, string | null]>(
    `SELECT nullif(n.nspname, current_schema()), c.relname, i.relname
     FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
     JOIN pg_index ON indrelid = c.oid JOIN pg_class i ON i.oid = indexrelid
     WHERE pg_get_indexdef(indexrelid) LIKE '%USING gin (to_tsvector(%'
     UNION ALL
     SELECT nullif(n.nspname, current_schema()), c.relname, NULL
     FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
     JOIN pg_depend d ON d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e'`,
    [],
  );
  return new Map(
    tables.map(({ described }) => {
      const own = rows
        .filter(([schema, name]) => schema === described.schema && name === described.name)
        .map((row) => row[2]);
      const searchIndexes = own
        .filter((name) => name !== null)
        .filter((name) => described.indexes.every((index) => index.name !== name));
      return [described, { searchIndexes, isExtension: own.includes(null) }];
    }),
  );
}

export const POSTGRESQL_COMPARING: ComparingRules = {
  settingsQuery: "SELECT current_schema(), 'default'",
  ignoresColumnCase: false,
  uniqueIsIndex: false,
  namesConstraints: true,
  namesPrimaryKeys: true,
  defersForeignKeys: true,
  constrainsGenerated: true,
  indexesFullText: true,
  touchesColumns: false,
  castsToColumnTypes: true,
  chosenNames: /_(pkey|key|fkey|check)\d*$/,
  storedAction: (action) => action,
  keysLeftOut: () => [],
  columnType: (column, c) => columnType(column, c),
  numbering(column) {
    if (column.identity) return column.identity === "always" ? "always" : "identity";
    return column === column.table.autoIncrement ? "plain" : null;
  },
  isStored: () => null,
  normalForm,
  facts,
};
