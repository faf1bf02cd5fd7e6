import type { ReactNode } from "react";
import type { ShownNote } from "../../protocol/messages.js";
import { jumpTo } from "../../state/workspace/editor.js";
import type { Tone } from "../../ui/controls.js";

export function Note({ tone, message, place }: { tone: Tone; message: string; place?: ShownNote["place"] }): ReactNode {
  return (
    <p className="note" role="note" data-tone={tone}>
      {message}{" "}
      {place && (
        <button onClick={() => jumpTo({ file: "query.sql", ...place })}>
          line {place.line}, column {place.column}
        </button>
      )}
    </p>
  );
}
