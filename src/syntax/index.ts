export { type CopyRows, findCopyRows, readCopyRows } from "./copy-rows.js";
export { SqlSyntaxError } from "./errors.js";
export { afterComments, firstWord, maskQuoted, replaceQuoted } from "./fragments.js";
export { isCode, Lexer, type Token, tokenize, unquoted } from "./lexer.js";
export type { LexicalRules } from "./lexical-rules.js";
export { positionsIn } from "./positions.js";
