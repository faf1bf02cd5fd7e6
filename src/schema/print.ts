import { Call, declarationOf, type Argument, type Options } from "./declaration.js";
import type { TableDescription } from "./description.js";

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

// JavaScript's reserved words, and the names that the printed file uses itself.
const TAKEN = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield
  exports require then t metadata databaseType foreignKey index literalColumn primaryKey unique`;

const DATABASE_TYPE = `/** A type that \`t\` lacks. Its values are the driver's own. */
class DatabaseType extends UserDefinedType<unknown> {
  static override cacheOk = true;
  readonly spec: string;

  constructor(spec: string) {
    super();
    this.spec = spec;
  }

  columnSpec(): string {
    return this.spec;
  }
}

const databaseType = (spec: string) => t.custom(new DatabaseType(spec));`;

/** Also escapes the two line ends that JSON allows, which would end a comment. */
function quote(text: string): string {
  return JSON.stringify(text).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}

function printKey(key: string): string {
  if (key === "__proto__") return `[${quote(key)}]`;
  return IDENTIFIER.test(key) ? key : quote(key);
}

/** `used` gathers the functions that must be imported. */
function printValue(value: Argument, used: Set<string>): string {
  const list = (items: readonly Argument[]): string => items.map((item) => printValue(item, used)).join(", ");
  if (value instanceof Call) {
    const { target, name, args } = value;
    if (!(target instanceof Call)) used.add(target ?? name);
    const receiver = target instanceof Call ? printValue(target, used) : target;
    return `${receiver === null ? "" : `${receiver}.`}${name}(${list(args)})`;
  }
  if (Array.isArray(value)) return `[${list(value)}]`;
  if (typeof value === "object") return `{ ${printEntries(value as Options, used).join(", ")} }`;
  return typeof value === "string" ? quote(value) : String(value);
}

function printEntries(options: Options, used: Set<string>): string[] {
  return Object.entries(options).map(([key, value]) => `${printKey(key)}: ${printValue(value, used)}`);
}

function printBlock(options: Options, used: Set<string>): string {
  const lines = printEntries(options, used).map((entry) => `  ${entry},\n`);
  return `{\n${lines.join("")}}`;
}

/** A table's name in camelCase, made unlike any in `taken`, to which it is added. */
export function variableFor(name: string, taken: Set<string>): string {
  const words = name.match(/[\p{L}\p{Nd}]+/gu) ?? [];
  const joined = words
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, place) => word.replace(/^./u, (first) => (place === 0 ? first.toLowerCase() : first.toUpperCase())))
    .join("");
  let stem = [joined, `table${joined}`, "table"].find((each) => IDENTIFIER.test(each))!;
  if (TAKEN.split(/\s+/).includes(stem)) stem += "Table";
  let variable = stem;
  for (let suffix = 2; taken.has(variable); suffix++) variable = `${stem}${suffix}`;
  taken.add(variable);
  return variable;
}

/** One table as an exported declaration. `used` gathers the names that it needs from "aludel". */
export function printTable(table: TableDescription, variable: string, used: Set<string>): string {
  const { columns, options } = declarationOf(table);
  const args = [quote(table.name), printBlock(columns, used)];
  if (options) args.push(printBlock(options, used));
  const remarks = table.extras.map(
    ({ what: name }) => `// The index ${quote(name)} is more than a list of columns, and is left out.\n`,
  );
  if (table.kind !== "table")
    remarks.unshift(`// A ${table.kind}: where it is missing, createAll makes a plain table.\n`);
  return `${remarks.join("")}export const ${variable} = metadata.table(${args.join(", ")});`;
}

/** The text of a `schema.ts` that declares these tables. */
export function printSchema(tables: readonly TableDescription[]): string {
  const used = new Set(["MetaData"]);
  const variables = new Set<string>();
  const declarations = tables.map((table) => printTable(table, variableFor(table.name, variables), used));
  const helpers = used.delete("databaseType") ? [DATABASE_TYPE] : [];
  if (helpers.length > 0) used.add("t").add("UserDefinedType");
  const imports = [...used].toSorted((a, b) => a.localeCompare(b, "en")).join(", ");
  const head = [`import { ${imports} } from "aludel";`, ...helpers, "export const metadata = new MetaData();"];
  return `${[...head, ...declarations].join("\n\n")}\n`;
}
