// Colours for code that no editor holds. They are the editor's, so that nothing changes when it takes over.
import type { ReactNode } from "react";
import { tokenize } from "../../../common/sql/tokens.js";
import { BUILT_IN_DATABASE } from "../../../protocol/databases.js";
import { paint, typescriptLines } from "../../../ui/typescript-lines.js";

const BADGE = /^(\[(?:generated in|cached since|no key|dialect|caching disabled)[^\]]*\])(.*)$/;
const TRANSACTION = /^(BEGIN|COMMIT|ROLLBACK|SAVEPOINT|RELEASE)\b/;

export type Language = "ts" | "sql" | "output" | "text";

/** The highlighted content of each line. */
export function highlight(text: string, language: Language): ReactNode[] {
  const lines = text.split("\n");
  if (language === "ts") return typescriptLines(text);
  if (language === "sql") return lines.map(sqlLine);
  return language === "output" ? outputLines(lines) : lines;
}

function sqlLine(line: string): ReactNode {
  let end = 0;
  return tokenize(line, BUILT_IN_DATABASE).flatMap(({ kind, text, start }) => {
    const gap = line.slice(end, start);
    end = start + text.length;
    return [gap, paint(text, kind === "name" || kind === "symbol" ? null : kind, start)];
  });
}

/** Output mixes SQL, values and words. A line is told by how it starts, and an indented one goes with the last. */
function outputLines(lines: readonly string[]): ReactNode[] {
  let render: (line: string) => ReactNode = String;
  return lines.map((line) => {
    const [, badge, params = ""] = BADGE.exec(line) ?? [];
    if (badge) return [paint(badge, "comment", 0), typescriptLines(params)];
    if (TRANSACTION.test(line) || line.startsWith("--")) return paint(line, "comment", 0);
    if (/^[A-Z]\w*(Error|Found): /.test(line)) return paint(line, "error", 0);
    if (/^(\(?[A-Z]{2,}\b|\()/.test(line)) render = sqlLine;
    else if (/^([[{"]|[A-Z]\w* \{|(-?[\d.]+n?|true|false|null)$)/.test(line)) render = typescriptLines;
    else if (!/^[\s)\]}]/.test(line)) render = String;
    return render(line);
  });
}
