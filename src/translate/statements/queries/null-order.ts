import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { asc, desc } from "../../builders.js";
import { asSortKey } from "../../expressions/collations.js";
import type { StatementRules } from "../rules.js";

type Ordering = Pick<Syntax.Ordering, "direction" | "nulls">;

function defaultPlace({ direction }: Ordering, { nullOrder }: StatementRules): Ordering["nulls"] {
  return nullOrder !== "last" && (nullOrder === "low") !== (direction === "DESC") ? "FIRST" : "LAST";
}

/** A sort key with its direction and, if it can be NULL, with the place that the source gives NULL. */
export function withOrdering<Key extends Expression | string>(
  key: Key,
  ordering: Ordering,
  mayBeNull: boolean,
  rules: StatementRules,
): Key | Expression {
  const nulls = ordering.nulls ?? (mayBeNull ? defaultPlace(ordering, rules) : null);
  const descends = ordering.direction === "DESC";
  const given = typeof key === "string" ? key : asSortKey(key);
  if (!descends && nulls === null) return given as Key | Expression;
  const directed = typeof given === "string" ? (descends ? desc : asc)(given) : descends ? given.desc() : given;
  return nulls === null ? directed : nulls === "FIRST" ? directed.nullsFirst() : directed.nullsLast();
}
