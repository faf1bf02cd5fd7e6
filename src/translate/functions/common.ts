import type { Vocabulary } from "../../rewrites/functions/vocabulary.js";
import { ruleTable } from "../expressions/operators.js";
import type { FunctionRule } from "../expressions/rules.js";
import { AGGREGATES } from "./aggregates.js";
import { CHOICES } from "./choices.js";
import { JSON_FUNCTIONS } from "./json.js";
import { NUMBERS } from "./numbers.js";
import { REGEXPS } from "./regexps.js";
import { STATISTICS } from "./statistics.js";
import { TEXT } from "./text.js";

/** A database's functions: its own rules, and the usual meaning of every other name. */
export function functionTable(...own: readonly Vocabulary<FunctionRule>[]): ReadonlyMap<string, FunctionRule> {
  return ruleTable(AGGREGATES, STATISTICS, CHOICES, NUMBERS, TEXT, REGEXPS, JSON_FUNCTIONS, ...own);
}
