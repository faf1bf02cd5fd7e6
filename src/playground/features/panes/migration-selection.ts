import { useMemo } from "react";
import { useMigration } from "../../state/migration/differences.js";
import type { Selection } from "../../state/runs/hooks.js";
import { useEditor } from "../../state/workspace/editor.js";

/** While `schema.ts` is on show and differs from the stored database, the panes show the migration. */
export function useMigrationSelection(): Selection | null {
  const isOnShow = useEditor(({ file }) => file === "schema.ts");
  const renderings = useMigration(({ differences }) => differences?.renderings);
  return useMemo(() => {
    if (!isOnShow || !renderings) return null;
    const unsent = { database: null, paramSets: 1, outcome: null, plan: null };
    const statement = { ...unsent, file: "schema.ts", line: 1, span: [1, 1] as [number, number], renderings };
    return { run: null, stale: false, index: 0, statement, answers: [] };
  }, [isOnShow, renderings]);
}
