import { counted, quoted } from "../errors.js";

/** Of the statements about rights a dump may have hundreds, and none of them matters here. */
const MOST_LISTED = { usual: 50, aboutUsers: 8 };

/** The statements that an import does not run, by the reason for that. */
export class LeftOut {
  private readonly byReason = new Map<string, string[]>();

  /** The reason follows "it". */
  add(reason: string, what: string, line: number): void {
    if (!this.byReason.has(reason)) this.byReason.set(reason, []);
    this.byReason.get(reason)!.push(`${quoted(what)} (line ${line})`);
  }

  get warnings(): string[] {
    return Array.from(this.byReason, ([reason, statements]) => {
      const most = reason.includes("users") ? MOST_LISTED.aboutUsers : MOST_LISTED.usual;
      const more = statements.length > most ? `, and ${statements.length - most} more` : "";
      const subject = statements.length === 1 ? "it" : "each";
      const list = statements.slice(0, most).join(", ");
      return `Left out ${counted(statements.length, "statement")}, as ${subject} ${reason}: ${list}${more}.`;
    });
  }
}
