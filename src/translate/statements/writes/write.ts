import type * as Syntax from "../../../syntax/tree/index.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Placement, ReadWrite } from "../placement.js";
import { readWith } from "../queries/ctes.js";
import { readInsert } from "./insert.js";
import { plainWrite } from "./merge.js";
import { readDelete, readUpdate } from "./update-delete.js";

function readBody(written: Syntax.Write, placement: Placement): ReadWrite {
  const { translation } = placement.statement;
  const syntax = written.kind === "merge" ? plainWrite(written, translation) : written;
  if (syntax.kind === "update") return readUpdate(syntax, placement);
  if (syntax.kind === "delete") return readDelete(syntax, placement);
  if (syntax.or === "FAIL" || syntax.or === "ROLLBACK")
    translation.note(
      syntax,
      "differs",
      `OR ${syntax.or}`,
      `OR ${syntax.or} is left out, so an error undoes just this statement.`,
    );
  return readInsert(syntax, placement);
}

export function readWrite(syntax: Syntax.Write, around: Placement): ReadWrite {
  const [clause] = syntax.opaqueClauses;
  if (clause) throw new Untranslatable(clause, "clause", `Aludel has no counterpart for ${clause.text.slice(0, 40)}.`);
  if (!syntax.with) return readBody(syntax, around);
  const { placement, unreadWrites } = readWith(syntax.with, around);
  const read = readBody(syntax, placement);
  if (unreadWrites().length > 0)
    throw new Untranslatable(syntax.with, "WITH", "A statement that writes must read each of its CTEs that writes.");
  return read;
}
