import type { Expression } from "../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../syntax/tree/index.js";
import type { Site as AnySite } from "../expressions/rules.js";

export type Site<At extends Syntax.Span = Syntax.Span> = AnySite & { readonly at: At };

/** A rule gives null for a use that it cannot carry over, which then stays as it was written, with a note. */
export type CallRule = (args: readonly Syntax.Expression[], site: Site<Syntax.Call>) => Expression | null;

/** What dates and times mean in one database's SQL. */
export interface DateReading {
  /** The functions that are always about dates, by name. */
  readonly functions: ReadonlyMap<string, CallRule>;
  /** The functions that are about dates where their first argument is one, as `trunc` is. */
  readonly overloads: ReadonlyMap<string, (first: Expression, site: Site<Syntax.Call>) => Expression | null>;
  /** EXTRACT, with the field in lower case. */
  readonly extract: (field: string, value: Expression, site: Site) => Expression | null;
  /** `+` or `-` with a date and no interval. Null leaves both sides to be read as numbers. */
  readonly arithmetic: (operator: "+" | "-", left: Expression, right: Expression, site: Site) => Expression | null;
  /** A date or a timestamp plus an interval, where that has a rule of its own. */
  readonly addInterval: (
    date: Expression,
    span: Expression,
    sign: 1 | -1,
    site: Site<Syntax.Binary>,
  ) => Expression | null;
  /** A cast that has a rule of its own. */
  readonly cast: (operand: Expression, site: Site<Syntax.Cast>) => Expression | null;
  /** The number that a date, a time or a timestamp counts as. */
  readonly asNumber: (date: Expression) => Expression | null;
  /** The date that a number counts as. */
  readonly fromNumber: (number: Expression) => Expression | null;
  /** Dates are text, and are compared as text. */
  readonly areText: boolean;
  /** In a literal that is compared with a date, a time of day counts. Elsewhere it is dropped. */
  readonly keepsTimeBesideDate: boolean;
  /** How a literal with the year last, or with two digits for it, is read. */
  readonly literalOrder: "month first" | "day first" | "year first";
  /** The earliest year that two digits stand for. */
  readonly firstShortYear: number;
  /** What an amount with a fraction means in `INTERVAL n DAY`. Seconds always keep theirs. */
  readonly intervalFractions: "kept" | "rounded" | "dropped";
  /** How a timestamp becomes text: as ISO with what fraction it has, with the digits of its type, or in another form. */
  readonly textForm: "iso" | "declared digits" | "own";
  /** The variables about dates, with the values that the other rules assume. */
  readonly settings: ReadonlyMap<string, number>;
}
