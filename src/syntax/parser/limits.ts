/** Characters in one text. */
export const MAX_LENGTH = 20_000_000;

/** Brackets and CASEs inside each other. */
export const MAX_NESTING = 200;

/**
 * Levels of the tree, of which each operator in `a + b + c` and each join adds one. Whatever walks the tree may recurse
 * this deep. Lists, and runs of AND, OR or one set operator, are flat and have no limit.
 */
export const MAX_DEPTH = 1000;
