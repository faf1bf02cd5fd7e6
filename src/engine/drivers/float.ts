/** The shortest decimal that is this 32-bit float: 1.1 for 1.100000023841858, as PostgreSQL prints a `real`. */
export function shortestFloat(value: number): number {
  if (Math.fround(value) !== value) return value;
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
