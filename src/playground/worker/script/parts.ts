import { splitScript } from "../../../files/index.js";
import type { Statement } from "../../../index.js";
import type { DialectName } from "../../protocol/databases.js";
import type { ShownNote } from "../../protocol/messages.js";

/** One statement of `query.sql`. */
export interface Part {
  readonly sql: string;
  readonly start: number;
  readonly line: number;
  /** Its number among the statements that semicolons divide, by which kept code is known again. */
  readonly step: number;
  /** Null where nothing is translated, and an error where this could not be. */
  readonly translation: Translated | Error | null;
}

export interface Translated {
  readonly statements: readonly Statement[];
  readonly notes: readonly ShownNote[];
}

/** The script's statements as they are written. */
export function splitIntoParts(script: string, dialect: DialectName): Part[] {
  const lineEnd = script.includes("\n") ? "\n" : "\r";
  let [position, reached] = [0, 1];
  return splitScript(script, dialect).map(({ sql, line }, index) => {
    for (; reached < line; reached++) position = script.indexOf(lineEnd, position) + 1;
    const start = script.indexOf(sql, position);
    position = start + sql.length;
    reached += sql.split(lineEnd).length - 1;
    return { sql, start, line, step: index + 1, translation: null };
  });
}
