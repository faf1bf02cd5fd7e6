import type { DateHooks } from "./rules.js";

const pass = (): null => null;

/** Hooks that leave every date as it was written. */
export const DATE_HOOKS: DateHooks = {
  readDateNode: pass,
  readDateCall: pass,
  dateCall: pass,
  dateOperator: pass,
  dateComparison: pass,
  alignDates: pass,
  dateCast: pass,
  dateAsText: pass,
  dateAsNumber: pass,
  readFrameOffset: pass,
};
