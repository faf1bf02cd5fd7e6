import {
  Check,
  CircleDashed,
  EqualNot,
  PenLine,
  RefreshCw,
  Square,
  TriangleAlert,
  X,
  type LucideIcon,
} from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { TITLES, type DialectName } from "../../protocol/databases.js";
import type { Selection } from "../../state/runs/hooks.js";
import type { Rendering, SqlText } from "../../protocol/messages.js";
import { CopyButton, type Tone } from "../../ui/controls.js";
import { plural } from "../../ui/format.js";
import { useSettings } from "../../state/settings.js";
import { Caveats } from "./Caveats.js";
import { Note } from "./Note.js";
import { SqlView, type SqlMark } from "./sql/SqlView.js";
import { verdictsFor, type Verdict } from "./verdict.js";

const VERDICT_LOOKS: Record<Verdict, [Tone, LucideIcon]> = {
  "as written": ["neutral", PenLine],
  "not translated": ["warn", TriangleAlert],
  ran: ["good", Check],
  running: ["neutral", CircleDashed],
  stopped: ["warn", Square],
  rewritten: ["info", RefreshCw],
  differs: ["warn", EqualNot],
  failed: ["bad", X],
  "will not run": ["bad", X],
  "mistake in the query": ["bad", X],
  "not run here": ["neutral", CircleDashed],
};

const VERDICT_HINTS: Partial<Record<Verdict, string>> = {
  "as written": "Your own text, which was written for this database",
  "not translated": "This holds SQL as you wrote it, which was neither translated nor checked for this database",
};

const NOTE_TONES = { rewritten: "info", differs: "warn", unsupported: "bad" } as const;

export function Pane({ dialect, selection }: { dialect: DialectName; selection: Selection }): ReactNode {
  const { inlineValues, base } = useSettings();
  const { statement } = selection;
  const rendering = statement?.renderings[dialect];
  const text = shownText(rendering, inlineValues);
  const baseText = base && base !== dialect ? shownText(statement?.renderings[base], inlineValues) : null;
  const marks = useMemo(() => marksOf(text), [text]);
  const verdicts = verdictsFor(dialect, selection);

  return (
    <section className="pane" aria-label={TITLES[dialect]} data-stale={selection.stale}>
      <div className="pane-head">
        <h2>{TITLES[dialect]}</h2>
        {text && <CopyButton label={`Copy the ${TITLES[dialect]} SQL`} text={text.sql} />}
        <div className="verdicts">
          {verdicts.map((verdict) => (
            <VerdictBadge key={verdict} verdict={verdict} />
          ))}
        </div>
      </div>
      <div className="pane-body" tabIndex={0}>
        {rendering?.kind === "refused" && <Note tone="bad" message={rendering.reason} />}
        {/* There before any SQL, so that it knows its width and lays the first SQL out once. */}
        <SqlView
          sql={text?.sql ?? ""}
          dialect={dialect}
          statement={statement}
          marks={marks}
          baseSql={baseText?.sql}
          baseDialect={base ?? undefined}
        />
        {inlineValues && rendering?.kind === "sql" && !rendering.inline && (
          <Note tone="neutral" message="Some of these values cannot be written inline." />
        )}
      </div>
      {text && text.notes.length > 0 && (
        <div className="notes" tabIndex={0}>
          {text.notes.map((note, index) => (
            <Note key={index} tone={NOTE_TONES[note.kind]} message={note.message} place={note.place} />
          ))}
        </div>
      )}
      {rendering?.kind === "sql" && <Caveats caveats={rendering.caveats} />}
      {rendering?.kind === "sql" && text === rendering.bound && (
        <Parameters rendering={rendering} sets={statement?.paramSets ?? 1} />
      )}
    </section>
  );
}

function VerdictBadge({ verdict }: { verdict: Verdict }): ReactNode {
  const [tone, Icon] = VERDICT_LOOKS[verdict];
  return (
    <span className="badge" data-tone={tone} title={VERDICT_HINTS[verdict]}>
      <Icon />
      {verdict}
    </span>
  );
}

function Parameters({ rendering, sets }: { rendering: Extract<Rendering, { kind: "sql" }>; sets: number }): ReactNode {
  const { params, paramCount } = rendering;
  if (paramCount === 0) return null;
  return (
    <div className="parameters" role="group" aria-label="Parameters" tabIndex={0}>
      <dl>
        {params.map(({ name, value }, index) => (
          <div key={index}>
            <dt>{name}</dt> <dd>{value}</dd>{" "}
          </div>
        ))}
      </dl>
      {paramCount > params.length && <p>… and {plural(paramCount - params.length, "more parameter")}</p>}
      {sets > 1 && <p>The first of {plural(sets, "set")}</p>}
    </div>
  );
}

function shownText(rendering: Rendering | undefined, inlineValues: boolean): SqlText | null {
  if (rendering?.kind !== "sql") return null;
  return (inlineValues && rendering.inline) || rendering.bound;
}

function marksOf(text: SqlText | null): SqlMark[] {
  return (text?.marks ?? []).flatMap(({ note: index, start, end }) => {
    const note = text?.notes[index];
    return note ? [{ start, end, tone: NOTE_TONES[note.kind], title: note.message }] : [];
  });
}
