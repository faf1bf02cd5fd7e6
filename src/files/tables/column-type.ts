// A column's type and reading, from its profile and the user's choices, with the reasons.
import { quoted } from "../errors.js";
import type { Choices, ColumnChoices, ColumnType, DateOrder, DecimalMark, Question } from "../types.js";
import type { Reading } from "../values/cells.js";
import { dateOfDayNumber, readDate } from "../values/dates.js";
import { canBeDayNumbers, looksLikeDayNumbers } from "../values/day-numbers.js";
import { EXACT_DIGITS, readNumber } from "../values/numbers.js";
import type { ColumnProfile, DateFacts, Example, NumberFacts, Tally } from "../values/profile.js";
import type { RowSource } from "./rows.js";

export interface Remarks {
  readonly questions: Question[];
  readonly warnings: string[];
  readonly problems: string[];
}

/** The habits that a file shows in the columns that can be read one way only. */
export interface Habits {
  readonly decimalMark: DecimalMark | null;
  readonly dateOrder: DateOrder | null;
}

export interface ColumnContext {
  readonly index: number;
  readonly name: string;
  readonly profile: ColumnProfile;
  readonly source: RowSource;
  readonly habits: Habits;
  readonly choices: Choices;
  readonly remarks: Remarks;
}

const MARKS = ["point", "comma"] as const;
const ORDERS = ["day-first", "month-first"] as const;

function only<T>(items: readonly T[]): T | null {
  return new Set(items).size === 1 ? items[0]! : null;
}

const marksOf = ({ numbers }: ColumnProfile): DecimalMark[] => MARKS.filter((mark) => numbers[mark].tally.isAll);
const ordersOf = ({ dates }: ColumnProfile): DateOrder[] => ORDERS.filter((order) => dates[order].tally.isAll);

export function habitsOf(profiles: readonly ColumnProfile[]): Habits {
  return {
    decimalMark: only(profiles.flatMap((profile) => only(marksOf(profile)) ?? [])),
    dateOrder: only(profiles.flatMap((profile) => only(ordersOf(profile)) ?? [])),
  };
}

function numberType(facts: NumberFacts): ColumnType {
  if (facts.scale === 0 && !facts.hasExponent) {
    if (facts.beyond64Bits) return "text";
    return facts.beyond32Bits ? "bigInteger" : "integer";
  }
  const isExact = !facts.hasExponent && facts.wholeDigits + facts.scale <= EXACT_DIGITS;
  if (facts.keepsZeros && isExact) return "numeric";
  return facts.beyondDouble ? "text" : "double";
}

const dateType = (facts: DateFacts): ColumnType => (facts.timed || facts.zoned ? "dateTime" : "date");

class ColumnJudge {
  private readonly context: ColumnContext;
  private readonly profile: ColumnProfile;
  private readonly given: ColumnChoices;
  private decimalMark: DecimalMark = "point";
  private dateOrder: DateOrder = "day-first";

  constructor(context: ColumnContext) {
    this.context = context;
    this.profile = context.profile;
    this.given = context.choices.columns?.[context.index] ?? {};
  }

  reading(): Reading {
    const detected = this.detect();
    const type = this.given.type ?? detected;
    const facts = this.profile.numbers[this.decimalMark];
    const dayNumbers = (type === "date" || type === "dateTime") && canBeDayNumbers(facts);
    let misfit = type === detected ? null : this.misfit(type);
    if (dayNumbers) misfit = type === "date" ? facts.fractional : null;
    const { problems, warnings } = this.context.remarks;
    if (misfit) problems.push(`${this.holds(misfit)}, which cannot be stored as ${type}.`);
    const { noValue } = this.profile;
    if (type !== "text" && type !== "json" && noValue?.text)
      warnings.push(`${this.holds(noValue)}, which becomes NULL.`);
    const { shifted } = this.profile.dates[this.dateOrder];
    if (type === "dateTime" && shifted) warnings.push(`${this.holds(shifted)}. Such times are stored as UTC.`);
    return { type, decimalMark: this.decimalMark, dateOrder: this.dateOrder, dayNumbers };
  }

