import { checkServerUrl } from "../../engine/drivers/server-url.js";
import type { UrlScheme } from "../../engine/drivers/url-scheme.js";
import { mysql2Driver } from "../mysql/drivers/mysql2.js";
import type { MysqlServer } from "../mysql/drivers/server.js";
import { mariadbBackend } from "./backend.js";

const SERVER: MysqlServer = {
  backend: mariadbBackend,
  keepsPreparation: () => true,
  mismatch: (version) => (/mariadb/i.test(version) ? null : "is MySQL. Begin its URL with mysql://, not mariadb://"),
};

export const MARIADB_SCHEMES: readonly UrlScheme[] = [
  {
    name: "mariadb",
    otherNames: [],
    title: "MariaDB",
    inMemory: false,
    ownOptions: {},
    createDriver: (url, _, options) => mysql2Driver(SERVER, checkServerUrl(url), options),
  },
];
