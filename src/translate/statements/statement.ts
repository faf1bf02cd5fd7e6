import type { Statement } from "../../sql/builders/statement.js";
import { AludelError } from "../../sql/errors.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { readAlterTable } from "../definitions/alter.js";
import { readDrop, rememberIndex } from "../definitions/drop.js";
import { readDefinition } from "../definitions/index.js";
import type { Translation } from "../translation.js";
import { Untranslatable } from "../untranslatable.js";
import { readStatementQuery, readStatementWrite } from "./index.js";
import { verbatim } from "./verbatim.js";

function translated(syntax: Syntax.Statement, translation: Translation): readonly Statement[] {
  switch (syntax.kind) {
    case "select":
    case "setOperation":
    case "values":
      return [readStatementQuery(syntax, translation, "result").query];
    case "insert":
    case "update":
    case "delete":
    case "merge":
      return [readStatementWrite(syntax, translation).write];
    case "alterTable":
      return readAlterTable(syntax, translation);
    case "drop":
      return readDrop(syntax, translation);
    case "createIndex":
      rememberIndex(syntax, translation);
      return readDefinition(syntax, translation);
    case "createTable":
    case "createView":
    case "createEnum":
    case "createDomain":
      return readDefinition(syntax, translation);
    case "transaction":
      throw new Untranslatable(syntax, "transaction", "In Aludel, engine.begin() starts and ends a transaction.");
    default: {
      const command = syntax.kind === "opaque" ? syntax.command : "this statement";
      throw new Untranslatable(syntax, "statement", `Aludel has no counterpart for ${command}.`);
    }
  }
}

function refusalOf(error: unknown, syntax: Syntax.Statement): Untranslatable {
  if (error instanceof Untranslatable) return error;
  if (error instanceof AludelError) return new Untranslatable(syntax, "statement", error.message);
  if (error instanceof RangeError && /stack/i.test(error.message))
    return new Untranslatable(syntax, "statement", "It is too large or too deeply nested to translate.");
  return new Untranslatable(syntax, "internal error", `Aludel failed to translate this: ${String(error)}.`);
}

/** What one statement of the text becomes. One that cannot be translated stays text, with a note that says why. */
export function readStatement(syntax: Syntax.Statement, translation: Translation): readonly Statement[] {
  try {
    return translated(syntax, translation);
  } catch (error) {
    const { at, feature, message } = refusalOf(error, syntax);
    translation.takeNotes();
    translation.note(at, "differs", feature, `${message} The statement stays as it was written.`);
    return [verbatim(syntax, translation) as unknown as Statement];
  }
}
