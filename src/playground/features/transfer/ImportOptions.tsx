import { useId, type ReactNode } from "react";
import type { Choices, FileFormat, Preview, Question } from "../../../files/index.js";
import { type DialectName, TITLES } from "../../protocol/databases.js";
import { Segmented } from "../../ui/controls.js";
import { choose, clashChoice, goesIntoNewWorkspace, useImport } from "./import-store.js";
import type { Previewed } from "../../protocol/transfer-jobs.js";

const DESTINATIONS = { open: "This workspace", new: "A new workspace" };
const TEXT_FORMATS = { csv: "CSV", json: "JSON", jsonl: "JSON Lines", sql: "SQL script" };
const DELIMITERS = { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar" };
const ENCODINGS = {
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16 LE",
  "utf-16be": "UTF-16 BE",
  "windows-1252": "Western",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  shift_jis: "Japanese",
  gbk: "Simplified Chinese",
  big5: "Traditional Chinese",
  "euc-kr": "Korean",
};

/** How the file is read, where it goes, and what it leaves open. */
export function ImportOptions({ preview, clashes }: Previewed): ReactNode {
  const isNew = useImport(goesIntoNewWorkspace);
  return (
    <>
      <div className="import-options">
        <Segmented
          label="Into"
          value={isNew ? "new" : "open"}
          options={DESTINATIONS}
          onChange={(destination) => useImport.setState({ destination })}
        />
        {preview.format !== "sqlite" && <Reading {...preview} />}
      </div>
      {!isNew && clashes.length > 0 && <Clash names={clashes.map(({ name }) => name)} editable={preview.editable} />}
      {preview.questions.map((question, index) => (
        <QuestionView key={index} {...question} />
      ))}
      {preview.warnings.map((warning) => (
        <p className="callout" data-tone="warn" key={warning}>
          {warning}
        </p>
      ))}
    </>
  );
}

function Reading({ format, encoding, delimiter, headerLine, script }: Preview): ReactNode {
  const lastLine = Math.max(20, headerLine ?? 0);
  const lines = Array.from({ length: lastLine + 1 }, (_, line) => [line, line === 0 ? "None" : `Line ${line}`]);
  return (
    <>
      <Setting
        label="Format"
        value={format in TEXT_FORMATS ? format : null}
        options={TEXT_FORMATS}
        choice={(next) => ({ format: next as FileFormat })}
      />
      <Setting
        label="Written for"
        value={script?.dialect ?? null}
        options={TITLES}
        choice={(next) => ({ dialect: next as DialectName })}
      />
      <Setting label="Encoding" value={encoding} options={ENCODINGS} choice={(next) => ({ encoding: next })} />
      <Setting label="Separator" value={delimiter} options={DELIMITERS} choice={(next) => ({ delimiter: next })} />
      <Setting
        label="Header"
        value={headerLine === null ? null : String(headerLine)}
        options={Object.fromEntries(lines)}
        choice={(next) => ({ headerLine: Number(next) })}
      />
    </>
  );
}

interface SettingProps {
  label: string;
  /** Null where the format has no such thing. */
  value: string | null;
  options: Readonly<Record<string, string>>;
  choice: (value: string) => Choices;
}

function Setting({ label, value, options, choice }: SettingProps): ReactNode {
  if (value === null) return null;
  const all = value in options ? options : { ...options, [value]: value };
  return (
    <label className="field">
      {label}
      <select
        className="select"
        aria-label={label}
        value={value}
        onChange={({ target }) => choose(choice(target.value))}
      >
        {Object.entries(all).map(([option, title]) => (
          <option key={option} value={option}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
}

function Clash({ names, editable }: { names: readonly string[]; editable: boolean }): ReactNode {
  const chosen = useImport(clashChoice);
  const append = { label: "Add the rows to it", choices: { ifExists: "append" } } as const;
  const replace = { label: "Replace", choices: { ifExists: "replace" } } as const;
  const options = editable ? [append, replace] : [replace];
  const list = names.map((name) => `“${name}”`).join(", ");
  return (
    <QuestionView
      message={`This workspace already has ${list}. ${editable ? "Give the table another name" : "Use a new workspace"}, or:`}
      options={options}
      chosen={options.findIndex(({ choices }) => choices.ifExists === chosen)}
    />
  );
}

function QuestionView({ message, options, chosen }: Pick<Question, "message" | "options" | "chosen">): ReactNode {
  const id = useId();
  return (
    <div className="callout question" data-tone="info" role="radiogroup" aria-labelledby={id}>
      <p id={id}>{message}</p>
      {options.map(({ label, choices }, index) => (
        <label key={index}>
          <input type="radio" name={id} checked={index === chosen} onChange={() => choose(choices)} />
          {label}
        </label>
      ))}
    </div>
  );
}
