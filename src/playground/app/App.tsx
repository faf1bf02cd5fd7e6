import "./app.css";
import { lazy, Suspense, useEffect, useRef, useSyncExternalStore, type ReactNode } from "react";
import { Group, Panel, Separator } from "react-resizable-panels";
import { EditorCard } from "../features/editor/EditorCard.js";
import { OutputCard } from "../features/output/OutputCard.js";
import { PanesCard } from "../features/panes/PanesCard.js";
import { TypeScriptPane } from "../features/panes/TypeScriptPane.js";
import { MigrationBar } from "../features/transfer/migration/MigrationBar.js";
import { useFailure } from "../state/runs/hooks.js";
import { isTutorialLink } from "../state/route.js";
import { useWorkspace } from "../state/workspace/store.js";
import { Empty } from "../ui/controls.js";
import { useIsPhone } from "../ui/hooks.js";
import { Header } from "./Header.js";
import { Notices } from "./Notices.js";

const Tutorial = lazy(() =>
  import("../features/tutorial/TutorialView.js").then(
    ({ TutorialView }) => ({ default: TutorialView }),
    () => ({ default: TutorialMissing }),
  ),
);

export function App(): ReactNode {
  const showsTutorial = useSyncExternalStore(watchFragment, () => isTutorialLink(location.hash));
  if (!showsTutorial) return <Playground />;
  return (
    <Suspense fallback={<Empty title="Loading the tutorial…" />}>
      <Tutorial notices={<Notices />} />
    </Suspense>
  );
}

function watchFragment(listener: () => void): () => void {
  addEventListener("hashchange", listener);
  return () => removeEventListener("hashchange", listener);
}

function TutorialMissing(): ReactNode {
  return (
    <Empty title="The tutorial could not be loaded">
      <p role="alert">Check your connection, and reload the page.</p>
      <a className="button outlined" href="#">
        Back to the playground
      </a>
    </Empty>
  );
}

function Playground(): ReactNode {
  const isPhone = useIsPhone();
  return (
    <div className="app">
      <Header />
      <Notices />
      <main>{isPhone ? <StackedLayout /> : <SplitLayout />}</main>
    </div>
  );
}

function useTranslates(): boolean {
  return useWorkspace(({ entry, writtenFor }) => entry === "query.sql" && writtenFor !== "as-written");
}

function SplitLayout(): ReactNode {
  const translates = useTranslates();
  return (
    <Group>
      <Panel id="editor" defaultSize="31%" minSize={280}>
        <Group orientation="vertical">
          <Panel id="text" minSize={200}>
            <EditorCard />
          </Panel>
          {translates && <Separator className="divider" aria-label="Resize the TypeScript" />}
          {translates && (
            <Panel id="typescript" defaultSize="34%" minSize={100}>
              <TypeScriptPane />
            </Panel>
          )}
        </Group>
      </Panel>
      <Separator className="divider" aria-label="Resize the editor" />
      <Panel id="answers" minSize={360}>
        <Group orientation="vertical">
          <Panel id="sql" defaultSize="66%" minSize={140}>
            <PanesCard notice={<MigrationBar />} />
          </Panel>
          <Separator className="divider" aria-label="Resize the output" />
          <Panel id="output" minSize={100}>
            <OutputCard />
          </Panel>
        </Group>
      </Panel>
    </Group>
  );
}

function StackedLayout(): ReactNode {
  const stack = useRef<HTMLDivElement>(null);
  const translates = useTranslates();
  const message = useFailure()?.message;
  // An error is told under the editor, which may be screens away from where the reader is.
  useEffect(() => {
    if (message !== undefined) stack.current?.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
  }, [message]);
  return (
    <div className="stack" ref={stack}>
      <EditorCard />
      <PanesCard notice={<MigrationBar />} />
      <OutputCard />
      {translates && <TypeScriptPane />}
    </div>
  );
}
