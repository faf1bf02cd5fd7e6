// https://www.postgresql.org/docs/15/functions.html and typeconv.html
import { t } from "../../../translate/builders.js";
import { DATE_HOOKS } from "../../../translate/dates/index.js";
import { castTypes } from "../../../translate/expressions/cast-types.js";
import { ruleTable } from "../../../translate/expressions/operators.js";
import type { ExpressionRules } from "../../../translate/expressions/rules.js";
import { CONTAINER_OPERATORS } from "./containers.js";
import { FUNCTIONS } from "./functions.js";

export const POSTGRESQL_EXPRESSIONS: ExpressionRules = {
  integerDivision: true,
  wideIntegers: false,
  undefinedIsNull: false,
  hasDecimals: true,
  exponentIsDouble: false,
  castTruncates: false,
  halfOfDouble: "to even",
  unsignedBits: false,
  textAsNumber: "whole",
  textBesideNumber: "number",
  booleanWords: true,
  fractionText: "all places",
  emptyTextIsNull: false,
  trimsWholeText: false,
  like: { letterCase: "counts", escape: "\\", classes: false },
  castType: castTypes({
    "BPCHAR NAME": (size) => (size === undefined ? t.string() : t.string(size)),
    BYTEA: () => t.binary(),
    JSONB: () => t.jsonb(),
  }),
  ownCast: () => null,
  operators: ruleTable(CONTAINER_OPERATORS),
  functions: FUNCTIONS,
  dates: DATE_HOOKS,
};
