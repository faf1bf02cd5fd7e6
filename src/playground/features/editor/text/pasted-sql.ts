const STARTS_SQL =
  /^\s*(?:SELECT(?:\s+[^\s(.=]|\s*$)|WITH\s+[\w"`[]|INSERT\s+(?:\w+\s+)*INTO\b|UPDATE\s+[\w"`[]|DELETE\s+FROM\b|(?:CREATE|ALTER|DROP)\s+\w)/i;
const SQL_COMMENT = /^\s*(?:--|#|$)/;
const TYPESCRIPT = /^\s*(?:(?:import|export|const|let|await|function)\s|\/\/|console\.|[.}])|\w\.c\.\w|^\w+\(.*\)[.;]/;

/** Parts a TypeScript file into the SQL that was pasted around a line, and the rest. Null where none is there. */
export function separatePastedSql(source: string, line: number): { sql: string; rest: string } | null {
  const lines = source.split("\n");
  const isTypeScript = (text: string): boolean => !SQL_COMMENT.test(text) && TYPESCRIPT.test(text);
  const after = lines.findLastIndex((text, index) => index < line && isTypeScript(text));
  const next = lines.findIndex((text, index) => index >= line && isTypeScript(text));
  const end = next === -1 ? lines.length : next;
  let start = lines.findIndex((text, index) => index > after && index < end && STARTS_SQL.test(text));
  if (start === -1) return null;
  // A file without any TypeScript goes whole, whatever it starts with.
  if (after === -1 && next === -1) start = 0;
  while (start > after + 1 && SQL_COMMENT.test(lines[start - 1]!)) start--;

  const before = lines.slice(0, start);
  const isInTemplate = before.join("").split("`").length % 2 === 0;
  if (start >= line || isInTemplate) return null;
  return { sql: `${lines.slice(start, end).join("\n").trim()}\n`, rest: [...before, ...lines.slice(end)].join("\n") };
}
