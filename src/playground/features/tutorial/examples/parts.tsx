// What the cards of examples and of exercises have in common.
import { TITLES } from "../../../protocol/databases.js";
import "./examples.css";
import { CircleAlert, LoaderCircle, Pencil, Play, RotateCcw, Square, type LucideIcon } from "lucide-react";
import type { ReactNode, Ref } from "react";
import { applyEdits } from "../../../../snippet/index.js";
import { Excerpt } from "../../../ui/Excerpt.js";
import type { CodeError } from "../../../protocol/tutorial-job.js";
import { useOpenCards } from "./open-cards.js";
import { stop, useQueue } from "./queue.js";

interface ActionProps {
  icon: LucideIcon;
  label: string;
  /** The full name, where the label is short for it. */
  name?: string;
  expanded?: boolean;
  onClick: () => void;
  ref?: Ref<HTMLButtonElement>;
}

/** A button whose label gives way to its icon on a phone. */
export function Action({ icon: Icon, label, name = label, expanded, onClick, ref }: ActionProps): ReactNode {
  return (
    <button
      ref={ref}
      className="button action"
      aria-label={name}
      title={name}
      aria-expanded={expanded}
      onClick={onClick}
    >
      <Icon />
      <span>{label}</span>
    </button>
  );
}

export function RunButton({ id, label, onRun }: { id: string; label: string; onRun: () => void }): ReactNode {
  const isWaiting = useQueue(({ waiting }) => waiting.includes(id));
  return (
    <button className="button run" onClick={isWaiting ? () => stop(id) : onRun}>
      {isWaiting ? <Square /> : <Play />}
      {isWaiting ? "Stop" : label}
    </button>
  );
}

export function EditButton({ id, ref }: { id: string; ref: Ref<HTMLButtonElement> }): ReactNode {
  const isEditing = useOpenCards(({ editing }) => editing === id);
  const toggle = (): void => useOpenCards.setState({ editing: isEditing ? null : id });
  return <Action ref={ref} icon={Pencil} label="Edit" expanded={isEditing} onClick={toggle} />;
}

export function ResetButton({ onReset }: { onReset: () => void }): ReactNode {
  return <Action icon={RotateCcw} label="Reset" onClick={onReset} />;
}

/** Says what the card waits for, and otherwise shows `children`. */
export function Status({ id, children }: { id: string; children: ReactNode }): ReactNode {
  const activity = useQueue(({ waiting, loading }) => {
    if (waiting[0] !== id) return waiting.includes(id) ? "waiting" : null;
    if (loading === null) return "running";
    const { database, fraction } = loading;
    if (fraction === 1) return `starting ${TITLES[database]}`;
    return `loading ${TITLES[database]}, ${Math.round(fraction * 10) * 10}%`;
  });
  return (
    <span className="example-status" role="status">
      {activity ? (
        <span className="badge busy">
          <LoaderCircle />
          {activity}
        </span>
      ) : (
        children
      )}
    </span>
  );
}

export function Note({ children }: { children: ReactNode }): ReactNode {
  return <p className="example-note">{children}</p>;
}

export function Fault({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="example-fault" role="alert">
      <CircleAlert />
      <div>{children}</div>
    </div>
  );
}

interface CodeFaultProps {
  error: CodeError;
  /** The text that failed. */
  source: string;
  /** Null where the card shows another text by now, to which the fix does not apply. */
  onFix: ((text: string) => void) | null;
}

/** An error in the reader's code, with its place underlined and its fix, where those are known. */
export function CodeFault({ error, source, onFix }: CodeFaultProps): ReactNode {
  const { message, line, column, endColumn, fix } = error;
  return (
    <Fault>
      {line !== null && <strong>Line {line}: </strong>}
      {message}
      {line !== null && column !== undefined && endColumn !== undefined && (
        <Excerpt source={source} place={{ line, column, endColumn }} />
      )}
      {fix && onFix && (
        <button className="button outlined" onClick={() => onFix(applyEdits(source, fix.edits))}>
          {fix.title}
        </button>
      )}
    </Fault>
  );
}
