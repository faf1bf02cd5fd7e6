import { qualifiedName } from "../sql/schema/foreign-keys.js";
import { MetaData } from "../sql/schema/metadata.js";
import { declarationOf } from "./declaration.js";
import { declare } from "./declare.js";
import type { TableDescription } from "./description.js";
import { CallPrinter, IDENTIFIER, quote } from "./print-calls.js";
import type { SchemaVariables, Translator } from "./translator.js";

// JavaScript's reserved words, and the names that the printed file uses itself.
const TAKEN = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield
  exports require then t metadata databaseType foreignKey index literalColumn primaryKey unique check func sqlFor`;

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

/** The tables of one `schema.ts` as they are printed, which a view's query may then refer to. */
export class SchemaPrinter {
  /** The names that the declarations need from "aludel". */
  readonly used = new Set<string>();
  private readonly variables: SchemaVariables & { readonly tables: Map<string, string> };
  private readonly metadata = new MetaData();
  private readonly translator: Translator | null;

  /** `taken` has the file's variables. Without a translator, defaults, checks and views are for their own database only. */
  constructor(taken: Set<string>, tables: readonly TableDescription[] = [], translator: Translator | null = null) {
    const hidden = new Set(tables.map(({ name }) => variableFor(name, new Set())));
    this.variables = { tables: new Map(), taken, hidden, reserved: TAKEN.split(/\s+/) };
    this.translator = translator;
  }

  /** The declaration in parts: what stands before it, its method, and that method's arguments in their brackets. */
  parts(table: TableDescription, variable: string | null): { head: string; method: string; args: string } {
    const { translator, metadata, variables } = this;
    const columns = translator ? declare(table, metadata, { translator: null }).c : {};
    const printer = new CallPrinter(
      table.database,
      this.used,
      (piece) => translator?.print(piece, { table, columns, metadata }, variables) ?? null,
    );
    const declaration = declarationOf(table);
    const args = [quote(table.name), printer.block(declaration.columns)];
    if (declaration.query) args.push(printer.value(declaration.query));
    if (declaration.options) args.push(printer.options(declaration.options));
    if (variable !== null) variables.tables.set(qualifiedName(table), variable);
    const isStandIn = table.kind !== "table" && !declaration.query;
    const remarks = isStandIn ? [`// A ${table.kind}: where it is missing, createAll makes a plain table.`] : [];
    const head = [...printer.constants, ...remarks].map((line) => `${line}\n`).join("");
    return { head, method: declaration.query ? "view" : "table", args: `(${args.join(", ")})` };
  }

  /** One table as an exported declaration. */
  print(table: TableDescription, variable: string, metadata = "metadata"): string {
    const { head, method, args } = this.parts(table, variable);
    return `${head}export const ${variable} = ${metadata}.${method}${args};`;
  }
}

/** The text of a `schema.ts` that declares these tables. */
export function printSchema(tables: readonly TableDescription[], translator: Translator | null = null): string {
  const taken = new Set<string>();
  const variables = tables.map(({ name }) => variableFor(name, taken));
  const printer = new SchemaPrinter(taken, tables, translator);
  const declarations = tables.map((table, position) => printer.print(table, variables[position]!));
  const used = printer.used.add("MetaData");
  const helpers = used.delete("databaseType") ? [DATABASE_TYPE] : [];
  if (helpers.length > 0) used.add("t").add("UserDefinedType");
  const imports = [...used].toSorted((a, b) => a.localeCompare(b, "en")).join(", ");
  const head = [`import { ${imports} } from "aludel";`, ...helpers, "export const metadata = new MetaData();"];
  return `${[...head, ...declarations].join("\n\n")}\n`;
}
