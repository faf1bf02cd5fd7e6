import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { TextClause } from "../../sql/builders/expressions/text.js";
import { tokenize } from "../../syntax/lexer.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { bindParam, sql } from "../builders.js";
import type { Translation } from "../translation.js";

/** A named placeholder keeps its name, and the others are p1, p2 and so on. */
export function parameterFor({ name, position }: Pick<Syntax.Placeholder, "name" | "position">): Expression {
  return bindParam(name ?? `p${position}`);
}

/** A part of the text as a `sql` fragment, in which the placeholders are still parameters. */
export function verbatim(at: Syntax.Span, translation: Translation): TextClause {
  const text = translation.textOf(at).replaceAll("\0", "\uFFFD");
  const parts: string[] = [];
  const parameters: Expression[] = [];
  let end = 0;
  for (const token of tokenize(text, translation.reading.grammar.lexicalRules)) {
    if (token.kind !== "placeholder") continue;
    const word = token.text.slice(1);
    const position = word === "" ? translation.positionOf(at.start + token.start) : Number(word);
    parts.push(text.slice(end, token.start));
    parameters.push(parameterFor({ name: Number.isNaN(position) ? word : null, position }));
    end = token.end;
  }
  parts.push(text.slice(end));
  return sql(Object.assign(parts, { raw: [...parts] }), ...parameters);
}
