// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Data-Type-Comparison-Rules.html
import { t } from "../../../translate/builders.js";
import { DATE_HOOKS } from "../../../translate/dates/index.js";
import { castTypes } from "../../../translate/expressions/cast-types.js";
import { ruleTable } from "../../../translate/expressions/operators.js";
import type { ExpressionRules, OperatorRule } from "../../../translate/expressions/rules.js";
import { concatenate, FUNCTIONS } from "./functions.js";

export const ORACLE_EXPRESSIONS: ExpressionRules = {
  integerDivision: false,
  wideIntegers: true,
  undefinedIsNull: false,
  hasDecimals: true,
  exponentIsDouble: false,
  castTruncates: false,
  halfOfDouble: "away from zero",
  unsignedBits: false,
  textAsNumber: "whole",
  textBesideNumber: "number",
  booleanWords: false,
  fractionText: "fewest places",
  emptyTextIsNull: true,
  trimsWholeText: false,
  like: { letterCase: "counts", escape: null, classes: false },
  castType: castTypes({
    NUMBER(size, scale) {
      if (size !== undefined && size <= 19 && !scale) return t.bigInteger();
      return size === undefined && scale === undefined ? t.numeric() : t.numeric(size ?? 38, scale ?? 0);
    },
    "NUMERIC DECIMAL DEC": (size, scale) => t.numeric(size ?? 38, scale ?? 0),
    "INT INTEGER SMALLINT": () => t.bigInteger(),
    "FLOAT REAL BINARY_DOUBLE": () => t.double(),
    BINARY_FLOAT: () => t.real(),
    "VARCHAR2 NVARCHAR2": (size) => (size === undefined ? t.string() : t.string(size)),
    RAW: () => t.binary(),
  }),
  ownCast: () => null,
  operators: ruleTable<OperatorRule>({ "||": concatenate }),
  functions: FUNCTIONS,
  dates: DATE_HOOKS,
};
