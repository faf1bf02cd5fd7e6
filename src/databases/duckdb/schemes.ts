import { optionsOfUrl, pathOfUrl, type UrlScheme } from "../../engine/drivers/url-scheme.js";
import { duckdbDriver } from "./drivers/node-api.js";

export const DUCKDB_SCHEMES: readonly UrlScheme[] = [
  {
    name: "duckdb",
    otherNames: [],
    title: "DuckDB",
    inMemory: true,
    peer: "@duckdb/node-api",
    ownOptions: {},
    createDriver(url, _, { poolSize }) {
      optionsOfUrl(url, []);
      return duckdbDriver(pathOfUrl(url), poolSize);
    },
  },
];
