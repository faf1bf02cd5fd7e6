// SQLite refuses a transaction's first write if anyone has committed since its first read, even to other tables.
// Where the same reads still give the same rows, the transaction can start afresh and nobody can tell.

const MOST_READS = 1000;
const MOST_CELLS = 50_000;

function isSameCell(a: unknown, b: unknown): boolean {
  if (!(a instanceof Uint8Array && b instanceof Uint8Array)) return Object.is(a, b);
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

/** What a transaction has read before it wrote. */
export class ReadLog {
  /** Null once the transaction has read too much to keep. */
  private reads: { readonly read: () => unknown[][]; readonly cells: readonly unknown[] }[] | null = [];
  private size = 0;

  get canBeRepeated(): boolean {
    return this.reads !== null;
  }

  add(read: () => unknown[][], rows: readonly unknown[][]): void {
    this.size += rows.length * (rows[0]?.length ?? 0);
    if (this.size > MOST_CELLS || this.reads?.length === MOST_READS) this.reads = null;
    this.reads?.push({ read, cells: rows.flat() });
  }

  readsTheSame(): boolean {
    return this.reads!.every(({ read, cells }) => {
      const fresh = read().flat();
      return fresh.length === cells.length && fresh.every((cell, index) => isSameCell(cell, cells[index]));
    });
  }
}
