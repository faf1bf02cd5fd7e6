// https://dev.mysql.com/doc/refman/8.4/en/type-conversion.html and cast-functions.html
import { t } from "../../../translate/builders.js";
import { DATE_HOOKS } from "../../../translate/dates/index.js";
import { castTypes } from "../../../translate/expressions/cast-types.js";
import { ruleTable } from "../../../translate/expressions/operators.js";
import type { ExpressionRules, OperatorRule } from "../../../translate/expressions/rules.js";
import { jsonPath, memberAt } from "../../../translate/functions/json.js";
import { FUNCTIONS, memberText } from "./functions.js";

export const MYSQL_EXPRESSIONS: ExpressionRules = {
  integerDivision: false,
  wideIntegers: true,
  undefinedIsNull: true,
  hasDecimals: true,
  exponentIsDouble: true,
  castTruncates: false,
  halfOfDouble: "to even",
  unsignedBits: true,
  textAsNumber: "leading",
  textBesideNumber: "number",
  booleanWords: false,
  fractionText: "all places",
  emptyTextIsNull: false,
  trimsWholeText: true,
  like: { letterCase: "by collation", escape: "\\", classes: false },
  castType: castTypes({
    "SIGNED SIGNED_INTEGER SIGNED_INT UNSIGNED UNSIGNED_INTEGER UNSIGNED_INT INT INTEGER": () => t.bigInteger(),
    "DECIMAL DEC": (size, scale) => t.numeric(size ?? 10, scale ?? 0),
    "CHAR CHARACTER NCHAR": (size) => (size === undefined ? t.string() : t.string(size)),
    FLOAT: (bits) => ((bits ?? 24) <= 24 ? t.real() : t.double()),
    REAL: () => t.double(),
    BINARY: (size) => (size === undefined ? t.binary() : null),
  }),
  ownCast: () => null,
  operators: ruleTable<OperatorRule>({
    "->": (document, path) => memberAt(document, jsonPath(path)),
    "->>": (document, path) => memberText(memberAt(document, jsonPath(path))),
  }),
  functions: FUNCTIONS,
  dates: DATE_HOOKS,
};
