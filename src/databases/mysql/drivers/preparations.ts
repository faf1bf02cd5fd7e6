// Which prepared statements a session keeps.
import type { Query } from "../../../engine/drivers/driver.js";
import { generateFunction } from "../../../engine/results/generate.js";
import { firstWord } from "../../../syntax/fragments.js";
import { MYSQL_LEXICAL_RULES } from "../lexical-rules.js";
import type { ParameterDefinition } from "./server.js";

/** The column type that MySQL gives every integer parameter. */
const LONGLONG = 8;

/** What is worked out once for a statement's text. */
export interface Traits {
  readonly word: string;
  /** MariaDB 10.11 fails some statements with subqueries the second time that one preparation of them runs. */
  readonly nestsQueries: boolean;
  /** mysql2's generated row parser is the quicker, but drops the connection at a column named like `__proto__`. */
  readonly disableEval: boolean;
}

function isInteger(value: unknown): boolean {
  return Number.isSafeInteger(value) || (typeof value === "bigint" && BigInt.asIntN(64, value) === value);
}

/**
 * MySQL keeps a parameter's first type when anyone alters its column, and would then take "007" for 7. An integer that
 * is compared as an integer means the same whatever the column becomes.
 */
export function keepsIntegerQueries(
  word: string,
  args: readonly unknown[],
  parameters: readonly ParameterDefinition[],
): boolean {
  return word === "SELECT" && args.every((value, at) => isInteger(value) && parameters[at]?.columnType === LONGLONG);
}

let canGenerate: boolean | undefined;

export function traitsOf({ sql, width }: Pick<Query, "sql" | "width">): Traits {
  const word = firstWord(sql, MYSQL_LEXICAL_RULES);
  const namesItsColumns = word === "SELECT" && width !== null && !/__|[^(]\*/.test(sql);
  return {
    word,
    nestsQueries: /\(\s*(?:SELECT|WITH)\b/i.test(sql),
    disableEval: !namesItsColumns || !(canGenerate ??= generateFunction([], "") !== null),
  };
}
