import { commonType } from "../types/common-type.js";
import type { FunctionTable } from "./definition.js";
import { fromArguments, UNTYPED } from "./results.js";

const EXTREME = {
  arity: [1, Infinity],
  result: fromArguments("first", commonType),
  align: "compared",
  choosesArgument: true,
} as const;

export const CONDITIONAL_FUNCTIONS = {
  coalesce: {
    meaning: "The first argument that is not NULL.",
    arity: [1, Infinity],
    result: fromArguments("coalesce", commonType),
    align: "alternatives",
    choosesArgument: true,
  },
  ifnull: {
    meaning: "The first argument, or the second where that is NULL.",
    otherNames: ["nvl"],
    arity: [2, 2],
    result: fromArguments("coalesce", commonType),
    align: "alternatives",
    choosesArgument: true,
  },
  nullif: {
    meaning: "The first argument, or NULL where it equals the second.",
    arity: [2, 2],
    result: fromArguments("firstOrNull"),
    align: "compared",
    choosesArgument: true,
  },
  greatest: { ...EXTREME, meaning: "The largest argument. Databases disagree on whether a NULL counts." },
  least: { ...EXTREME, meaning: "The smallest argument. Databases disagree on whether a NULL counts." },
  greatest_ignore_nulls: { ...EXTREME, meaning: "The largest argument that is not NULL." },
  least_ignore_nulls: { ...EXTREME, meaning: "The smallest argument that is not NULL." },
  iif: {
    meaning: "The second argument where the first is true, and otherwise the third.",
    otherNames: ["if"],
    arity: [2, Infinity],
    result: UNTYPED,
  },
} as const satisfies FunctionTable;
