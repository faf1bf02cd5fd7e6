/** Takes the row whose first cell is `cells[start]`. */
export type RowReader<T> = (cells: unknown[], start: number) => T;

/**
 * A result's cells. Rows may lie end to end in blocks, because an array for each is what the garbage collector spends
 * most of a large result on.
 */
export class Rows {
  private constructor(
    /** Each holds whole rows, and at least one. */
    public blocks: unknown[][],
    /** Null where each block is one row. */
    private packing: { readonly width: number; readonly count: number } | null,
  ) {}

  static of(tuples: unknown[][]): Rows {
    return new Rows(tuples, null);
  }

  static packed(blocks: unknown[][], width: number): Rows {
    const count = blocks.reduce((sum, cells) => sum + cells.length, 0) / width;
    return new Rows(blocks, count === blocks.length ? null : { width, count });
  }

  get length(): number {
    return this.packing?.count ?? this.blocks.length;
  }

  /** Cells that begin with the first row's, where there is one. */
  get first(): unknown[] | undefined {
    return this.blocks[0];
  }

  forEach(read: RowReader<void>): void {
    const { blocks, packing } = this;
    blocks.forEach((cells) => {
      if (packing === null) read(cells, 0);
      else for (let start = 0; start < cells.length; start += packing.width) read(cells, start);
    });
  }

  map<T>(read: RowReader<T>): T[] {
    if (this.packing === null) return this.blocks.map((cells) => read(cells, 0));
    const items: T[] = [];
    items.length = this.length;
    let next = 0;
    const { width } = this.packing;
    this.blocks.forEach((cells) => {
      for (let start = 0; start < cells.length; start += width) items[next++] = read(cells, start);
    });
    return items;
  }

  /** An array for each row. From then on they are the rows' own, so every call gives the same. */
  tuples(): unknown[][] {
    if (this.packing === null) return this.blocks;
    const { width } = this.packing;
    this.blocks = this.map((cells, start) => cells.slice(start, start + width));
    this.packing = null;
    return this.blocks;
  }
}
