import type { Span } from "../../syntax/tree/index.js";

/** What a pass learns too late to use. Sources are immutable, so the text is translated again with it. */
export class Findings {
  /** Whether anything was learnt since this was last cleared. */
  changed = false;
  private readonly columns = new Map<string, Map<string, string>>();
  private readonly renamed = new Set<number>();

  /** The columns that the text uses of a source which nothing declares. */
  columnsOf(source: string): string[] {
    return [...(this.columns.get(source)?.values() ?? [])];
  }

  addColumn(source: string, name: string): void {
    const known = this.columns.get(source) ?? new Map<string, string>();
    if (known.has(name.toLowerCase())) return;
    this.columns.set(source, known.set(name.toLowerCase(), name));
    this.changed = true;
  }

  /** Whether the source or CTE at this place needs another name, because its own would hide something. */
  isRenamed({ start }: Span): boolean {
    return this.renamed.has(start);
  }

  rename({ start }: Span): void {
    this.changed ||= !this.renamed.has(start);
    this.renamed.add(start);
  }
}
