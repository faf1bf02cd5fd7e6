import type { Dialect } from "../../compiler/dialect.js";
import type { SchemaChange } from "../changes.js";
import type { Comparison } from "../model.js";
import type { MigrationRules } from "../rules.js";
import { ScriptWriter } from "./writer.js";

/** `source` is the database that the comparison was read from. */
export function writeScript(
  comparison: Comparison,
  source: MigrationRules,
  dialect: Dialect,
  rules: MigrationRules,
): ScriptWriter {
  const script = new ScriptWriter(dialect, source.lexicalRules, comparison.database === dialect.family);
  rules.write(comparison, script);
  return script;
}

/** A name may hold a line break, which would end the comment. */
function comment(text: string): string {
  return `-- ${text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ")}`;
}

export function scriptText(script: ScriptWriter, changes: readonly SchemaChange[], rules: MigrationRules): string {
  if (changes.length === 0) return "";
  const heading = [
    ...changes.map(({ description, losesData }) => comment(`${description}${losesData ? " (may lose data)" : ""}`)),
    ...script.notes.filter(({ kind }) => kind !== "rewritten").map(({ message }) => comment(`Note: ${message}`)),
  ];
  const { transaction } = rules;
  const lines = (statements: readonly (string | undefined)[]): string =>
    statements.flatMap((sql) => (sql === undefined ? [] : rules.terminated(sql))).join("\n");
  const blocks = [
    heading.join("\n"),
    lines([...script.before, transaction?.begin]),
    ...script.steps.map(
      (step) => (step.comment === null ? "" : `${comment(step.comment)}\n`) + rules.terminated(step.sql),
    ),
    lines([transaction?.commit, ...script.after]),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
