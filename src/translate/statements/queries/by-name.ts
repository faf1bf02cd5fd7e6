// UNION BY NAME, whose members get the same columns in the same order.
import type * as Syntax from "../../../syntax/tree/index.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Outputs } from "../placement.js";
import { columnAt, nameAt, selectOf } from "../syntax.js";

/** `members` has the names of each operand's columns. A column that an operand lacks is NULL in its rows. */
export function alignedByName({ operands }: Syntax.SetOperation, members: readonly Outputs[]): Syntax.Query[] {
  const all = new Map<string, string>();
  const keys = members.map(({ names }, index) =>
    names.map((name) => {
      if (name === null)
        throw new Untranslatable(
          operands[index]!,
          "BY NAME",
          "UNION BY NAME needs the schema to know the columns of *.",
        );
      if (!all.has(name.toLowerCase())) all.set(name.toLowerCase(), name);
      return name.toLowerCase();
    }),
  );
  const wanted = [...all.keys()];
  return operands.map((query, index) => {
    const own = keys[index]!;
    if (wanted.every((key, position) => own[position] === key)) return query;
    const span = { start: query.start, end: query.end };
    const alias = nameAt(span, "part");
    const items = [...all].map(([key, name]): Syntax.SelectItem => {
      const label = nameAt(span, name);
      return {
        expression: own.includes(key) ? columnAt(span, alias, label) : { kind: "null", ...span },
        alias: label,
        ...span,
      };
    });
    return {
      ...selectOf(span, [], [{ kind: "derived", query, lateral: false, alias, columns: [], ...span }], null),
      items,
    };
  });
}
