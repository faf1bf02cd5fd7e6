import type { State } from "./state.js";
import type { Key } from "./values.js";

// A larger page would waste more on keys that lie far apart.
const PAGE_BITS = 4;
const PAGE_SIZE = 1 << PAGE_BITS;

type Page = (State | undefined)[];

const BLANK_PAGE: Page = Array.from({ length: PAGE_SIZE }, () => undefined);

const isPaged = (key: Key): key is number => typeof key === "number" && (key | 0) === key;

/**
 * The objects of one class. Most keys count up, so neighbouring numbers share a page: a Map with an entry for each
 * misses the processor's cache on every row of a large load.
 */
export class StatesByKey {
  private readonly pages = new Map<number, Page>();
  private readonly others = new Map<Key, State>();

  get(key: Key): State | undefined {
    return isPaged(key) ? this.pages.get(key >> PAGE_BITS)?.[key & (PAGE_SIZE - 1)] : this.others.get(key);
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  set(key: Key, state: State): void {
    if (!isPaged(key)) return void this.others.set(key, state);
    let page = this.pages.get(key >> PAGE_BITS);
    if (!page) this.pages.set(key >> PAGE_BITS, (page = BLANK_PAGE.slice()));
    page[key & (PAGE_SIZE - 1)] = state;
  }

  delete(key: Key): void {
    if (!isPaged(key)) return void this.others.delete(key);
    const page = this.pages.get(key >> PAGE_BITS);
    if (!page) return;
    page[key & (PAGE_SIZE - 1)] = undefined;
    if (!page.some(Boolean)) this.pages.delete(key >> PAGE_BITS);
  }

  values(): State[] {
    const states = [...this.others.values()];
    for (const page of this.pages.values()) page.forEach((state) => state && states.push(state));
    return states;
  }
}
