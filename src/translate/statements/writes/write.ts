import type * as Syntax from "../../../syntax/tree/index.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Placement, ReadWrite } from "../placement.js";

export function readWrite(syntax: Syntax.Write, { statement }: Placement): ReadWrite {
  throw new Untranslatable(
    syntax,
    "statement",
    `Aludel cannot read this ${statement.translation.reading.grammar.title} statement.`,
  );
}
