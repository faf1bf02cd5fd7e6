import "./panes.css";
import "./sql/sql.css";
import { FileOutput } from "lucide-react";
import { memo, type ReactNode } from "react";
import { useSelection } from "../../state/runs/hooks.js";
import { replaceText } from "../../state/workspace/replace-text.js";
import { CopyButton } from "../../ui/controls.js";
import { plural } from "../../ui/format.js";
import { typescriptLines } from "../../ui/typescript-lines.js";
import { Note } from "./Note.js";

const MAX_CHARACTERS = 12_000;

/** All of `query.sql` as the code that builds the same statements. */
export function TypeScriptPane(): ReactNode {
  const { run, stale } = useSelection();
  const { code, noCodeBecause } = run?.reading ?? {};
  return (
    <section className="card pane code-pane" aria-label="TypeScript" data-stale={stale}>
      <div className="pane-head">
        <h2>TypeScript</h2>
        {code && <CopyButton label="Copy the TypeScript" text={code} />}
        <div className="verdicts">
          {code && (
            <button className="button outlined open-code" onClick={() => openInEditor(code)}>
              <FileOutput />
              Open in query.ts
            </button>
          )}
        </div>
      </div>
      <div className="pane-body" tabIndex={0}>
        {noCodeBecause && <Note tone="neutral" message={noCodeBecause} />}
        {code && <Code code={code} />}
      </div>
    </section>
  );
}

function openInEditor(code: string): void {
  replaceText({
    files: { "query.ts": code },
    shown: "query.ts",
    news: "The translation replaced the text of query.ts.",
  });
}

const Code = memo(function Code({ code }: { code: string }): ReactNode {
  return (
    <div className="sql">
      <code>
        {typescriptLines(code.slice(0, MAX_CHARACTERS).trimEnd()).map((line, index) => (
          <span className="sql-line code-line" key={index}>
            {line}
            {"\n"}
          </span>
        ))}
      </code>
      {code.length > MAX_CHARACTERS && (
        <p className="sql-more">… and {plural(code.length - MAX_CHARACTERS, "more character")}. Copy gives them all.</p>
      )}
    </div>
  );
});