  private detect(): ColumnType {
    const { profile } = this;
    const { kinds, valueCount } = profile;
    const declared = this.context.source.declaredTypes?.[this.context.index];
    if (declared && this.keepsEveryValue(declared)) return declared;
    if (valueCount === 0) return "text";
    if (kinds.nested > 0) {
      return profile.rounds ? this.keepText(profile.rounds, "with a number that JavaScript would round") : "json";
    }
    // JSON's "12" is a string on purpose.
    const onlyStrings = this.context.source.isTyped && kinds.string === valueCount;
    if (marksOf(profile).length > 0) return onlyStrings && !this.given.type ? "text" : this.detectNumber();
    if (ordersOf(profile).length > 0) return this.detectDate();
    if (profile.trueOrFalse.isAll) return onlyStrings ? "text" : "boolean";
    if (profile.times.isAll) return "time";
    const nearly = (tallies: Tally[]): Example | null => tallies.find((tally) => tally.isMost)?.firstMisfit ?? null;
    const notNumber = onlyStrings ? null : nearly(MARKS.map((mark) => profile.numbers[mark].tally));
    const notDate = nearly(ORDERS.map((order) => profile.dates[order].tally));
    if (notNumber) return this.keepText(notNumber, "which is not a number like the others");
    return notDate ? this.keepText(notDate, "which is not a date like the others") : "text";
  }

  private keepsEveryValue(type: ColumnType): boolean {
    const { rounds, numbers, dates } = this.profile;
    if (type === "json") return rounds === null;
    if (type === "numeric" && numbers.point.beyondDouble) return false;
    if (type === "dateTime" && dates[this.dateOrder].finerThanMilliseconds) return false;
    return this.misfit(type) === null;
  }

  private detectNumber(): ColumnType {
    const { source, habits, choices } = this.context;
    const { numbers } = this.profile;
    const marks = marksOf(this.profile);
    const { marked } = numbers.point;
    const isOpen = marks.length === 2 && marked !== null && this.profile.kinds.string > 0;
    const given = this.given.decimalMark ?? choices.decimalMark;
    // A point is the decimal mark unless something speaks against it.
    const isPlain = isOpen && marked.text.includes(".") && source.delimiter !== ";" && habits.decimalMark !== "comma";
    const evident = isPlain ? "point" : habits.decimalMark;
    const mark = isOpen ? (given ?? evident) : marks[0]!;
    this.decimalMark = mark ?? "point";
    if (isOpen && !isPlain) {
      const readings = MARKS.map((each): [string, ColumnChoices] => [
        readNumber(marked.text, each)!.plain,
        { decimalMark: each, type: numberType(numbers[each]) },
      ]);
      this.askWhich("decimalMark", marked, readings, mark && MARKS.indexOf(mark), given !== undefined);
    }
    if (mark === null) return "text";
    const facts = numbers[mark];
    const type = numberType(facts);
    if (facts.code) return this.keepText(facts.code, "which would change as a number");
    if (type === "text")
      return this.keepText((facts.beyond64Bits ?? facts.beyondDouble)!, "whose digits no number holds");
    if (facts.address) return this.offer(facts.address, "which may be a phone number or an address", type);
    if (facts.unit) return this.offer(facts.unit, "and a number would lose the sign of its unit", type);
    if (looksLikeDayNumbers(this.context.name, facts)) this.askAboutDays(facts, type);
    return facts.twin ? this.offer(facts.twin, "and the same value with other zeros, as versions have", type) : type;
  }

  private askAboutDays(facts: NumberFacts, asNumber: ColumnType): void {
    const { index, remarks } = this.context;
    const asDate = facts.fractional ? "dateTime" : "date";
    const { day } = dateOfDayNumber(Number(readNumber(facts.first!.text, this.decimalMark)!.plain))!;
    const isTaken = this.given.type === "date" || this.given.type === "dateTime";
    const doubt = `${this.holds(facts.first!)}, which may be a spreadsheet's number for ${day}.`;
    remarks.questions.push({
      topic: "type",
      message: `${doubt} ${isTaken ? "It is read as that day." : "It stays a number."}`,
      options: [
        { label: `Store as ${asDate}`, choices: { columns: { [index]: { type: asDate } } } },
        { label: "Keep the numbers", choices: { columns: { [index]: { type: asNumber } } } },
      ],
      chosen: isTaken ? 0 : 1,
      answered: this.given.type !== undefined,
    });
  }

