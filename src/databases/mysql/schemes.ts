import { checkServerUrl } from "../../engine/drivers/server-url.js";
import type { UrlScheme } from "../../engine/drivers/url-scheme.js";
import { mysqlBackend } from "./backend.js";
import { mysql2Driver } from "./drivers/mysql2.js";
import { keepsIntegerQueries } from "./drivers/preparations.js";
import type { MysqlServer } from "./drivers/server.js";

const SERVER: MysqlServer = {
  backend: mysqlBackend,
  keepsPreparation: keepsIntegerQueries,
  mismatch: (version) => (/mariadb/i.test(version) ? "is MariaDB. Begin its URL with mariadb://, not mysql://" : null),
};

export const MYSQL_SCHEMES: readonly UrlScheme[] = [
  {
    name: "mysql",
    otherNames: [],
    title: "MySQL",
    inMemory: false,
    ownOptions: {},
    createDriver: (url, _, options) => mysql2Driver(SERVER, checkServerUrl(url), options),
  },
];
