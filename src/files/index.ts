// Files in and out, for the page's worker and the command. Nothing here is part of the package's API.
export { DataFile } from "./data-file.js";
export { findTable, quotedName, rowsPerInsert } from "./destination.js";
export { ImportError } from "./errors.js";
export { cellText, jsonOf } from "./export/cell-text.js";
export { exportDdl } from "./export/ddl.js";
export { EXPORT_FORMATS, type ExportFormat, exportQuery, exportRows } from "./export/rows.js";
export { checkFileSize, MAX_FILE_BYTES } from "./limits.js";
export { removeFromSchema, renameInSchema, withColumnsOf, withoutNewUnusedImports } from "./schema-edits.js";
export { addToSchema, declarationText, variableOfNewTable } from "./schema-text.js";
export { copyDatabase } from "./sql/copy-database.js";
export { splitScript } from "./sql/split.js";
export { sqliteWarnings } from "./sql/sqlite-file.js";
export * from "./types.js";
