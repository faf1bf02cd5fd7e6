import type { Backend } from "../../../engine/backend.js";

/** A parameter, as the server typed it when it prepared the statement. */
export interface ParameterDefinition {
  readonly columnType: number;
}

/** The little in which the servers that speak this protocol differ. */
export interface MysqlServer {
  readonly backend: Backend;
  /** Whether a preparation can safely run again with values of the same kinds. `word` is the statement's first. */
  keepsPreparation(word: string, args: readonly unknown[], parameters: readonly ParameterDefinition[]): boolean;
  /** What to tell someone whose server, by its version, is of the other kind; null where it is of this one. */
  mismatch(version: string): string | null;
}
