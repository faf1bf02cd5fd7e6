// What the two drivers share: the functions that they add, and what they must know of a statement's text.
import { RESPELLING, type SpeltColumn } from "../dialect/respelling.js";
import { RESPELL } from "./sqlite-spellings.js";

export const PARAMETER_LIMIT = 32_766;

export const FILLER = /\s+|;|--[^\n]*|\/\*[^]*?(?:\*\/|$)/g;
/** Inside a transaction SQLite refuses these, or ignores them in silence. They are matched without their filler. */
const NEEDS_NO_TRANSACTION = /^(?:VACUUM|PRAGMA(?:\w+\.)?(?:foreign_keys|journal_mode|synchronous|temp_store)\b)/i;
const SETS_FOREIGN_KEYS = /^PRAGMA(?:\w+\.)?foreign_keys[=(]["']?(\w+)/i;

export const SEVERAL_STATEMENTS = "cannot execute several statements at once; send them one at a time";

export function needsNoTransaction(sql: string): boolean {
  return /PRAGMA|VACUUM/i.test(sql) && NEEDS_NO_TRANSACTION.test(sql.replace(FILLER, ""));
}

/** For a statement inside a transaction, where SQLite would ignore the change. */
export function checkForeignKeysStay(sql: string, areOn: () => boolean): void {
  const value = SETS_FOREIGN_KEYS.exec(sql.replace(FILLER, ""))?.[1];
  if (value === undefined || areOn() === /^(?:on|true|yes|[1-9]\d*)$/i.test(value)) return;
  throw new Error("cannot turn foreign keys on or off within a transaction; send the PRAGMA first, or after a commit");
}

/** The flag u makes an emoji one character, but it also refuses needless escapes such as `\_`. */
function byCodePoint(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}

type Value = string | number | bigint | Uint8Array | null;

/** The functions that Aludel's SQL calls and SQLite lacks. A function's `length` is its number of arguments. */
export function ownFunctions(): [name: string, run: (first: Value, second: Value) => string | number | null][] {
  let last = { pattern: "", regExp: new RegExp("") };
  function regexp(pattern: Value, text: Value): number | null {
    if (pattern === null || text === null) return null;
    if (pattern !== last.pattern) last = { pattern: String(pattern), regExp: byCodePoint(String(pattern)) };
    return Number(last.regExp.test(String(text)));
  }
  const respellers = Object.entries(RESPELLING).map(
    ([type, name]): [string, (value: Value) => string | number | null] => [
      name,
      (value) => (typeof value === "string" ? RESPELL[type as SpeltColumn["type"]](value) : null),
    ],
  );
  return [["regexp", regexp], ...respellers];
}
