// DROP TABLE, VIEW and INDEX as ordinary constructs.
import type { Statement } from "../../sql/builders/statement.js";
import type * as Syntax from "../../syntax/tree/index.js";
import * as build from "../builders.js";
import type { Translation } from "../translation.js";
import { Untranslatable } from "../untranslatable.js";
import { dropIndexOf, looseTable } from "./alter.js";

/** The tables of the indexes that each text has created so far, by lower-case name. */
const indexOwners = new WeakMap<Translation, Map<string, Syntax.QualifiedName>>();

/** Some databases name the table in DROP INDEX, and others do not. */
export function rememberIndex({ name, table }: Syntax.CreateIndex, translation: Translation): void {
  if (!indexOwners.has(translation)) indexOwners.set(translation, new Map());
  if (name) indexOwners.get(translation)!.set(name.text.toLowerCase(), table);
}

function ownerOf(index: Syntax.QualifiedName, translation: Translation): Syntax.QualifiedName {
  const { catalog } = translation;
  const name = index.name.text.toLowerCase();
  const declaresIt = (table: Syntax.QualifiedName): boolean =>
    catalog.find(table)?.node.indexes.some((each) => each.name.toLowerCase() === name) ?? false;
  const owner =
    indexOwners.get(translation)?.get(name) ??
    catalog.names.map((text) => ({ ...index, name: { ...index.name, text, quoted: true } })).find(declaresIt);
  if (owner) return owner;
  throw new Untranslatable(index, "DROP INDEX", `The table of the index ${index.name.text} is not known.`);
}

export function readDrop(syntax: Syntax.Drop, translation: Translation): Statement[] {
  const { object, names, ifExists } = syntax;
  if (syntax.cascade)
    translation.note(syntax, "differs", "CASCADE", "The translation does not drop what depends on this.");
  const options = ifExists ? [{ ifExists }] : [];
  return names.map((name) => {
    if (object === "INDEX")
      return dropIndexOf(
        syntax.table ?? ownerOf(name, translation),
        translation.spell(name.name),
        ifExists,
        translation,
      );
    const known = translation.catalog.find(name);
    if (object === "TYPE" || object === "DOMAIN" || (object === "MATERIALIZED VIEW" && !known))
      throw new Untranslatable(syntax, "statement", `Aludel has no counterpart for DROP ${object}.`);
    if (known) translation.catalog.remove(known);
    const table = known ?? looseTable(name, translation);
    return object === "TABLE" ? build.dropTable(table, ...options) : build.dropView(table, ...options);
  });
}
