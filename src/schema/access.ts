import type { Dialect } from "../compiler/dialect.js";
import type { Statement } from "../sql/builders/statement.js";
import type { Ask, Catalog } from "./description.js";

/** How a database behaves when tables are created and dropped. */
export interface SchemaCapabilities {
  /** Whether a rollback undoes DDL. Where it does not, DDL also commits the work before it. */
  readonly transactionalDdl: boolean;
  /** Whether a failed statement leaves its transaction fit for nothing but a rollback. */
  readonly failureAbortsTransaction: boolean;
  /** Whether views that depend on one another must go in one DROP VIEW. */
  readonly dropsViewsTogether: boolean;
  /** Where a foreign key cannot be dropped, the statement that makes its checks wait for COMMIT. */
  readonly deferForeignKeys: string | null;
}

/** What creating, dropping and reflecting tables need of a connection. */
export interface SchemaAccess {
  readonly capabilities: SchemaCapabilities;
  readonly catalog: Catalog;
  readonly dialect: Dialect;
  readonly ask: Ask;
  /** Whether a rollback would undo the DDL that was sent. */
  canRollBackDdl(): boolean;
  warn(message: string): void;
  execute(statement: Statement): Promise<unknown>;
}
