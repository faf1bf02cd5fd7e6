// The syntax tree: plain data that says what was written, with one node for the many spellings of one thing.
// Keywords are in capitals, and what is absent is null or an empty list.
export type * from "./alterations.js";
export type * from "./definitions.js";
export type * from "./expressions.js";
export type * from "./names.js";
export type * from "./queries.js";
export type * from "./statements.js";
export type * from "./writes.js";
