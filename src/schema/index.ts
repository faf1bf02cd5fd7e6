// Descriptions of tables, and their declarations as text.
export { typeName } from "./declared-type.js";
export { emptyTable, plainColumn, type TableDescription } from "./description.js";
export { printSchema, printTable, variableFor } from "./print.js";
