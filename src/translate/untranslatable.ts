import { AludelError } from "../sql/errors.js";
import type { Span } from "../syntax/tree/index.js";

/** Thrown by a rule to leave the whole statement as it was written. The message becomes a note at this place. */
export class Untranslatable extends AludelError {
  override name = "Untranslatable";

  constructor(
    readonly at: Span,
    readonly feature: string,
    reason: string,
  ) {
    super(reason);
  }
}
