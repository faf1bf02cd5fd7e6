import type { Expression } from "../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { sql } from "../builders.js";
import type { Site } from "./rules.js";
import { plain } from "./values.js";

export function noteUntranslated({ at, context }: Site, feature: string, reason = ""): void {
  const message = `Aludel does not translate ${feature}, so it stays as ${context.reading.dialect().title} has it.`;
  context.note(at, "differs", feature, reason ? `${message} ${reason}` : message);
}

/** The text at the site as a `sql` fragment, in which these parts, given in their order, are translated. */
export function asWritten(
  { at, context }: Site,
  parts: readonly (readonly [Syntax.Span, Expression])[] = [],
): Expression {
  const strings: string[] = [];
  let start = at.start;
  for (const [span] of parts) {
    strings.push(context.textOf({ start, end: span.start }));
    start = span.end;
  }
  strings.push(context.textOf({ start, end: at.end }));
  return sql(Object.assign(strings, { raw: [...strings] }), ...parts.map(([, value]) => plain(value)));
}
