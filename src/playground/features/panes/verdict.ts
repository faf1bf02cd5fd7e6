import type { DialectName } from "../../protocol/databases.js";
import { isMistake, wasStopped } from "../../state/runs/shown-outcome.js";
import type { Selection } from "../../state/runs/selection.js";

export type Verdict =
  | "as written"
  | "not translated"
  | "ran"
  | "running"
  | "stopped"
  | "rewritten"
  | "differs"
  | "failed"
  | "will not run"
  | "mistake in the query"
  | "not run here";

/** Only what is known, the gravest first. A rewrite is joined by whether it ran, since it alone would not say. */
export function verdictsFor(dialect: DialectName, { statement, answers, stale }: Selection): Verdict[] {
  const rendering = statement?.renderings[dialect];
  if (!rendering) return [];
  if (isMistake(statement)) return ["mistake in the query"];
  if (rendering.kind === "refused") return ["will not run"];

  // An answer to older text says nothing about the SQL on show.
  const answer = answers.find((side) => side.statement?.database === dialect && side.stale === stale);
  const outcome = answer?.statement?.outcome;
  const kinds = new Set(rendering.bound.notes.map((note) => note.kind));
  if (kinds.has("unsupported") || outcome?.kind === "refused") return ["will not run"];
  const origin: Verdict[] = rendering.raw === "source" ? ["as written"] : [];
  if (outcome?.kind === "failed") return [...origin, "failed"];
  const changes = [...origin, ...(["rewritten", "differs"] as const).filter((kind) => kinds.has(kind))];
  if (!answer || outcome?.kind === "unsent") {
    // Only the database itself can vouch for SQL that was passed on unread.
    return rendering.raw === "untranslated" ? ["not translated", "not run here"] : [...changes, "not run here"];
  }
  if (outcome) return [...changes, "ran"];
  return [...changes, wasStopped(answer) ? "stopped" : "running"];
}
