import { timestampText } from "../../../compiler/encoding.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { isReal, type SqlType } from "../../../sql/types/sql-type.js";

const timestampType = ({ timezone }: SqlType): string => (timezone ? "TIMESTAMPTZ" : "TIMESTAMP");

export const VALUE_RULES: RuleDifferences = {
  types: {
    uuid: "UUID",
    dateTime: timestampType,
    double: (type) => (isReal(type) ? "REAL" : "DOUBLE"),
    jsonb: "JSON",
    tsvector: undefined,
    hstore: undefined,
  },
  encoders: {
    dateTime: (instant: Date, { timezone }) => timestampText(instant) + (timezone ? "+00" : ""),
  },
};
