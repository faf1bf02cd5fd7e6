import type { TypeReading } from "../../schema/declared-type.js";
import type { Numbering } from "../../schema/description.js";

/** What one database makes of CREATE TABLE. */
export interface DefinitionRules {
  /** A type as it is written. Its name is "custom" where `t` lacks it. */
  readonly readType: (spec: string) => TypeReading;
  /** Whether it keeps a default or a check as it was typed. The others keep a form of their own. */
  readonly keepsSqlAsWritten: boolean;
  /** What its word for a numbered column means. "standard" is as GENERATED … AS IDENTITY says. */
  readonly identity: Numbering | "standard";
  /** What a column loses where ALTER TABLE restates it without that part. */
  readonly restatedColumnResets: readonly ("nullable" | "default")[];
  /** The types that number their column. */
  readonly serialTypes: RegExp | null;
  /** The type that is numbered where it is a table's whole key. */
  readonly rowIdType: RegExp | null;
}
