const ITEM = /\s*(?:"((?:[^"\\]|\\.)*)"|([^,{}"]+?))\s*(?:,|$)/sy;

/** The items of a flat array that is written as `{a,"b c",NULL}`, or null for any other text. */
export function arrayItems(text: string): (string | null)[] | null {
  const trimmed = text.trim();
  if (!trimmed.startsWith("{") || !trimmed.endsWith("}")) return null;
  const list = trimmed.slice(1, -1);
  const items: (string | null)[] = [];
  for (ITEM.lastIndex = 0; ITEM.lastIndex < list.length;) {
    const [, quoted, bare] = ITEM.exec(list) ?? [];
    if (quoted !== undefined) items.push(quoted.replace(/\\(.)/gs, "$1"));
    else if (bare === undefined) return null;
    else items.push(bare.toUpperCase() === "NULL" ? null : bare);
  }
  return items;
}
