import { FileInput } from "lucide-react";
import type { ReactNode } from "react";
import { SAMPLE_SQL } from "../../common/sample-schema.js";
import type { Failure } from "../../protocol/messages.js";
import { replaceText } from "../../state/workspace/replace-text.js";
import { setWrittenFor, useWorkspace } from "../../state/workspace/store.js";
import { separatePastedSql } from "./text/pasted-sql.js";
import { withSqlAdded } from "../../common/sql/script.js";

/** For SQL that was pasted into `query.ts`. */
export function MoveSqlButton({ failure: { name, place, source } }: { failure: Failure }): ReactNode {
  const pasted =
    name === "SyntaxError" && place?.file === "query.ts" && source && separatePastedSql(source, place.line);
  if (!pasted) return null;
  const move = (): void => {
    const { files } = useWorkspace.getState();
    // A newer text is being run already.
    if (files["query.ts"] !== source) return;
    const own = files["query.sql"] === SAMPLE_SQL ? "" : files["query.sql"];
    if (own.trim() === "") setWrittenFor("detect");
    replaceText({
      files: { "query.ts": pasted.rest, "query.sql": withSqlAdded(own, pasted.sql) },
      shown: "query.sql",
      news: "The SQL was moved to query.sql.",
    });
  };
  return (
    <button className="button failure-fix" onClick={move}>
      <FileInput />
      <span>Move it to query.sql</span>
    </button>
  );
}
