// Each value is bound with the narrowest type that holds it exactly. The dialect casts those that travel as text.
import type * as api from "@duckdb/node-api";

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const MOST_DIGITS = 38;

/** False where no DECIMAL holds the number. */
function bindDecimal(duck: typeof api, statement: api.DuckDBPreparedStatement, place: number, text: string): boolean {
  const [, sign, whole = "", fraction = "", exponent = "0"] = DECIMAL.exec(text) ?? [];
  if (whole + fraction === "") return false;
  let scale = fraction.length - Number(exponent);
  let digits = (whole + fraction + "0".repeat(Math.max(0, -scale))).replace(/^0+/, "");
  scale = Math.max(0, scale);
  for (; Math.max(digits.length, scale) > MOST_DIGITS && scale > 0 && /(^|0)$/.test(digits); scale--)
    digits = digits.slice(0, -1);
  const width = Math.max(digits.length, scale + 1);
  if (Math.max(digits.length, scale) > MOST_DIGITS) return false;
  statement.bindDecimal(place, duck.decimalValue(BigInt(`${sign}0${digits}`), Math.min(width, MOST_DIGITS), scale));
  return true;
}

function bindValue(statement: api.DuckDBPreparedStatement, place: number, value: unknown): void {
  if (value === null || value === undefined) statement.bindNull(place);
  else if (typeof value === "boolean") statement.bindBoolean(place, value);
  else if (value instanceof Uint8Array) statement.bindBlob(place, value);
  else if (typeof value === "number") {
    if (!Number.isSafeInteger(value)) statement.bindDouble(place, value);
    else if (Math.abs(value) < 2 ** 31) statement.bindInteger(place, value);
    else statement.bindBigInt(place, BigInt(value));
  } else if (typeof value === "bigint") {
    if (BigInt.asIntN(64, value) === value) statement.bindBigInt(place, value);
    else if (BigInt.asIntN(128, value) === value) statement.bindHugeInt(place, value);
    else statement.bindBigNum(place, value);
  } else statement.bindVarchar(place, String(value as string));
}

export function bindAll(
  duck: typeof api,
  statement: api.DuckDBPreparedStatement,
  args: readonly unknown[],
  decimalPositions: readonly number[],
): void {
  const decimals = new Set(decimalPositions);
  for (const [index, value] of args.entries()) {
    const isDecimal = decimals.has(index) && typeof value === "string";
    if (!isDecimal || !bindDecimal(duck, statement, index + 1, value)) bindValue(statement, index + 1, value);
  }
}
