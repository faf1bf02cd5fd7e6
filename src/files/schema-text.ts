// Declares imported tables in the text of a `schema.ts`, and leaves the rest of that text as it is.
import { printSchema, SchemaPrinter, type TableDescription, type Translator, variableFor } from "../schema/index.js";

const STRING_OR_COMMENT = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`/g;
const ALUDEL_IMPORT = /^import\s*\{([^}]*)\}\s*from\s*["']aludel["']/gm;
const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const DECLARED_NAME = new RegExp(
  String.raw`\b(?:const|let|var|class|function|enum|import)\s+(${NAME})|\bimport\s*\{([^}]*)\}`,
  "gu",
);
const METADATA = new RegExp(String.raw`\b(?:const|let|var)\s+(${NAME})[^=;]*=\s*new\s+MetaData\b`, "u");

/** The text with its strings and comments blanked, so that a search finds only code, at the same positions. */
export function codeOf(text: string): string {
  return text.replace(STRING_OR_COMMENT, (token) => (token.startsWith("/") ? " " : '"').repeat(token.length));
}

function declaredNames(code: string): Set<string> {
  const names = [...code.matchAll(DECLARED_NAME)].flatMap(([, name, imports]) => name ?? imports!.split(/[\s,]+/));
  return new Set(names);
}

/** From the opening bracket of the `.table(…)` call that declares this table, to just after the closing one. */
export function findArguments(text: string, table: string): [number, number] | null {
  const code = codeOf(text);
  for (const call of code.matchAll(/(\.(?:table|view)\s*)(\(\s*)("+)/g)) {
    const open = call.index + call[1]!.length;
    const literal = text.slice(open + call[2]!.length, call.index + call[0].length);
    if (literal.slice(1, -1).toLowerCase() !== JSON.stringify(table).slice(1, -1).toLowerCase()) continue;
    let depth = 0;
    for (let at = open; at < code.length; at++) {
      if (code[at] === "(") depth++;
      if (code[at] === ")" && --depth === 0) return [open, at + 1];
    }
  }
  return null;
}

function withImports(text: string, needed: ReadonlySet<string>): string {
  const code = codeOf(text);
  const imports = [...text.matchAll(ALUDEL_IMPORT)].filter(({ index }) => code.startsWith("import", index));
  const present = new Set(imports.flatMap(([, names]) => names!.split(",").map((name) => name.trim())));
  const missing = [...needed].filter((name) => !present.has(name)).join(", ");
  const [first] = imports;
  if (missing === "") return text;
  if (!first) return `import { ${missing} } from "aludel";\n${text.startsWith("import") ? "" : "\n"}${text}`;
  const names = first[1]!.replace(/,?\s*$/, "");
  const start = text.indexOf("{", first.index) + 1;
  return `${text.slice(0, start)}${names}${names === "" ? "" : ","} ${missing}${text.slice(start + names.length)}`;
}

/** What the generator puts between the imports and the metadata, for types that `t` lacks. */
function helpersFor(tables: readonly TableDescription[]): string {
  const whole = printSchema(tables);
  return whole.slice(whole.indexOf("\n"), whole.indexOf("export const metadata")).trim();
}

/** One table's declaration, as `addToSchema` would write it. */
export function declarationText(table: TableDescription): string {
  return new SchemaPrinter(new Set()).print(table, variableFor(table.name, new Set()));
}

/** The variable that `addToSchema` would declare a new table as; null where the schema declares the table already. */
export function variableOfNewTable(schemaText: string, table: string): string | null {
  return findArguments(schemaText, table) ? null : variableFor(table, declaredNames(codeOf(schemaText)));
}

/**
 * `schemaText` with a declaration for each table, and the imports that they need. A table that is declared already
 * keeps its variable, and gets the new columns.
 */
export function addToSchema(
  schemaText: string,
  tables: readonly TableDescription[],
  translator: Translator | null = null,
): string {
  if (tables.length === 0) return schemaText;
  if (schemaText.trim() === "") return printSchema(tables, translator);
  const code = codeOf(schemaText);
  const taken = declaredNames(code);
  const printer = new SchemaPrinter(taken, tables, translator);
  const needed = printer.used;
  const additions: string[] = [];
  let metadata = METADATA.exec(code)?.[1] ?? (taken.has("metadata") ? "metadata" : undefined);
  if (metadata === undefined) {
    metadata = "metadata";
    needed.add("MetaData");
    additions.push("export const metadata = new MetaData();");
  }
  let text = schemaText;
  for (const table of tables) {
    const old = findArguments(text, table.name);
    if (!old) {
      additions.push(printer.print(table, variableFor(table.name, taken), metadata));
      continue;
    }
    const start = text.lastIndexOf(".", old[0]);
    const line = text.lastIndexOf("\n", start) + 1;
    const { head, method, args } = printer.parts(table, null);
    text = `${text.slice(0, line)}${method === "view" ? head : ""}${text.slice(line, start)}.${method}${args}${text.slice(old[1])}`;
  }
  if (needed.delete("databaseType") && !taken.has("databaseType")) {
    needed.add("t").add("UserDefinedType");
    // Above every table, as one of those may be the one that needs it.
    const at = text.lastIndexOf("\n", METADATA.exec(codeOf(text))?.index ?? 0) + 1;
    text = `${text.slice(0, at)}${helpersFor(tables)}\n\n${text.slice(at)}`;
  }
  return withImports(`${[text.trimEnd(), ...additions].join("\n\n")}\n`, needed);
}
