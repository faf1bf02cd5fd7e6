import type { ReactNode } from "react";
import { DATABASES, TITLES, WRITTEN_FOR_CHOICES, type WrittenFor as Choice } from "../../protocol/databases.js";
import type { Reading } from "../../protocol/messages.js";
import { useReading } from "../../state/runs/hooks.js";
import { setWrittenFor, useWorkspace } from "../../state/workspace/store.js";

const LABELS: Readonly<Record<Choice, string>> = { ...TITLES, detect: "Detect", "as-written": "As written" };

/** Above `query.sql`: the dialect in which it is read. */
export function WrittenFor(): ReactNode {
  const writtenFor = useWorkspace((workspace) => workspace.writtenFor);
  const reading = useReading();
  const suggestion = reading?.suggestion === writtenFor ? null : reading?.suggestion;
  return (
    <div className="written-for">
      <div className="field">
        <label htmlFor="written-for">Written for</label>
        <select
          id="written-for"
          className="select"
          value={writtenFor}
          onChange={(event) => setWrittenFor(event.target.value as Choice)}
        >
          {WRITTEN_FOR_CHOICES.map((choice) => (
            <option key={choice} value={choice}>
              {LABELS[choice]}
            </option>
          ))}
        </select>
      </div>
      <div aria-live="polite">
        {suggestion ? (
          <button className="button suggestion" onClick={() => setWrittenFor(suggestion)}>
            Looks like {TITLES[suggestion]}. Switch to it
          </button>
        ) : (
          hintFor(writtenFor, reading)
        )}
      </div>
    </div>
  );
}

function hintFor(choice: Choice, reading: Reading | undefined): string {
  if (choice === "as-written") return "Nothing is translated.";
  const from = choice === "detect" ? reading?.from : choice;
  if (!from) return "";
  const runsHere = DATABASES.some((name) => name === from);
  if (choice === "detect") return `Read as ${TITLES[from]}${runsHere ? "" : ", and run translated"}.`;
  return runsHere ? "" : "It runs translated here.";
}
