// What the page uses of the translator. It is apart from internal.ts, so that only SQL makes the page load the parser.
export { guessDialect } from "./databases/guess-dialect.js";
export { READINGS } from "./databases/readings.js";
export { SqlSyntaxError } from "./syntax/errors.js";
export { positionsIn } from "./syntax/positions.js";
export { translateScript } from "./translate/from-sql.js";
