// Chooses between a database's own SQL for a part of a schema and the portable form, and says when there is neither.
import type { SchemaExpression, Variants } from "../../sql/nodes/index.js";
import type { Compiler } from "../compiler.js";
import { MARKER } from "../parameters.js";

/** The feature of each note about something that a database does not get. */
export const LEFT_OUT = "left out";

export function ownSpelling(variants: Pick<Variants, "spellings"> | null | undefined, c: Compiler): string | undefined {
  return variants?.spellings[c.dialect.family];
}

/** The SQL of the first database that has any, for a message. */
export function firstSpelling({ spellings }: Pick<Variants, "spellings">): string {
  return Object.values(spellings)[0] ?? "";
}

/** A note to put where a clause would be. */
export function leftOut(what: string, sql: string, c: Compiler): string {
  return c.note("differs", LEFT_OUT, `${c.dialect.title} does not get ${what}: ${sql}`, "");
}

/** A whole statement that the database cannot be sent. */
export function leftOutStatement(what: string, sql: string, c: Compiler): string {
  return c.note(
    "unsupported",
    LEFT_OUT,
    `${c.dialect.title} does not get ${what}, which is another database's SQL.`,
    sql,
  );
}

export function withCaveat(variants: Variants | null, sql: string, c: Compiler): string {
  return variants?.caveat ? c.note("differs", "translation", variants.caveat, sql) : sql;
}

export function isUnsupported(sql: string, c: Compiler): boolean {
  return c.notes.some(({ kind }, index) => kind === "unsupported" && sql.includes(`${MARKER}<${index}${MARKER}`));
}

/** The database's own SQL, or else what `render` gives. Null where a `sqlFor` has nothing that this database takes. */
export function chosen({ variants }: SchemaExpression, c: Compiler, render: () => string): string | null {
  if (!variants) return render();
  const own = ownSpelling(variants, c);
  if (own !== undefined || !variants.isPortable) return own ?? null;
  const sql = render();
  return isUnsupported(sql, c) ? null : withCaveat(variants, sql, c);
}
