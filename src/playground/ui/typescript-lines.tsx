import jsTokens, { type Token } from "js-tokens";
import type { ReactNode } from "react";

const KEYWORDS = new Set(
  `abstract as async await boolean break case catch class const continue declare default delete do else enum export
  extends false finally for from function if implements import in instanceof interface let new null number of override
  private protected readonly return satisfies static string super switch this throw true try type typeof undefined
  unknown using void while yield`.split(/\s+/),
);

/** The content of each line, in the colours of the editor. */
export function typescriptLines(text: string): ReactNode[][] {
  const lines: ReactNode[][] = [[]];
  let previous = "";
  for (const token of jsTokens(text)) {
    const kind = kindOf(token, previous);
    // A long chain of calls wraps between them.
    if (token.value === "." && previous === ")") lines.at(-1)?.push(<wbr key={lines.at(-1)?.length} />);
    for (const [index, part] of token.value.split("\n").entries()) {
      if (index > 0) lines.push([]);
      lines.at(-1)?.push(paint(part, kind, lines.at(-1)?.length));
    }
    previous = token.value;
  }
  return lines;
}

function kindOf({ type, value }: Token, previous: string): string | null {
  if (type.endsWith("Comment") || type === "Punctuator") return "comment";
  if (type.includes("Template") || type === "StringLiteral" || type === "RegularExpressionLiteral") return "string";
  if (type === "NumericLiteral") return "number";
  if (type !== "IdentifierName") return null;
  if (KEYWORDS.has(value) && previous !== ".") return "keyword";
  return /^[A-Z]/.test(value) ? "function" : null;
}

export function paint(text: string, kind: string | null, key: number | undefined): ReactNode {
  if (!kind) return text;
  return (
    <span key={key} className={`sql-${kind}`}>
      {text}
    </span>
  );
}
