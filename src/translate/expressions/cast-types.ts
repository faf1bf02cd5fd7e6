// The names of types in a cast, as most databases mean them.
import { byName, type Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { t } from "../builders.js";
import type { ExpressionRules } from "./rules.js";

/** Given the numbers in the type's brackets. */
type TypeRule = (size: number | undefined, scale: number | undefined) => ColumnSpec | null;

/** FLOAT(n) counts bits. */
const float: TypeRule = (bits) => (bits !== undefined && bits <= 24 ? t.real() : t.double());

const COMMON_TYPES: Vocabulary<TypeRule> = {
  "INT INTEGER INT4": () => t.integer(),
  "SMALLINT INT2 TINYINT": () => t.smallInteger(),
  "BIGINT INT8": () => t.bigInteger(),
  "DOUBLE DOUBLE_PRECISION FLOAT8": () => t.double(),
  "REAL FLOAT4": () => t.real(),
  FLOAT: float,
  "NUMERIC DECIMAL DEC": (size, scale) => (size === undefined ? t.numeric() : t.numeric(size, scale ?? 0)),
  "VARCHAR NVARCHAR CHARACTER_VARYING CHAR_VARYING": (size) => (size === undefined ? t.string() : t.string(size)),
  "CHAR CHARACTER NCHAR": (size) => t.string(size ?? 1),
  "TEXT NTEXT CLOB": () => t.string(),
  "BOOLEAN BOOL": () => t.boolean(),
  UUID: () => t.uuid(),
  JSON: () => t.json(),
};

/** `castType` from a database's own names, in which an underscore stands for a space, and the common ones. */
export function castTypes(own: Vocabulary<TypeRule>): ExpressionRules["castType"] {
  const rules = new Map([COMMON_TYPES, own].flatMap((table) => Object.entries(byName(table, (rule) => rule))));
  return ({ name, args, arrayDimensions }: Syntax.DataType) => {
    const [size, scale] = args.map((each) => (Number.isInteger(Number(each)) ? Number(each) : undefined));
    // VARCHAR(MAX) has a length, unlike a bare VARCHAR.
    const type =
      args[0] === "MAX" && name.endsWith("CHAR") ? t.string() : rules.get(name.replaceAll(" ", "_"))?.(size, scale);
    return type && arrayDimensions > 0 ? t.array(type) : (type ?? null);
  };
}
