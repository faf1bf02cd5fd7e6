import type { PGlite } from "@electric-sql/pglite";
import { checkServerUrl } from "../../engine/drivers/server-url.js";
import { optionsOfUrl, pathOfUrl, type UrlScheme } from "../../engine/drivers/url-scheme.js";
import { ArgumentError } from "../../sql/errors.js";
import { openPglite } from "./drivers/load.js";
import { pgDriver } from "./drivers/pg.js";
import { pgliteDriver } from "./drivers/pglite.js";

const PGLITE_MISUSE = "The option pglite is for pglite:// only, and takes a function such as () => PGlite.create().";

export const POSTGRESQL_SCHEMES: readonly UrlScheme[] = [
  {
    name: "pglite",
    otherNames: [],
    title: "PGlite",
    inMemory: true,
    ownOptions: { pglite: PGLITE_MISUSE },
    createDriver(url, { pglite }) {
      if (pglite !== undefined && typeof pglite !== "function") throw new ArgumentError(PGLITE_MISUSE);
      optionsOfUrl(url, []);
      const folder = pathOfUrl(url);
      if (folder === null) return pgliteDriver(pglite as (() => Promise<PGlite>) | undefined);
      if (pglite !== undefined) throw new ArgumentError("Give a folder in the URL or the option pglite, not both.");
      return pgliteDriver(() => openPglite(folder));
    },
  },
  {
    name: "postgresql",
    otherNames: ["postgres"],
    title: "PostgreSQL",
    inMemory: false,
    ownOptions: {},
    createDriver: (url, _, server) => pgDriver(checkServerUrl(url), server),
  },
];
