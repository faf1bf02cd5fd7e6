import type { Ask, TableDescription } from "../../../schema/description.js";

/** One schema of one server, and its tables so far. */
export interface Listing {
  readonly ask: Ask;
  readonly schema: string | null;
  readonly isMariaDb: boolean;
  readonly tables: ReadonlyMap<string, TableDescription>;
}

export const SCHEMA = "coalesce(?, database())";

export const quoted = (name: string): string => `\`${name.replaceAll("`", "``")}\``;

/** MySQL lists an expression escaped once more, and with a character for each byte. */
export function expressionSql(listed: string, { isMariaDb }: Listing): string {
  if (isMariaDb) return listed;
  const sql = listed.replace(/\\(.)/gs, "$1");
  const decoded = new TextDecoder().decode(Uint8Array.from(sql, (character) => character.charCodeAt(0)));
  return /[\u0100-\uffff]/.test(sql) || decoded.includes("\ufffd") ? sql : decoded;
}
