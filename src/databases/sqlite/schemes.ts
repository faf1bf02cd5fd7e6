import { optionsOfUrl, pathOfUrl, type UrlScheme } from "../../engine/drivers/url-scheme.js";
import { ArgumentError } from "../../sql/errors.js";
import { betterSqlite3Driver } from "./drivers/better-sqlite3.js";
import { sqlJsDriver } from "./drivers/sql-js.js";

const DATA_MISUSE = "The option data is for sqlite:// only.";
const BUSY_TIMEOUT = "5000";

export const SQLITE_SCHEMES: readonly UrlScheme[] = [
  {
    name: "sqlite",
    otherNames: [],
    title: "sql.js",
    inMemory: true,
    ownOptions: { data: DATA_MISUSE },
    createDriver(url, { data }, { poolSize }) {
      const path = pathOfUrl(url);
      const busyTimeout = optionsOfUrl(url, path === null ? [] : ["busyTimeout"]).get("busyTimeout") ?? BUSY_TIMEOUT;
      if (path === null) return sqlJsDriver(data);
      if (data !== undefined) throw new ArgumentError(`${DATA_MISUSE} It cannot go with a path.`);
      if (!/^\d+$/.test(busyTimeout)) throw new ArgumentError("busyTimeout takes a whole number of milliseconds.");
      return betterSqlite3Driver(path, { poolSize, busyTimeout: Number(busyTimeout) });
    },
  },
];
