import type { Backend } from "../../engine/backend.js";
import { sqliteCatalog } from "./catalog/index.js";
import { sqlite } from "./dialect/index.js";
import { SQLITE_ERRORS } from "./errors.js";
import { sqliteImporting } from "./importing.js";

export const sqliteBackend: Backend = {
  dialect: sqlite,
  capabilities: {
    insertReturning: true,
    // After an upsert that updated, last_insert_rowid() is an earlier row's.
    reportsGeneratedKey: "unlessUpsertUpdates",
    upsertMeetsAnyUniqueKey: false,
    doNothingUpdates: false,
    returningChangesUpsert: false,
    upsertUpdatesRowTwice: true,
    maxStatementCharacters: Infinity,
    bindsFrameOffsets: true,
    exactDecimals: false,
    savepoints: true,
    deferredConstraintCheck: [],
    transactionalDdl: true,
    failureAbortsTransaction: false,
    dropsViewsTogether: false,
    deferForeignKeys: "PRAGMA defer_foreign_keys = ON",
  },
  catalog: sqliteCatalog,
  importing: sqliteImporting,
  decoders: {},
  errors: SQLITE_ERRORS,
  insertedKey: ({ given, reported }) => given ?? reported,
};
