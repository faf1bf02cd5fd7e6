// What is learnt of a column by looking at every one of its cells.
import type { DateOrder, DecimalMark } from "../types.js";
import { type Cell, meansNoValue, readBoolean, readBytes, readJson, SMALL_INTEGER } from "./cells.js";
import { readDate, readTime } from "./dates.js";
import { fitsDouble, integerOf, readNumber } from "./numbers.js";

/** A cell to name in a message. `place` is its line or its item. */
export interface Example {
  readonly text: string;
  readonly place: number;
}

// After this many, a column is plainly not of a kind, and is no longer tried as one.
const MOST_MISFITS = 4;

const ADDRESS = /^(?:\d{3}(?: \d{3}){2,}|\d{1,3}(?:\.[12]\d\d){3})$/;

/** Counts the cells that are of one kind. */
export class Tally {
  fits = 0;
  misfits = 0;
  firstMisfit: Example | null = null;
  private readonly test: (text: string, place: number) => boolean;

  constructor(test: (text: string, place: number) => boolean) {
    this.test = test;
  }

  get isAll(): boolean {
    return this.misfits === 0;
  }

  /** Whether a few stray cells are all that keeps the column from being of this kind. */
  get isMost(): boolean {
    return this.misfits > 0 && this.misfits < MOST_MISFITS && this.fits >= 2 * this.misfits;
  }

  add(text: string, place: number): void {
    if (this.misfits >= MOST_MISFITS) return;
    if (this.test(text, place)) this.fits++;
    else if (this.misfits++ === 0) this.firstMisfit = { text, place };
  }
}

/** Each example is the first of its kind. */
export class NumberFacts {
  readonly tally: Tally = new Tally((text, place) => this.note(text, place));
  first: Example | null = null;
  least = Infinity;
  greatest = -Infinity;
  wholeDigits = 1;
  scale = 0;
  /** Whether a value has zeros that a double would drop, as 12.50 has. */
  keepsZeros = false;
  hasExponent = false;
  /** A value with a point or a comma, whose meaning depends on the decimal mark. */
  marked: Example | null = null;
  code: Example | null = null;
  unit: Example | null = null;
  beyond32Bits: Example | null = null;
  beyond64Bits: Example | null = null;
  fractional: Example | null = null;
  beyondDouble: Example | null = null;
  /** A value such as 3.10 in a column that also has 3.1, as versions do. */
  twin: Example | null = null;
  /** Set while every value has the shape of a phone number or an IP address. */
  address: Example | null = null;
  private readonly spellings = new Map<number, string>();
  private readonly mark: DecimalMark;

  constructor(mark: DecimalMark) {
    this.mark = mark;
  }

  private note(text: string, place: number): boolean {
    if (this.tally.fits === 0) this.first = this.address = { text, place };
    if (this.address !== null && !ADDRESS.test(text)) this.address = null;
    if (SMALL_INTEGER.test(text)) {
      this.wholeDigits = Math.max(this.wholeDigits, text.length - (text.startsWith("-") ? 1 : 0));
      this.noteRange(Number(text));
      return true;
    }
    const number = readNumber(text, this.mark);
    if (number === null) return false;
    const { whole, fraction } = number;
    const example = { text, place };
    this.noteRange(Number(number.plain));
    this.wholeDigits = Math.max(this.wholeDigits, whole.length);
    this.scale = Math.max(this.scale, fraction.length);
    this.keepsZeros ||= fraction.length > 1 && fraction.endsWith("0");
    this.hasExponent ||= number.hasExponent;
    if (this.marked === null && /[.,]/.test(text)) this.marked = example;
    if (number.isCode) this.code ??= example;
    if (number.hasUnit) this.unit ??= example;
    if (!fitsDouble(number)) this.beyondDouble ??= example;
    if (fraction !== "" && whole.length + fraction.length <= 4) this.noteSpelling(number.plain, example);
    if (this.fractional !== null) return true;
    const integer = integerOf(number);
    if (integer === null) this.fractional = example;
    else if (BigInt.asIntN(32, integer) !== integer) {
      this.beyond32Bits ??= example;
      if (BigInt.asIntN(64, integer) !== integer) this.beyond64Bits ??= example;
    }
    return true;
  }

