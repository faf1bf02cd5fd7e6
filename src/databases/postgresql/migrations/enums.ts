// An enum type can gain members. To lose or reorder any, it is replaced. https://www.postgresql.org/docs/15/sql-altertype.html
import type { Comparison } from "../../../migrate/model.js";
import { renderDdl, type ScriptWriter } from "../../../migrate/script/writer.js";
import type { SqlType } from "../../../sql/types/sql-type.js";
import { creationPlan } from "../../../compiler/schema-plan.js";

type Typed = { readonly type: SqlType };

export function namedEnumIn(type: SqlType): SqlType | null {
  return type.enumName !== null ? type : type.inner && namedEnumIn(type.inner);
}

function byName(types: readonly SqlType[]): Map<string, SqlType> {
  return new Map(types.flatMap((type) => namedEnumIn(type) ?? []).map((type) => [type.enumName!, type]));
}

export class EnumChanges {
  private readonly before: Map<string, SqlType>;
  private readonly after: Map<string, SqlType>;

  constructor(
    private readonly comparison: Comparison,
    private readonly script: ScriptWriter,
  ) {
    const { tables } = comparison;
    const stored = tables.flatMap(({ before, columns }): readonly Typed[] =>
      columns.length > 0 ? columns.flatMap((column) => column.before ?? []) : (before?.described.columns ?? []),
    );
    const declared = tables.flatMap(({ after, columns }): readonly Typed[] =>
      columns.length > 0 ? columns.flatMap((column) => column.after ?? []) : after && !after.view ? after.columns : [],
    );
    this.before = byName(stored.map(({ type }) => type));
    this.after = byName(declared.map(({ type }) => type));
  }

  /** The members that the type can simply gain. Null where it is new, or must be replaced. */
  gained(name: string): string[] | null {
    const [old, wanted] = [this.before.get(name)?.members, this.after.get(name)?.members];
    if (!old || !wanted || JSON.stringify(wanted.filter((member) => old.includes(member))) !== JSON.stringify(old))
      return null;
    const added = wanted.filter((member) => !old.includes(member));
    return added.length > 0 && this.mentions(added) ? null : added;
  }

  /** A member cannot be used in the transaction that adds it. */
  private mentions(members: readonly string[]): boolean {
    const { script } = this;
    const tables = this.comparison.tables.flatMap(({ after }) => (after ? { node: after } : []));
    return creationPlan(tables, script.dialect).some(({ node }) => {
      if (node.kind !== "ddl" || node.action.name === "createEnum") return false;
      const sql = script.peek((c) => renderDdl(node.action, c));
      return members.some((member) => sql.includes(script.literal(member)));
    });
  }

  writeNew(): void {
    const { script } = this;
    for (const [name, type] of this.after) {
      const isUnused = script.isOwn && !this.before.has(name) && this.comparison.enumTypes.includes(name);
      if (isUnused)
        script.ddl({ name: "dropEnum", type }, "No table has this type, so it is made again with its new members.");
      const [added, head] = [this.gained(name), `ALTER TYPE ${script.quote(name)}`];
      for (const member of added ?? []) {
        const next = type.members!.slice(type.members!.indexOf(member)).find((each) => !added!.includes(each));
        script.add(
          `${head} ADD VALUE ${script.literal(member)}${next === undefined ? "" : ` BEFORE ${script.literal(next)}`}`,
        );
      }
      if (added) continue;
      if (this.before.has(name)) script.add(`${head} RENAME TO ${script.quote(`aludel_old_${name}`)}`);
      script.ddl({ name: "createEnum", type });
    }
  }

  writeDrops(): void {
    for (const [name, type] of this.before) {
      if (this.gained(name)) continue;
      this.script.ddl({
        name: "dropEnum",
        type: { ...type, enumName: this.after.has(name) ? `aludel_old_${name}` : name },
      });
    }
  }
}
