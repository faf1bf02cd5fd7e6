import type { TableDescription } from "../../../schema/description.js";

export type Tables = ReadonlyMap<string, TableDescription>;

/** Keeps to the relations `c` of the schema in $1. */
export const IN_SCHEMA = `c.relnamespace =
  (SELECT oid FROM pg_namespace WHERE nspname = coalesce($1::text, current_schema()))`;

/** SQL for the names, as JSON, of a relation's columns with the given numbers. */
export function columnNames(relation: string, numbers: string): string {
  return `(SELECT json_agg(a.attname ORDER BY k.place)
    FROM unnest(${numbers}) WITH ORDINALITY AS k (number, place)
    LEFT JOIN pg_attribute a ON a.attrelid = ${relation} AND a.attnum = k.number)`;
}

const VARCHAR_ITEM = String.raw`'(?:[^']|'')*'::character varying`;
const VARCHAR_LIST = new RegExp(String.raw`\(ARRAY\[(${VARCHAR_ITEM}(?:, ${VARCHAR_ITEM})*)\]\)::text\[\]`, "g");

/** PostgreSQL lists an IN of VARCHARs in one form, and that form, when it is sent back, in another, which then stays. */
export function settled(sql: string): string {
  const items = (list: string): string => list.replace(new RegExp(VARCHAR_ITEM, "g"), "($&)::text");
  return sql
    .replace(VARCHAR_LIST, (_, list: string) => `ARRAY[${items(list)}]`)
    .replace(/(ANY|ALL) \(\((ARRAY\[.*?\])\)\)/g, "$1 ($2)");
}
