import type { Dialect } from "../../../compiler/dialect.js";
import type { Advisor, DriverConnection } from "../../../engine/drivers/driver.js";
import { respelling, type SpeltColumn } from "../dialect/respelling.js";
import { comparedColumns, writesOf } from "./spelt-columns.js";
import type { Spellings, Writes } from "./sqlite-spellings.js";

/** What a statement does, as `Query.effects`. */
export interface Effects {
  readonly writes: Writes | null | undefined;
  /** Whether it is a SELECT … FOR UPDATE. */
  readonly locks: boolean;
}

/** A connection of either driver. */
type SqliteConnection = DriverConnection & { readonly spellings: Spellings };

function numbersWarning({ table, name, type }: SpeltColumn): string {
  return (
    `Column "${name}" of "${table}" is declared as t.${type}() but holds numbers, which are read and compared as numbers. ` +
    "Declare it with a TypeDecorator that converts them."
  );
}

/** Chooses the dialect in which SQLite compares columns by the values that are read from them. */
export function respellingAdvisor(base: Dialect, warn: (message: string) => void): Advisor {
  const dialects = new Map<string, Dialect>();
  const warned = new Set<string>();

  function isVaried(column: SpeltColumn, spellings: Spellings): boolean {
    const spelling = spellings.of(column);
    if (spelling === "numbers" && !warned.has(column.key)) {
      warned.add(column.key);
      warn(numbersWarning(column));
    }
    return spelling !== "standard";
  }

  /** Null where the columns can be compared as they are, and so keep their indexes. */
  function dialectFor(compared: readonly SpeltColumn[], link: DriverConnection): Dialect | null {
    const varied = compared.filter((column) => isVaried(column, (link as SqliteConnection).spellings));
    if (varied.length === 0) return null;
    const key = varied.map((column) => column.key).join("\0");
    const dialect = dialects.get(key) ?? respelling(base, varied);
    dialects.set(key, dialect);
    return dialect;
  }

  return (statement) => {
    const compared = comparedColumns(statement);
    const effects: Effects = {
      writes: writesOf(statement),
      locks: statement.kind === "select" && statement.lock !== null,
    };
    return {
      effects,
      dialectNow: compared.length > 0 ? (link) => dialectFor(compared, link) : null,
    };
  };
}
