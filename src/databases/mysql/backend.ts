import type { Backend, KeyEvidence } from "../../engine/backend.js";
import { shortestFloat } from "../../engine/drivers/float.js";
import { toDouble } from "../../engine/results/decoders.js";
import { isReal } from "../../sql/types/sql-type.js";
import { mysqlCatalog } from "./catalog/index.js";
import { mysql } from "./dialect/index.js";
import { MYSQL_ERRORS } from "./errors.js";
import { mysqlImporting } from "./importing.js";

/** The server's word comes first, because it numbers a row whose key is given as 0. */
function insertedKey({ given, reported, computed }: KeyEvidence): unknown {
  if (reported === null || reported >= 0) return reported ?? given;
  // The driver reads a key's 64 bits as signed. A key that the server numbered is never negative.
  const isNegative = given === undefined ? computed : Number(given) < 0;
  return isNegative ? reported : BigInt.asUintN(64, BigInt(reported));
}

const toReal = (cell: unknown): unknown => (typeof cell === "number" ? shortestFloat(cell) : toDouble(cell));

export const mysqlBackend: Backend = {
  dialect: mysql,
  capabilities: {
    insertReturning: false,
    reportsGeneratedKey: "unlessReturning",
    upsertMeetsAnyUniqueKey: true,
    doNothingUpdates: true,
    returningChangesUpsert: true,
    upsertUpdatesRowTwice: true,
    // MariaDB refuses a packet over 16 MB by default, and a character takes up to three bytes.
    maxStatementCharacters: 4_000_000,
    bindsFrameOffsets: false,
    exactDecimals: true,
    savepoints: true,
    deferredConstraintCheck: [],
    transactionalDdl: false,
    failureAbortsTransaction: false,
    dropsViewsTogether: false,
    deferForeignKeys: null,
  },
  catalog: mysqlCatalog,
  importing: mysqlImporting,
  // In nested rows and expressions, a FLOAT arrives as the double that it widens to.
  decoders: { double: (type) => (isReal(type) ? toReal : toDouble) },
  errors: MYSQL_ERRORS,
  insertedKey,
};
