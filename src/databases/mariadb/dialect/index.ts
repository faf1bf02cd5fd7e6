// MariaDB as its differences from MySQL. https://mariadb.com/docs/release-notes/community-server/about/compatibility-and-differences
import { builtIn } from "../../../compiler/built-in.js";
import { extendDialect } from "../../../compiler/dialect.js";
import { wordSet } from "../../../compiler/names.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import { lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import type { Features } from "../../mysql/dialect/features.js";
import { mysql } from "../../mysql/dialect/index.js";
import { SHARED_RESERVED_WORDS } from "../../mysql/dialect/reserved.js";
import { MARIADB_BEHAVIOR } from "./behavior.js";
import { comparisonRules } from "./comparisons.js";
import { dateRules } from "./dates.js";
import { jsonRules } from "./json.js";
import { lock } from "./locks.js";
import { jsonObject, nestedRows } from "./nested-rows.js";
import { numberRules } from "./numbers.js";
import { MARIADB_RESERVED_WORDS } from "./reserved.js";
import { cteBody, join, subquery } from "./sources.js";
import { textRules } from "./text.js";
import { renderWindow } from "./windows.js";

const FEATURES: Features = {
  jsonType: false,
  jsonArrows: false,
  uuidType: true,
  orderedJsonAggregates: true,
  shortGroupConcat: false,
  parametersTypedByValue: true,
  hashedSetOperations: false,
  fetch: true,
  correlatedSources: false,
  groupingFunction: false,
  orderedRollup: false,
  onlyFullGroupBy: false,
  rowAlias: false,
  readsChangedTable: true,
  withBeforeChanges: false,
  returning: true,
  largeKeys: true,
  largeLiteralDefaults: true,
  generatedNotNull: false,
  expressionIndexes: false,
  conditionalIndexes: true,
};

/** MariaDB 10.11. */
export const mariadb = /* @__PURE__ */ builtIn(() =>
  extendDialect(
    mysql(),
    { name: "mariadb", family: "mariadb", baseFamily: "mysql", title: "MariaDB" },
    {
      features: FEATURES,
      behavior: MARIADB_BEHAVIOR,
      syntax: { reservedWords: wordSet(SHARED_RESERVED_WORDS, MARIADB_RESERVED_WORDS) },
      expressions: { jsonObject, nestedRows, over: renderWindow },
      functions: {
        to_char: plainCall,
        nvl: plainCall,
        ...lackingFunctions({ grouping: "is(null) on the key", regexp_like: "regexpMatch()", any_value: "min()" }),
      },
      sources: { join, subquery },
      clauses: { cteBody, lock },
      schema: {
        collations: { NOCASE: "utf8mb4_uca1400_nopad_as_ci", BINARY: "utf8mb4_nopad_bin", areKeywords: true },
        sharedNames: { foreignKey: "keys" },
      },
      types: { uuid: "UUID" },
      encoders: { uuid: undefined, time: undefined },
    },
    numberRules,
    dateRules(),
    textRules,
    jsonRules,
    comparisonRules,
  ),
);
