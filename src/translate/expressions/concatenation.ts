import type { Expression } from "../../sql/builders/expressions/expression.js";
import { asText } from "./conversions.js";
import type { Site } from "./rules.js";
import { call, isNull, plain } from "./values.js";

/** The parts as one text, which is NULL where any of them is. */
export function joined(parts: readonly Expression[], site: Site): Expression {
  return parts.map((part) => asText(part, site)).reduce((text, part) => text.concat(isNull(part) ? part : plain(part)));
}

/** The parts as one text, in which a NULL counts as empty. */
export function joinedSkippingNulls(parts: readonly Expression[], site: Site): Expression {
  if (!parts.some((part) => site.context.mayBeNull(part))) return joined(parts, site);
  return call("concat_ws", "", ...parts.map((part) => asText(part, site)));
}
