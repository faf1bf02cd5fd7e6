// https://learn.microsoft.com/sql/t-sql/statements/set-dateformat-transact-sql
import { type DumpRules, STANDARD_DUMPS } from "../../../translate/dumps/rules.js";

const ORDERS = { m: "month first", d: "day first", y: "year first" } as const;
const DAY = 86_400_000;
const [YEAR_1, YEAR_1900] = [Date.parse("0001-01-01T00:00Z"), Date.parse("1900-01-01T00:00Z")];

/** Older versions of Management Studio write a DATE, a SMALLDATETIME and a DATETIME as the bytes that are stored. */
function millisecondsOf(bytes: Uint8Array): number | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length === 3) return YEAR_1 + (view.getUint16(0, true) + bytes[2]! * 0x10000) * DAY;
  if (bytes.length === 4) return YEAR_1900 + view.getUint16(0) * DAY + view.getUint16(2) * 60_000;
  // A DATETIME2 may have eight bytes too. It starts with its precision, where a DATETIME has its sign.
  if (bytes.length !== 8 || (bytes[0] !== 0 && bytes[0] !== 0xff)) return null;
  return YEAR_1900 + view.getInt32(0) * DAY + Math.round((view.getUint32(4) * 10) / 3);
}

export const MSSQL_DUMPS: DumpRules = {
  ...STANDARD_DUMPS,
  omitsComputedColumns: true,
  settingsAfter(sql) {
    const first = /^SET\s+DATEFORMAT\s+N?'?([mdy])/i.exec(sql)?.[1]!.toLowerCase();
    return first ? { literalOrder: ORDERS[first as keyof typeof ORDERS] } : {};
  },
  momentOfBytes(bytes) {
    const time = millisecondsOf(bytes);
    return time === null ? null : new Date(time).toISOString().slice(0, -1);
  },
};
