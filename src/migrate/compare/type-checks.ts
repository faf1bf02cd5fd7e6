// The checks that `createAll` writes in place of a type, found again among a table's checks.
import { portableType } from "../../compiler/render/definitions/column-definitions.js";
import type { CheckDescription } from "../../schema/description.js";
import type { TableNode } from "../../sql/nodes/index.js";
import { isText, storedType } from "../../sql/types/sql-type.js";
import { unquoted } from "../../syntax/lexer.js";
import type { Part } from "../model.js";
import { codeOf, stringValue } from "../sql-text.js";
import type { TableContext } from "./context.js";
import { storedCheck } from "./stored-parts.js";

export interface TypeCheck {
  readonly check: CheckDescription;
  readonly part: Part;
  /** Its old name. */
  readonly column: string;
  readonly members: readonly string[] | null;
  /** It stands in for NOT NULL. */
  readonly forbidsNull: boolean;
}

// What databases put around `x IN ('a', 'b')` when they store it.
const FILLER = /^([()[\],]|::|character|varying|text|bpchar|numeric|double|precision)$/i;
const MEMBERS = /^(in|= any array|=)( ')+$/;

/** The column that a check starts with, its strings, and its other words with `'` for each string. */
function outline(sql: string, { reader: { lexicalRules } }: TableContext): [string, string[], string] {
  const [first, ...rest] = codeOf(sql, lexicalRules).filter(({ text }) => text !== "(");
  const tokens = rest.filter(({ text }) => !FILLER.test(text));
  const strings = tokens.filter(({ kind }) => kind === "string").map((token) => stringValue(token, lexicalRules));
  const words = tokens.map(({ kind, text }) => (kind === "string" ? "'" : text.toLowerCase()));
  return [first ? unquoted(first) : "", strings, words.join(" ")];
}

/** `others` are the stored checks that match no declared one. */
export function findTypeChecks(
  others: readonly CheckDescription[],
  table: TableNode,
  context: TableContext,
): TypeCheck[] {
  const found: TypeCheck[] = [];
  for (const check of others) {
    const [name, strings, words] = outline(check.sql, context);
    const column = context.stored.described.columns.find((each) => context.isSameName(each.name, name));
    if (!column || found.some((each) => each.column === column.name)) continue;
    const after = table.columns.find((each) => each.name === context.newName(column.name))?.definition;
    const part = storedCheck(check, context);
    const isOwn = part.name === null || part.isNamedByDatabase || (after && storedType(portableType(after)).members);
    const members = isOwn && isText(column.type) && MEMBERS.test(words) ? strings : null;
    const forbidsNull = words === "is not null" && column.generatedAs !== null;
    const isUnsigned = words === ">= 0" && after?.declaredAs?.unsigned === true;
    if (members || forbidsNull || isUnsigned) found.push({ check, part, column: column.name, members, forbidsNull });
  }
  return found;
}
