// The text that is sent for a script's statement. Drivers send UTF-8 without NULs, and a dump's strings hold any bytes.
import type { Importing, ScriptStep } from "../../internal.js";
import { isCode, type Token, unquoted } from "../../syntax/index.js";
import { ImportError } from "../errors.js";
import { hexOf, type ScriptText } from "./script-text.js";
import { keywordOf, type LexedStatement } from "./split.js";

const MYSQL_ESCAPES: Readonly<Record<string, string>> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\u001a",
  "%": "\\%",
  _: "\\_",
};

/** The import decides these itself: how text is sent, when work is committed, and how long it may take. */
const RESERVED_SETTING =
  /^(?:@@)?(?:NAMES|CHARACTER|CHARSET|CHARACTER_SET_(?:CLIENT|RESULTS|CONNECTION)|COLLATION_CONNECTION|CLIENT_ENCODING|AUTOCOMMIT|COMPLETION_TYPE|TRANSACTION|TRANSACTION_TIMEOUT|CHARACTERISTICS)$/i;
const SCOPE = /^(?:(?:@@)?(?:SESSION|LOCAL)|\.)$/i;

function mysqlValue(token: Token, backslashEscapes: boolean): string {
  if (!backslashEscapes) return unquoted(token);
  const quote = token.text.at(-1)!;
  return token.text.slice(token.text.indexOf(quote) + 1, -1).replace(/\\[^]|''|""/g, (pair) => {
    if (pair[0] === "\\") return MYSQL_ESCAPES[pair[1]!] ?? pair[1]!;
    return pair[0] === quote ? quote : pair;
  });
}

/** The tokens to take out of a SET, which are all of them where it sets nothing else. */
function reservedAssignments(code: readonly Token[], importing: Importing): readonly Token[] {
  if (keywordOf(code[0]) !== "SET") return [];
  // Each starts with the SET or the comma before it.
  const assignments: Token[][] = [];
  let depth = 0;
  for (const token of code) {
    depth += Number(token.text === "(") - Number(token.text === ")");
    const starts = token === code[0] || (token.text === "," && depth === 0 && importing.setsSeveral);
    if (starts) assignments.push([]);
    assignments.at(-1)!.push(token);
  }
  const isReserved = ([, ...tokens]: Token[]): boolean =>
    RESERVED_SETTING.test(unquoted(tokens.find(({ text }) => !SCOPE.test(text)) ?? code[0]!));
  const firstKept = assignments.find((each) => !isReserved(each));
  if (!firstKept) return code;
  return [...assignments.filter(isReserved).flat(), firstKept[0]!].filter((token) => token !== code[0]);
}

type Rewritten = Pick<ScriptStep, "sql" | "hasBytes">;

/** The statement without the tokens `omitted`. Null where nothing of it is left to run. */
export function rewrite(
  statement: LexedStatement,
  script: ScriptText,
  importing: Importing,
  omitted: readonly Token[],
): Rewritten | null {
  const { tokens, rules, line } = statement;
  const code = tokens.filter(isCode);
  const dropped = new Set([...reservedAssignments(code, importing), ...omitted]);
  if (dropped.size === code.length) return null;
  // Text that is put together from its tokens takes many times the memory of a slice.
  if (dropped.size === 0 && !/[\0\r]/.test(statement.sql) && !script.bytes?.matter(statement.sql))
    return { sql: statement.sql, hasBytes: false };
  // A table's definition takes no hexadecimal for a comment or an ENUM.
  const holdsRows = /^(?:INSERT|REPLACE|UPDATE|DELETE|SET|CALL)$/.test(keywordOf(code[0]));
  let hasBytes = false;

  const textOf = (token: Token, before: Token | undefined): string => {
    const { kind, text } = token;
    if (dropped.has(token)) return "";
    const bytes = script.bytes?.matter(text) ? script.bytes : null;
    if (bytes && kind === "string" && !token.unclosed && (holdsRows || bytes.charset === "binary")) {
      hasBytes = true;
      const introducer = keywordOf(before).startsWith("_") ? "" : ` _${bytes.charset}`;
      return `${introducer} X'${hexOf(bytes.of(mysqlValue(token, rules.backslashEscapes)))}'`;
    }
    if (text.includes("\0")) {
      const hex = hexOf(new TextEncoder().encode(unquoted(token)));
      if (kind === "string" && importing.stringWithNul) return importing.stringWithNul(text, hex);
      throw new ImportError(
        `The statement on line ${line} holds a NUL character, which the database cannot take there.`,
      );
    }
    return bytes ? bytes.asText(text, line) : text;
  };

  const parts: string[] = [];
  let position = statement.start;
  tokens.forEach((token, at) => {
    const text = textOf(token, tokens[at - 1]);
    const gap = token.start > position ? script.text.slice(position, token.start) : "";
    // To most databases a carriage return alone does not end a comment.
    parts.push(gap.length > 1 ? gap.replace(/\r\n?/g, "\n") : gap, text);
    position = token.end;
  });
  return { sql: parts.join(""), hasBytes };
}
