// The formats of dateFormat() and dateParse().
import { ArgumentError } from "../../errors.js";
import { describe } from "../../values.js";

const YEAR_FIELDS = ["YYYY", "YY", "GGGG"] as const;
const MONTH_FIELDS = ["MM", "M", "MMM", "MMMM"] as const;
const CALENDAR_FIELDS = [...YEAR_FIELDS, ...MONTH_FIELDS, "DD", "D", "DDDD", "ddd", "dddd", "Q", "WW"] as const;
const CLOCK_FIELDS = ["HH", "H", "hh", "h", "A", "mm", "m", "ss", "s", "SSS", "SSSSSS"] as const;
const FIELDS = [...CALENDAR_FIELDS, ...CLOCK_FIELDS];

export type FormatField = (typeof FIELDS)[number];
export type FormatPart = { readonly field: FormatField } | { readonly text: string };

export const MONTH_NAMES: readonly string[] = /* @__PURE__ */ (
  "January February March April May June July August September October November December" as string
).split(" ");
export const DAY_NAMES: readonly string[] = /* @__PURE__ */ (
  "Sunday Monday Tuesday Wednesday Thursday Friday Saturday" as string
).split(" ");

export const isClockField = (field: FormatField): boolean => CLOCK_FIELDS.some((each) => each === field);
export const isWordField = (field: FormatField): boolean => field === "A" || /^(MMM|ddd)/.test(field);
export const fieldsIn = (parts: readonly FormatPart[]): FormatField[] =>
  parts.flatMap((part) => ("field" in part ? part.field : []));

/** Words in brackets, a run of one letter, or punctuation. */
const PART = /\[([^\]]*)\]|([a-zA-Z])\2*|[^a-zA-Z[]+|\[/g;

export function parseFormat(format: string, method = "dateFormat"): FormatPart[] {
  const parts = Array.from(format.matchAll(PART), ([whole, words, letter]): FormatPart => {
    if (whole === "[") throw new ArgumentError(`${method}()'s format has a [ without its ].`);
    if (letter === undefined) return { text: words ?? whole };
    const field = FIELDS.find((each) => each === whole);
    if (field) return { field };
    throw new ArgumentError(
      `${method}() has no field ${describe(whole)}. It has ${FIELDS.join(", ")}. Put other letters in [brackets].`,
    );
  });
  if (parts.some((part) => "field" in part)) return parts;
  throw new ArgumentError(`${method}()'s format needs one of ${FIELDS.join(", ")}, and ${describe(format)} has none.`);
}

export type Component = "year" | "month" | "day" | "hour" | "minute" | "second" | "half";

/** The fields that dateParse() reads, and what each gives. */
export const COMPONENTS: Readonly<Partial<Record<FormatField, Component>>> = {
  YYYY: "year",
  YY: "year",
  MM: "month",
  M: "month",
  MMM: "month",
  MMMM: "month",
  DD: "day",
  D: "day",
  HH: "hour",
  H: "hour",
  hh: "hour",
  h: "hour",
  A: "half",
  mm: "minute",
  m: "minute",
  ss: "second",
  s: "second",
};

/** Why dateParse() cannot read text in this format, or null where it can. */
export function obstacleToParsing(parts: readonly FormatPart[]): string | null {
  const fields = fieldsIn(parts);
  const unreadable = fields.find((field) => !COMPONENTS[field]);
  if (unreadable) return `cannot read the field ${unreadable}`;
  const components = new Set(fields.map((field) => COMPONENTS[field]));
  if (components.size < fields.length) return "has two fields for one part of the date";
  if (!components.has("year")) return "needs a year";
  const hasTwelveHours = fields.includes("hh") || fields.includes("h");
  return hasTwelveHours === components.has("half") ? null : "takes hh or h together with A";
}
