import type { Backend } from "../../engine/backend.js";
import { postgresCatalog } from "./catalog/index.js";
import { postgresql } from "./dialect/index.js";
import { POSTGRES_DECODERS } from "./drivers/decoders.js";
import { POSTGRESQL_ERRORS } from "./errors.js";
import { postgresqlImporting } from "./importing.js";

export const postgresqlBackend: Backend = {
  dialect: postgresql,
  capabilities: {
    insertReturning: true,
    reportsGeneratedKey: "never",
    upsertMeetsAnyUniqueKey: false,
    doNothingUpdates: false,
    returningChangesUpsert: false,
    upsertUpdatesRowTwice: false,
    maxStatementCharacters: Infinity,
    bindsFrameOffsets: true,
    exactDecimals: true,
    savepoints: true,
    deferredConstraintCheck: [
      "SAVEPOINT aludel_check",
      "SET CONSTRAINTS ALL IMMEDIATE",
      "ROLLBACK TO SAVEPOINT aludel_check",
    ],
    transactionalDdl: true,
    failureAbortsTransaction: true,
    dropsViewsTogether: true,
    deferForeignKeys: null,
  },
  catalog: postgresCatalog,
  importing: postgresqlImporting,
  decoders: POSTGRES_DECODERS,
  errors: POSTGRESQL_ERRORS,
  insertedKey: ({ given }) => given,
};