  private detectDate(): ColumnType {
    const { habits, choices } = this.context;
    const { dates } = this.profile;
    const orders = ordersOf(this.profile);
    const { ordered, shortYear } = dates[orders[0]!];
    const isOpen = orders.length === 2 && ordered !== null;
    const given = this.given.dateOrder ?? choices.dateOrder;
    // No country writes the month first with points.
    const evident = shortYear ? null : (habits.dateOrder ?? (/^\d+\./.test(ordered?.text ?? "") ? "day-first" : null));
    const order = isOpen ? (given ?? evident) : orders[0]!;
    this.dateOrder = order ?? "day-first";
    if (isOpen) {
      const readings = ORDERS.map((each): [string, ColumnChoices] => [
        `${readDate(ordered.text, each)!.day} (${each.replace("-", " ")})`,
        { dateOrder: each, type: dateType(dates[each]) },
      ]);
      this.askWhich("dateOrder", ordered, readings, order && ORDERS.indexOf(order), given !== undefined);
    }
    if (order === null) return "text";
    const facts = dates[order];
    const type = dateType(facts);
    if (facts.finerThanMilliseconds) return this.offer(facts.finerThanMilliseconds, "finer than a millisecond", type);
    if (!shortYear || given !== undefined) return type;
    return this.offer(shortYear, `which may be ${readDate(shortYear.text, order)!.day} but lacks its century`, type);
  }

  /** The first cell that the type the user chose cannot take. */
  private misfit(type: ColumnType): Example | null {
    const { numbers, dates, times, booleans, json, bytes } = this.profile;
    const number = numbers[this.decimalMark];
    const date = dates[this.dateOrder];
    const notWhole = number.tally.firstMisfit ?? number.fractional;
    return {
      text: null,
      integer: notWhole ?? number.beyond32Bits,
      bigInteger: notWhole ?? number.beyond64Bits,
      double: number.tally.firstMisfit,
      numeric: number.tally.firstMisfit,
      boolean: booleans.firstMisfit,
      date: date.tally.firstMisfit ?? date.timed,
      dateTime: date.tally.firstMisfit,
      time: times.firstMisfit,
      binary: bytes.firstMisfit,
      json: this.context.source.isTyped ? null : json.firstMisfit,
    }[type];
  }

  private holds({ text, place }: Example): string {
    return `Column ${quoted(this.context.name)} holds ${quoted(text)} (${this.context.source.placeName} ${place})`;
  }

  private keepText(example: Example, reason: string): "text" {
    if (!this.given.type) this.context.remarks.warnings.push(`${this.holds(example)}, ${reason}, so it stays text.`);
    return "text";
  }

  /** Keeps the text, and offers a type that would lose something. */
  private offer(example: Example, reason: string, type: ColumnType): "text" {
    const isTaken = (this.given.type ?? "text") !== "text";
    const message = `${this.holds(example)}, ${reason}.${isTaken ? "" : " It stays text."}`;
    this.ask("type", message, [[`Store as ${type}`, { type }]], isTaken ? 0 : null, false);
    return "text";
  }

  private askWhich(
    topic: "decimalMark" | "dateOrder",
    example: Example,
    readings: [string, ColumnChoices][],
    settled: number | null,
    answered: boolean,
  ): void {
    const { type } = this.given;
    const chosen = type === "text" ? null : settled;
    const doubt = `${this.holds(example)}, which may be ${readings.map(([label]) => label).join(" or ")}.`;
    if (settled === null && type && type !== "text") this.context.remarks.problems.push(`${doubt} Choose one.`);
    const outcome = chosen === null ? "It stays text." : `It is read as ${readings[chosen]![0]}.`;
    this.ask(topic, `${doubt} ${outcome}`, readings, chosen, answered);
  }

  /** The last option is always to keep the text, which a `chosen` of null stands for. */
  private ask(
    topic: Question["topic"],
    message: string,
    answers: [string, ColumnChoices][],
    chosen: number | null,
    answered: boolean,
  ): void {
    const all: [string, ColumnChoices][] = [...answers, ["Keep the text", { type: "text" }]];
    this.context.remarks.questions.push({
      topic,
      message,
      options: all.map(([label, column]) => ({ label, choices: { columns: { [this.context.index]: column } } })),
      chosen: chosen ?? answers.length,
      answered: answered || this.given.type !== undefined,
    });
  }
}

export function readingOf(context: ColumnContext): Reading {
  return new ColumnJudge(context).reading();
}