  private noteRange(value: number): void {
    if (value < this.least) this.least = value;
    if (value > this.greatest) this.greatest = value;
  }

  private noteSpelling(plain: string, example: Example): void {
    const value = Number(plain);
    if (Number.isInteger(value)) return;
    const earlier = this.spellings.get(value);
    if (earlier === undefined) this.spellings.set(value, plain);
    else if (earlier !== plain) this.twin ??= example;
  }
}

export class DateFacts {
  readonly tally = new Tally((text, place) => this.note(text, place));
  /** A value such as 03/04/2024, whose meaning depends on the order. */
  ordered: Example | null = null;
  shortYear: Example | null = null;
  /** A value with a time other than midnight. */
  timed: Example | null = null;
  zoned: Example | null = null;
  /** A value in a zone other than UTC. */
  shifted: Example | null = null;
  finerThanMilliseconds: Example | null = null;
  private readonly order: DateOrder;

  constructor(order: DateOrder) {
    this.order = order;
  }

  private note(text: string, place: number): boolean {
    const date = readDate(text, this.order);
    if (date === null) return false;
    const { day, time, zone } = date;
    const example = { text, place };
    const readsAlike = day.slice(5, 7) === day.slice(8);
    if (date.needsOrder && !readsAlike) this.ordered ??= example;
    if (date.hasShortYear) this.shortYear ??= example;
    if (time === null) return true;
    if (time !== "00:00:00") this.timed ??= example;
    if (time.length > "00:00:00.000".length) this.finerThanMilliseconds ??= example;
    if (zone !== null) this.zoned ??= example;
    if (zone !== null && /[1-9]/.test(zone)) this.shifted ??= example;
    return true;
  }
}

export class ColumnProfile {
  readonly numbers = { point: new NumberFacts("point"), comma: new NumberFacts("comma") };
  readonly dates = { "day-first": new DateFacts("day-first"), "month-first": new DateFacts("month-first") };
  readonly times = new Tally((text) => readTime(text) !== null);
  readonly booleans = new Tally((text) => readBoolean(text) !== undefined);
  readonly trueOrFalse = new Tally((text) => /^(?:true|false)$/i.test(text));
  readonly json = new Tally((text) => readJson(text) !== undefined);
  readonly bytes = new Tally((text) => readBytes(text) !== undefined);
  /** How many cells of each kind have a value. Only JSON has any but strings. */
  readonly kinds = { string: 0, number: 0, boolean: 0, nested: 0 };
  /** The first cell that spells out that it has no value. */
  noValue: Example | null = null;
  /** The first nested value that holds a number too long for a double. */
  rounds: Example | null = null;

  get valueCount(): number {
    const { string, number, boolean, nested } = this.kinds;
    return string + number + boolean + nested;
  }

  add(cell: Cell, place: number): void {
    if (cell === null) return;
    const isString = typeof cell === "string";
    const text = isString ? cell.trim() : cell.text;
    if (isString && meansNoValue(text)) {
      this.noValue ??= { text, place };
      return;
    }
    if (isString) this.kinds.string++;
    else this.kinds[cell.kind]++;
    if (!isString && cell.rounds) this.rounds ??= { text, place };
    this.numbers.point.tally.add(text, place);
    this.numbers.comma.tally.add(isString ? text : text.replace(".", ","), place);
    this.dates["day-first"].tally.add(text, place);
    this.dates["month-first"].tally.add(text, place);
    this.times.add(text, place);
    this.booleans.add(text, place);
    this.trueOrFalse.add(text, place);
    this.bytes.add(text, place);
    // Every number is JSON, and parsing each would be slow.
    if (isString && !SMALL_INTEGER.test(text) && !this.numbers.point.tally.isAll) this.json.add(text, place);
  }
}
