// Translates a default, a check, an index key or a view, each of which is a text of its own.
import { compile } from "../../compiler/compile.js";
import type { SqlPiece, Surroundings, Translated } from "../../schema/translator.js";
import { Construct } from "../../sql/builders/construct.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { AnyNode } from "../../sql/nodes/index.js";
import { partsOf } from "../../sql/nodes/parts.js";
import { tokenize } from "../../syntax/lexer.js";
import { parse, parseExpression } from "../../syntax/parser/index.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { readCondition, readExpression } from "../expressions/index.js";
import { Findings } from "../names/findings.js";
import type { Reading } from "../reading.js";
import { untraced } from "../recording/recorder.js";
import { columnsContext, readStatementQuery } from "../statements/index.js";
import { Translation } from "../translation.js";
import { readDefault, storedValue } from "./defaults.js";

// How each note about SQL that was not understood ends.
const UNTRANSLATED = /\bstays as\b/;

function read(piece: SqlPiece, { table, columns }: Surroundings, translation: Translation): unknown {
  const { grammar } = translation.reading;
  if (piece.role === "query")
    return readStatementQuery(parse(piece.sql, grammar).statements[0] as Syntax.Query, translation).query;
  const syntax = parseExpression(piece.sql, grammar);
  const context = columnsContext(translation, table.name, columns as Record<string, Expression>);
  if (piece.role === "default") return readDefault(syntax, piece.column, context);
  if (piece.role === "generated") return storedValue(syntax, piece.column, context);
  return piece.role === "key" ? readExpression(syntax, context) : readCondition(syntax, context);
}

/** Such as one of the database's own, which no other has. */
function readsUnknownTable(query: AnyNode): boolean {
  return partsOf(query).some((node) => node.kind === "table" && node.id === 0);
}

/** The SQL without what its database would not keep: spaces, brackets, the quotes of names and the case of words. */
function normalized(sql: string, { grammar }: Reading): string {
  const words = [...tokenize(sql, grammar.lexicalRules)].map(({ text }) =>
    text.endsWith("'") ? text : text.toLowerCase().replace(/[\s()"`[\]]/g, ""),
  );
  return words.filter(Boolean).join(" ");
}

function givesSame(piece: SqlPiece, value: unknown, { table }: Surroundings, reading: Reading): boolean {
  const { keepsSqlAsWritten } = reading.definitions;
  if (piece.role === "query") return false;
  if (!(value instanceof Construct)) {
    const text =
      typeof value === "string"
        ? `'${value.replaceAll("'", "''")}'`
        : String(typeof value === "boolean" ? +value : value);
    return !keepsSqlAsWritten || text === piece.sql || value === piece.sql;
  }
  // Some database may lack a function, or an index on an expression. Only a `sqlFor` is then left out, and not refused.
  if (piece.role === "default" || piece.role === "key" || partsOf(value.node).some(({ kind }) => kind === "call"))
    return false;
  const dialect = reading.dialect();
  const [open, close] = dialect.rules.syntax.quotes;
  const compiled = compile(value as Expression, dialect, { literalBinds: true }).sql;
  const sql = compiled.replaceAll(`${open}${table.name}${close}.`, "").replaceAll(`${table.name}.`, "");
  return keepsSqlAsWritten ? sql === piece.sql : normalized(sql, reading) === normalized(piece.sql, reading);
}

/** Null for SQL that cannot be read, or that no other database could be given. */
export function translatePiece(
  piece: SqlPiece,
  surroundings: Surroundings,
  reading: Reading,
): Translated<unknown> | null {
  try {
    const findings = new Findings();
    let translation: Translation;
    let value: unknown;
    do {
      findings.changed = false;
      translation = new Translation(piece.sql, reading, surroundings.metadata, findings);
      value = read(piece, surroundings, translation);
    } while (findings.changed);
    const notes = translation.takeNotes().filter(({ kind }) => kind !== "rewritten");
    const built = untraced(value);
    if (value === undefined || notes.some(({ message }) => UNTRANSLATED.test(message))) return null;
    if (piece.role === "query" && readsUnknownTable((built as Construct).node)) return null;
    const caveat = [...new Set(notes.map(({ message }) => message))].join(" ") || null;
    return { value, caveat, isSame: caveat === null && givesSame(piece, built, surroundings, reading) };
  } catch {
    // Whatever went wrong, the piece stays in its own database's words, and a note says where it is left out.
    return null;
  }
}
