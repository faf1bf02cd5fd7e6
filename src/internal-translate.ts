// What the page and files/ use of the translator. It is apart from internal.ts, so that only SQL makes the page load the parser.
export { guessDialect } from "./databases/guess-dialect.js";
export { READINGS } from "./databases/readings.js";
export { SqlSyntaxError } from "./syntax/errors.js";
export { positionsIn } from "./syntax/positions.js";
export { translateScript } from "./translate/from-sql.js";
export { translatorOf } from "./translate/definitions/translator.js";
export { type Dump, DumpError, type RowBlock } from "./translate/dumps/dump.js";
export { readDump } from "./translate/dumps/read.js";
export { type Cell, rowsOf } from "./translate/dumps/rows.js";
export { findNamed, settleTables, settleViews } from "./translate/dumps/settle.js";
export { CellReader, Computed, type Encoding, Misfit, ZERO_DATE } from "./translate/dumps/values.js";
export { translateValue, translateWrite } from "./translate/dumps/writes.js";
