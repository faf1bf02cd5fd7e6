import { FileUp } from "lucide-react";
import { useState, type ReactNode } from "react";
import { MAX_FILE_BYTES } from "../../../files/index.js";
import { plural } from "../../ui/format.js";
import { Modal } from "../../ui/Modal.js";
import { clashChoice, closeImport, importFiles, importText, useImport, work } from "./import-store.js";
import { ImportOptions } from "./ImportOptions.js";
import { ImportPreview } from "./ImportPreview.js";

/** More than this would make a text area slow, so it goes straight to the preview. */
const LONGEST_EDITED_PASTE = 100_000;

export function ImportDialog(): ReactNode {
  const source = useImport((state) => state.source);
  const title = source ? `Import ${source.name || "pasted text"}` : "Import data";
  return (
    <Modal title={title} onClose={closeImport}>
      <div className="import">{source ? <Review key={source.id} /> : <Chooser />}</div>
    </Modal>
  );
}

function Chooser(): ReactNode {
  const [text, setText] = useState("");
  return (
    <>
      <label className="drop-zone">
        <FileUp />
        <strong>Choose a file, or drop it here</strong>
        <span className="muted">
          CSV, TSV, JSON, JSON Lines, Excel, Parquet, a SQL script or a SQLite file, up to {MAX_FILE_BYTES / 1e6} MB. It
          stays in your browser.
        </span>
        <input
          className="visually-hidden"
          type="file"
          multiple
          autoFocus
          onChange={({ target }) => {
            importFiles([...(target.files ?? [])]);
            target.value = "";
          }}
        />
      </label>
      <textarea
        className="input"
        aria-label="Pasted data"
        placeholder="Or paste rows here, from a spreadsheet for example"
        spellCheck={false}
        value={text}
        onChange={({ target: { value } }) => (value.length > LONGEST_EDITED_PASTE ? importText(value) : setText(value))}
      />
      <Footer>
        <button className="button primary" disabled={text.trim() === ""} onClick={() => importText(text)}>
          Preview
        </button>
      </Footer>
    </>
  );
}

function Review(): ReactNode {
  const state = useImport();
  const { previewed, step, queue } = state;
  const isReady = step === null && previewed?.preview.problems.length === 0 && clashChoice(state) !== "fail";
  return (
    <>
      {previewed && (
        <fieldset disabled={step === "store"}>
          <ImportOptions {...previewed} />
          <ImportPreview preview={previewed.preview} />
        </fieldset>
      )}
      <Footer>
        {queue.length > 0 && (
          <button className="button" disabled={step === "store"} onClick={() => importFiles(queue)}>
            Skip ({plural(queue.length, "more file")})
          </button>
        )}
        <button className="button primary" disabled={!isReady} onClick={() => work("store")}>
          Import
        </button>
      </Footer>
    </>
  );
}

function Footer({ children }: { children: ReactNode }): ReactNode {
  const { step, progress, error, previewed } = useImport();
  const faults = error === null ? (previewed?.preview.problems ?? []) : [error];
  const doing = progress?.phase === "storing" ? "Storing" : "Reading";
  return (
    <div className="import-footer">
      {faults.length > 0 && (
        <p className="callout" data-tone="bad" role="alert">
          {faults.join(" ")}
        </p>
      )}
      <div className="row">
        {step && (
          <label className="field">
            {doing}
            <progress value={progress?.fraction} />
          </label>
        )}
        <span className="spacer" />
        <button className="button outlined" onClick={closeImport}>
          Cancel
        </button>
        {children}
      </div>
    </div>
  );
}
