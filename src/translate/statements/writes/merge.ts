// A MERGE as the UPDATE, DELETE, INSERT or upsert that it amounts to.
import type * as Syntax from "../../../syntax/tree/index.js";
import type { Translation } from "../../translation.js";
import { Untranslatable } from "../../untranslatable.js";
import { allOf, columnAt, conjunctsOf, isQuery, nameAt, replaceParts, selectOf } from "../syntax.js";
import { uniqueKeys } from "./upsert.js";

type Insertion = Extract<Syntax.MergeAction, { kind: "insert" }>;

function refuse(at: Syntax.Span, reason: string): never {
  throw new Untranslatable(at, "MERGE", reason);
}

const lower = ({ text }: Syntax.Name): string => text.toLowerCase();

function asInsert(
  merge: Syntax.Merge,
  action: Insertion,
  where: Syntax.Expression | null,
  onConflict: readonly Syntax.OnConflict[],
): Syntax.Insert {
  const source = selectOf(merge, action.values, [merge.source], where);
  return {
    ...merge,
    kind: "insert",
    or: null,
    columns: action.columns,
    overriding: null,
    source,
    rowAlias: null,
    onConflict,
  };
}

function asUpsert(
  merge: Syntax.Merge,
  matched: Syntax.MergeBranch,
  action: Insertion,
  translation: Translation,
): Syntax.Insert {
  const { target } = merge;
  const table = translation.catalog.find(target.table);
  const declared = table?.node.columns ?? [];
  const columns =
    action.columns.length > 0
      ? action.columns
      : declared.map(({ name }) => ({ ...nameAt(target, name), quoted: true }));
  const isOfTarget = (part: Syntax.Expression): part is Syntax.ColumnReference =>
    part.kind === "column" &&
    (part.qualifiers.length > 0
      ? lower(part.qualifiers.at(-1)!) === lower(target.alias ?? target.table.name)
      : declared.some(({ name }) => name.toLowerCase() === lower(part.name)));
  const spelling = (part: Syntax.Expression): string =>
    part.kind === "column" ? lower(part.name) : translation.textOf(part);
  const insertedAs = (part: Syntax.Expression): Syntax.Name | undefined =>
    columns[action.values.findIndex((value) => spelling(value) === spelling(part))];

  const keys = conjunctsOf(merge.on).map((condition) => {
    const sides = condition.kind === "binary" && condition.operator === "=" ? [condition.left, condition.right] : [];
    const own = sides.find(isOfTarget);
    const position = own ? columns.findIndex((name) => lower(name) === lower(own.name)) : -1;
    const inserted = action.values[position];
    if (!own || !inserted || spelling(inserted) !== spelling(sides.find((side) => side !== own)!))
      refuse(condition, "An upsert matches rows only by the values that it inserts into a unique key.");
    return { ...own, qualifiers: [] };
  });
  const names = keys
    .map(({ name }) => lower(name))
    .sort()
    .join();
  const namesOf = (unique: readonly string[]): string =>
    declared
      .filter(({ key }) => unique.includes(key))
      .map(({ name }) => name.toLowerCase())
      .sort()
      .join();
  if (table && !uniqueKeys(table.node).some((unique) => namesOf(unique.keys) === names))
    refuse(merge.on, "An upsert matches rows only by a unique key, and the schema has none of these columns.");
  if (!table)
    translation.note(
      merge.on,
      "differs",
      "MERGE",
      "This becomes an upsert, so these columns are taken to be a unique key.",
    );

  const fromExcluded = <Tree>(tree: Tree): Tree =>
    replaceParts(tree, (part) => {
      if (isQuery(part)) refuse(part, "Aludel cannot carry a subquery from MERGE into an upsert.");
      if (part.kind !== "column" || isOfTarget(part)) return undefined;
      const name = insertedAs(part) ?? refuse(part, "An upsert can set a row only from the values that it inserts.");
      return columnAt(part, nameAt(part, "excluded"), name);
    });
  const set =
    matched.action.kind === "update"
      ? matched.action.set.map((each) => ({ ...each, value: fromExcluded(each.value) }))
      : [];
  const { start, end } = matched;
  return asInsert(merge, action, null, [
    { start, end, target: keys, targetWhere: null, constraint: null, set, where: fromExcluded(matched.condition) },
  ]);
}

export function plainWrite(
  merge: Syntax.Merge,
  translation: Translation,
): Syntax.Insert | Syntax.Update | Syntax.Delete {
  const { target, source, on } = merge;
  const last = (branch: Syntax.MergeBranch): boolean =>
    merge.branches.findLast(({ when }) => when === branch.when) === branch;
  const branches = merge.branches.filter((branch) => branch.action.kind !== "nothing" || !last(branch));
  const matched = branches.find(({ when }) => when === "MATCHED");
  const unmatched = branches.find(({ when }) => when === "NOT MATCHED");
  const other = branches.find(
    (each) =>
      (each !== matched && each !== unmatched) ||
      each.action.kind === "nothing" ||
      (each.action.kind === "update" && each.action.deleteWhere),
  );
  if (other || branches.length === 0)
    refuse(other ?? merge, "Aludel takes a MERGE with one action for rows that match, and one for new rows.");

  if (unmatched?.action.kind === "insert") {
    if (!matched) {
      const { start, end } = on;
      const absent: Syntax.Not = {
        kind: "not",
        start,
        end,
        operand: {
          kind: "exists",
          start,
          end,
          query: selectOf(on, [{ kind: "number", text: "1", start, end }], [target], on),
        },
      };
      return asInsert(merge, unmatched.action, allOf([absent, ...conjunctsOf(unmatched.condition)]), []);
    }
    if (unmatched.condition || matched.action.kind !== "update")
      refuse(unmatched, "An upsert inserts each new row, and can only update the others.");
    return asUpsert(merge, matched, unmatched.action, translation);
  }
  const { action, condition } = matched ?? refuse(merge, "This MERGE does nothing that Aludel knows.");
  const shared = { ...merge, or: null, where: allOf([on, ...conjunctsOf(condition)]), orderBy: [], limit: null };
  return action.kind === "update"
    ? { ...shared, kind: "update", set: action.set, from: [source] }
    : { ...shared, kind: "delete", targets: [target], from: [], using: [source] };
}
