/** A script with further statements at its end. */
export function withSqlAdded(script: string, added: string): string {
  const own = script.trimEnd();
  // On a line of its own, as the last line may be a comment.
  return own === "" ? added : `${own}${own.endsWith(";") ? "" : "\n;"}\n\n${added}`;
}
