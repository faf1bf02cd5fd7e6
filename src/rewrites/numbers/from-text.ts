// The regular expressions with which several databases read a number in text. They need no backslash.
const INTEGER = "[-+]?[0-9]+";
const NUMBER = "[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?";

/** As SQL strings. The first group is the number. */
export const NUMBER_PATTERNS = {
  leadingInteger: `'^ *(${INTEGER})'`,
  leadingNumber: `'^ *(${NUMBER})'`,
  onlyInteger: `'^ *(${INTEGER}) *$'`,
  onlyNumber: `'^ *(${NUMBER}) *$'`,
} as const;
