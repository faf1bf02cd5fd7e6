import "./migration.css";
import { DatabaseZap } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { Differences } from "../../../protocol/migration-jobs.js";
import { setRename, useMigration } from "../../../state/migration/differences.js";
import { showFile, useEditor } from "../../../state/workspace/editor.js";
import { applyMigration, updateSchema } from "./actions.js";

/** Says that `schema.ts` and the stored database differ. Beside that file it lists how, as the panes show the SQL. */
export function MigrationBar(): ReactNode {
  const { differences, isCurrent } = useMigration();
  const isOpen = useEditor(({ file }) => file === "schema.ts");
  const [isWorking, setWorking] = useState(false);
  if (!differences) return null;

  const losesData = differences.changes.some((change) => change.losesData);
  const disabled = isWorking || !isCurrent;
  const work = async (action: () => Promise<void>): Promise<void> => {
    setWorking(true);
    await action().finally(() => setWorking(false));
  };
  return (
    <section className="migration" aria-label="Migration">
      <div className="migration-head">
        <p role="status">
          <DatabaseZap />
          schema.ts and the stored database differ
        </p>
        {isOpen ? (
          <button
            className={losesData ? "button danger" : "button primary"}
            disabled={disabled}
            onClick={() => work(() => applyMigration(differences))}
          >
            {losesData ? "Apply, and lose data" : "Apply the migration"}
          </button>
        ) : (
          <button className="button outlined" onClick={() => showFile("schema.ts")}>
            Show the migration
          </button>
        )}
        <button
          className="button outlined"
          title="Keep the database as it is, and describe that in schema.ts"
          disabled={disabled}
          onClick={() => work(updateSchema)}
        >
          Update schema.ts
        </button>
      </div>
      {isOpen && <Changes {...differences} />}
    </section>
  );
}

function Changes({ changes, renameChoices }: Differences): ReactNode {
  const renames = useMigration((state) => state.renames);
  return (
    <div className="migration-changes" tabIndex={0}>
      <ul>
        {changes.map(({ description, losesData }, index) => (
          <li key={index}>
            {description}{" "}
            {losesData && (
              <span className="badge" data-tone="bad">
                loses data
              </span>
            )}
          </li>
        ))}
      </ul>
      {renameChoices.map(({ from, to }) => (
        <label className="field" key={from}>
          <span>
            Was <code>{from}</code> renamed?
          </span>
          <select
            className="select"
            value={to.find((name) => name === renames[from]) ?? ""}
            onChange={(event) => setRename(from, event.target.value)}
          >
            <option value="">No, drop it</option>
            {to.map((name) => (
              <option key={name} value={name}>
                Yes, to {name}
              </option>
            ))}
          </select>
        </label>
      ))}
    </div>
  );
}
