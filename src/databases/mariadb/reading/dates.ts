// https://mariadb.com/docs/server/reference/sql-functions/date-time-functions
import { shifted } from "../../../translate/dates/amounts.js";
import { readAmount, readDate } from "../../../translate/dates/calls.js";
import { converted } from "../../../translate/dates/conversions.js";
import { whole } from "../../../translate/dates/numbers.js";
import type { CallRule, DateReading } from "../../../translate/dates/rules.js";
import { isTime, toWholeSeconds } from "../../../translate/dates/values.js";
import { MYSQL_DATES, onToday, unixTimestamp } from "../../mysql/reading/dates.js";

const addMonths: CallRule = ([date, months], site) =>
  date && months ? shifted(readDate(date, site), { months: whole(readAmount(months, site), "rounded") }) : null;

export const MARIADB_DATES: DateReading = {
  ...MYSQL_DATES,
  functions: new Map([...MYSQL_DATES.functions, ["add_months", addMonths], ["unix_timestamp", unixTimestamp(null)]]),
  // It drops the fraction of a second that MySQL rounds.
  cast: (operand, site) => {
    const { type } = site.at;
    if (isTime(operand) && type.name === "DATETIME") return onToday(operand);
    if ((type.name !== "DATETIME" && type.name !== "TIME") || (type.args[0] ?? "0") !== "0") return null;
    const exact = converted(operand, null, { ...type, args: [] }, site);
    return exact && toWholeSeconds(exact);
  },
};
