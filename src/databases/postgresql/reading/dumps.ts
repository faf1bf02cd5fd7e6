// https://www.postgresql.org/docs/15/datatype-binary.html and arrays.html#ARRAYS-IO
import { isInteger, isJson, type SqlType } from "../../../sql/types/sql-type.js";
import { type DumpRules, STANDARD_DUMPS } from "../../../translate/dumps/rules.js";
import { bytesOf } from "../../../translate/expressions/literals.js";
import { parseArray, parseHstore } from "../drivers/text-forms.js";
import { postgresqlImporting } from "../importing.js";

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/;
const ORDERS = { mdy: "month first", dmy: "day first", ymd: "year first" } as const;

/** In the hexadecimal form, or in the older one with octal escapes. */
function bytesOfText(text: string): Uint8Array {
  if (text.startsWith("\\x")) return bytesOf(text.slice(2));
  const encoder = new TextEncoder();
  const parts = text.split(/\\([0-3][0-7]{2}|\\)/).map((part, place) => {
    return place % 2 === 0 || part === "\\" ? [...encoder.encode(part)] : Number.parseInt(part, 8);
  });
  return Uint8Array.from(parts.flat());
}

function itemJson(item: string, type: SqlType): string {
  if (isJson(type)) return item;
  if (type.name === "boolean") return String(item.startsWith("t"));
  const mayBeNumber = isInteger(type) || type.name === "numeric" || type.name === "double";
  return mayBeNumber && JSON_NUMBER.test(item) ? item : JSON.stringify(item);
}

const listJson = (item: unknown): string => (Array.isArray(item) ? `[${item.map(listJson).join(",")}]` : String(item));

function jsonOfContainer(text: string, type: SqlType): string | null {
  if (type.name === "hstore") return JSON.stringify(parseHstore(text));
  if (!/^(?:\[[^=]*=)?\{[^]*\}$/.test(text)) return null;
  let item = type;
  while (item.name === "array") item = item.inner!;
  return listJson(parseArray(text, (each) => itemJson(each, item)));
}

export const POSTGRESQL_DUMPS: DumpRules = {
  ...STANDARD_DUMPS,
  dumpsPartitions: true,
  allowsShortRows: true,
  settingsAfter(sql) {
    const backslashEscapes = postgresqlImporting.backslashEscapesAfter(sql);
    if (backslashEscapes !== undefined) return { backslashEscapes };
    const order = /\bdatestyle\b.*\b(mdy|dmy|ymd)\b/i.exec(sql)?.[1]!.toLowerCase();
    if (order) return { literalOrder: ORDERS[order as keyof typeof ORDERS] };
    const schema = /\bsearch_path\s*(?:=|TO)\s*['"]?(\w+)/i.exec(sql)?.[1];
    return schema ? { schema: schema === "public" ? null : schema } : {};
  },
  bytesOfText,
  jsonOfContainer,
};
