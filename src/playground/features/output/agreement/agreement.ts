// What the line above two databases' results says.
import { hasOrderBy } from "../../../common/sql/clauses.js";
import { tokenize } from "../../../common/sql/tokens.js";
import { TITLES } from "../../../protocol/databases.js";
import { LIMITS } from "../../../protocol/limits.js";
import type { Answer } from "../../../state/runs/selection.js";
import type { Outcome, RowsOutcome } from "../../../protocol/messages.js";
import { plural } from "../../../ui/format.js";
import { compareRows, type Comparison } from "./compare.js";
import { answeredBy, isMistake, shownOutcome } from "../../../state/runs/shown-outcome.js";

export interface Finding {
  readonly kind: "same" | "close" | "reordered" | "different" | "failed" | "none";
  readonly text: string;
  readonly marks?: Comparison["marks"];
}

/** Gives a verdict only once both databases have answered the same text. */
export function findAgreement(left: Answer, right: Answer): Finding {
  const sides = [left, right];
  const round = Math.max(left.runs.round, right.runs.round);
  const awaited = sides.filter(({ runs }) => runs.round < round || !runs.latest?.finished);
  if (awaited.length > 0) return none(`Waiting for ${titles(awaited)}…`);

  const shown = sides.map(shownOutcome);
  const [a, b] = shown.map(({ outcome, stale }) => (stale ? null : outcome));
  const having = (kind: Outcome["kind"]): Answer[] => sides.filter((_, index) => [a, b][index]?.kind === kind);
  if (shown.some(({ stale }) => stale) || isMistake(left.statement)) return none("Nothing to compare until it runs");
  const failed = sides.filter((side) => having("failed").includes(side) || having("refused").includes(side));
  if (failed.length > 0) return { kind: "failed", text: `It failed on ${titles(failed)}` };
  if (!a || !b || having("unsent").length > 0) return none("Nothing to compare");
  if (answeredBy(left) === answeredBy(right)) {
    return none(`Nothing to compare: the code sent this to an engine of its own, on ${answeredBy(left)}`);
  }

  if (a.kind === "rows" && b.kind === "rows") return ofRows(a, b, () => sides.some(asksForOrder));
  if (a.kind === "changed" && b.kind === "changed") return ofCounts(sides, [a.rowCount, b.rowCount]);
  if (a.kind === "streamed" || b.kind === "streamed") return none("Streamed rows are not compared");
  return { kind: "different", text: `Only ${titles(having("rows"))} gave rows` };
}

function ofRows(left: RowsOutcome, right: RowsOutcome, isOrdered: () => boolean): Finding {
  const { agreement, roughly, marks } = compareRows(left, right, isOrdered);
  const extent = left.capped || right.capped ? `, judging by the first ${plural(LIMITS.rows, "row")}` : "";
  const finding = (kind: Finding["kind"], text: string): Finding => ({ kind, text: text + extent, marks });

  if (agreement === "different" || left.capped !== right.capped) return finding("different", "The rows differ");
  if (agreement === "same") {
    return roughly ? finding("close", "Only the last digits of some numbers differ") : finding("same", "Same rows");
  }
  const digits = roughly ? ", and the last digits of some numbers differ" : "";
  if (roughly || isOrdered()) return finding("reordered", `The rows come in another order${digits}`);
  return finding("same", "Same rows in another order, as the query has no ORDER BY");
}

function ofCounts(sides: readonly Answer[], counts: readonly [number | null, number | null]): Finding {
  const [left, right] = counts;
  // Plain SQL that changed nothing has no count.
  if ((left ?? 0) === (right ?? 0)) {
    return { kind: "same", text: left === null ? "Done on both" : `Same count: ${plural(left, "row")} changed` };
  }
  const each = sides.map((side, index) => `${plural(counts[index] ?? 0, "row")} on ${answeredBy(side)}`);
  return { kind: "different", text: `The counts differ: it changed ${each.join(" and ")}` };
}

function asksForOrder({ statement, database }: Answer): boolean {
  const dialect = statement?.database ?? database;
  const rendering = statement?.renderings[dialect];
  return rendering?.kind !== "sql" || hasOrderBy(tokenize(rendering.bound.sql, dialect));
}

function titles(sides: readonly Answer[]): string {
  return sides.map(({ database }) => TITLES[database]).join(" and ");
}

function none(text: string): Finding {
  return { kind: "none", text };
}
