let isAllowed = true;

/** Null where a content policy forbids making code from text. Users' text goes into `body` only as JSON strings. */
export function generateFunction<F>(parameters: readonly string[], body: string): F | null {
  if (!isAllowed) return null;
  try {
    // oxlint-disable-next-line typescript/no-implied-eval -- callers write every key as a JSON string
    return new Function(...parameters, body) as F;
  } catch {
    isAllowed = false;
    return null;
  }
}
