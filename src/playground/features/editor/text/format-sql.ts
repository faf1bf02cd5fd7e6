import { format, type SqlLanguage } from "sql-formatter";
import { tokenize } from "../../../common/sql/tokens.js";
import { FORMATTER_LANGUAGES, type DialectName } from "../../../protocol/databases.js";

/** Changes only the white space between words. Throws where it cannot be sure of that. */
export function formatSql(script: string, dialect: DialectName): string {
  const tidy = format(script, { language: FORMATTER_LANGUAGES[dialect] as SqlLanguage, expressionWidth: 60 });
  if (wordsOf(tidy, dialect) !== wordsOf(script, dialect)) throw new Error("Formatting might change what it means.");
  return tidy && `${tidy}\n`;
}

function wordsOf(script: string, dialect: DialectName): string {
  const words = tokenize(script, dialect).map(({ kind, text, gap }, index, tokens) => {
    if (kind === "comment") return text.replace(/\s+/g, "");
    // PostgreSQL joins two strings that a line break divides.
    return kind === "string" && tokens[index - 1]?.kind === "string" ? `${gap}${text}` : text;
  });
  return JSON.stringify(words);
}
