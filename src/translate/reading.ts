import type { Dialect } from "../compiler/dialect.js";
import type { Grammar } from "../syntax/parser/grammar.js";
import type { DateReading } from "./dates/rules.js";
import type { DefinitionRules } from "./definitions/rules.js";
import type { DumpRules } from "./dumps/rules.js";
import type { ExpressionRules } from "./expressions/rules.js";
import type { StatementRules } from "./statements/rules.js";

/** What one database's SQL means. Every field is required, so a new database must answer every question. */
export interface Reading {
  readonly grammar: Grammar;
  /** How Aludel writes this database's SQL. Rules may read its spellings backwards. */
  readonly dialect: () => Dialect;
  readonly expressions: ExpressionRules;
  readonly dates: DateReading;
  readonly definitions: DefinitionRules;
  readonly dumps: DumpRules;
  readonly statements: StatementRules;
}
