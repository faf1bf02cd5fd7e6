import { Columns3 } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { memo, type ReactNode } from "react";
import { DIALECTS, TITLES, type DialectName } from "../../protocol/databases.js";
import type { Selection } from "../../state/runs/hooks.js";
import { useRuns } from "../../state/runs/store.js";
import type { RunStatement } from "../../state/sandbox/run-record.js";
import { Menu, MenuTick, StaleBadge, Toggle } from "../../ui/controls.js";
import { useSettings } from "../../state/settings.js";

export function PanesBar({ title, selection }: { title: string; selection: Selection }): ReactNode {
  const { run, index, stale } = selection;
  const statements = run?.statements ?? [];
  return (
    <div className="bar panes-bar">
      <span className="panes-title">{title}</span>
      {statements.length > 1 && (
        <select
          className="select statement-picker"
          aria-label="Statement"
          value={index}
          onChange={(event) => useRuns.setState({ picked: Number(event.target.value) })}
        >
          {statements.map((statement, at) => (
            <option key={at} value={at}>
              {`${at + 1} of ${statements.length} · line ${statement.line} · ${summary(statement)}`}
            </option>
          ))}
        </select>
      )}
      {run?.caps.includes("statements") && (
        <span className="badge" data-tone="warn">
          list capped at {statements.length}
        </span>
      )}
      {stale && <StaleBadge />}
      <span className="spacer" />
      <PaneSettings />
    </div>
  );
}

const PaneSettings = memo(function PaneSettings(): ReactNode {
  const { panes, base, inlineValues } = useSettings();
  const setShown = (dialect: DialectName, shown: boolean): void => {
    useSettings.setState({ panes: DIALECTS.filter((name) => (name === dialect ? shown : panes.includes(name))) });
  };
  const setBase = (value: string): void =>
    useSettings.setState({ base: DIALECTS.find((name) => name === value) ?? null });
  const menuLabel = (
    <>
      <Columns3 />
      Dialects
    </>
  );

  return (
    <>
      <label className="field">
        <span>
          <mark className="legend">Differences</mark> from
        </span>
        <select className="select" value={base ?? ""} onChange={(event) => setBase(event.target.value)}>
          {DIALECTS.map((name) => (
            <option key={name} value={name}>
              {TITLES[name]}
            </option>
          ))}
          <option value="">None</option>
        </select>
      </label>
      <Toggle
        label="Inline values"
        checked={inlineValues}
        onChange={(on) => useSettings.setState({ inlineValues: on })}
      />
      <Menu label={menuLabel}>
        {DIALECTS.map((name) => (
          <DropdownMenu.CheckboxItem
            className="menu-item"
            key={name}
            checked={panes.includes(name)}
            disabled={panes.length === 1 && panes.includes(name)}
            onCheckedChange={(shown) => setShown(name, shown)}
            onSelect={(event) => event.preventDefault()}
          >
            {TITLES[name]}
            <MenuTick />
          </DropdownMenu.CheckboxItem>
        ))}
      </Menu>
    </>
  );
});

function summary(statement: RunStatement): string {
  const rendering = Object.values(statement.renderings).find((candidate) => candidate.kind === "sql");
  return rendering?.bound.sql.slice(0, 60).replace(/\s+/g, " ") ?? "no SQL";
}
