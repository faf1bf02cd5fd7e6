import type { Comment, Span } from "../syntax/tree/index.js";
import { commented } from "./builders.js";

/** Hands each comment out once, to the innermost clause or statement that asks for its part of the text. */
export class Comments {
  private readonly taken = new Set<Comment>();

  constructor(
    private readonly text: string,
    private readonly all: readonly Comment[],
  ) {}

  /** The comments between two offsets, and one that ends the line of the second. */
  take(start: number, end: number): string[] {
    const found: string[] = [];
    for (let index = this.firstFrom(start); index < this.all.length; index += 1) {
      const comment = this.all[index]!;
      if (comment.start >= end && !this.endsLineAt(comment, end)) break;
      if (!this.taken.has(comment)) found.push(comment.text);
      this.taken.add(comment);
    }
    return found;
  }

  /** Keeps those comments beside the call that built `value`. */
  attach<T extends object>(value: T, start: number, end: number): T {
    return this.all.length === 0 ? value : commented(value, this.take(start, end));
  }

  /** Keeps beside each item of a list the comments in it, after it on its line, and on the lines above it. */
  attachEach<T extends object>(values: T[], spans: readonly (Span | null)[]): T[] {
    if (this.all.length === 0 || values.length < 2) return values;
    return values.map((value, index) => {
      const span = spans[index];
      return span ? this.attach(value, spans[index - 1]?.end ?? span.start, span.end) : value;
    });
  }

  private endsLineAt({ trailing, start }: Comment, offset: number): boolean {
    return trailing && start - offset < 200 && /^[ \t,;]*$/.test(this.text.slice(offset, start));
  }

  private firstFrom(offset: number): number {
    let [low, high] = [0, this.all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.all[middle]!.start < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
