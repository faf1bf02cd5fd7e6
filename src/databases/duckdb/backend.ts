import type { Backend } from "../../engine/backend.js";
import { duckdbCatalog } from "./catalog/index.js";
import { duckdb } from "./dialect/index.js";
import { DUCKDB_DECODERS } from "./drivers/decoders.js";
import { DUCKDB_ERRORS } from "./errors.js";
import { duckdbImporting } from "./importing.js";

export const duckdbBackend: Backend = {
  dialect: duckdb,
  capabilities: {
    insertReturning: true,
    reportsGeneratedKey: "never",
    upsertMeetsAnyUniqueKey: false,
    doNothingUpdates: false,
    returningChangesUpsert: true,
    upsertUpdatesRowTwice: false,
    maxStatementCharacters: Infinity,
    bindsFrameOffsets: true,
    exactDecimals: true,
    savepoints: false,
    deferredConstraintCheck: [],
    transactionalDdl: true,
    failureAbortsTransaction: true,
    dropsViewsTogether: false,
    deferForeignKeys: null,
  },
  catalog: duckdbCatalog,
  importing: duckdbImporting,
  decoders: DUCKDB_DECODERS,
  errors: DUCKDB_ERRORS,
  insertedKey: ({ given }) => given,
};
