// Descriptions of tables, and their declarations as text.
export { databaseType, typeReading, typeName } from "./declared-type.js";
export { emptyTable, plainColumn, type TableDescription } from "./description.js";
export { printSchema, SchemaPrinter, variableFor } from "./print.js";
export type { Translator } from "./translator.js";
