// Names that every database takes.
import { quoted } from "../errors.js";

/** PostgreSQL cuts a longer name short. */
const MAX_NAME_BYTES = 63;

const encoder = new TextEncoder();

function shortened(name: string, bytes: number): string {
  const { read } = encoder.encodeInto(name, new Uint8Array(bytes));
  return name.slice(0, read).trimEnd();
}

// JavaScript puts such a key before all others, which would reorder the table's declaration.
const isIndexLike = (name: string): boolean => /^(?:0|[1-9]\d*)$/.test(name);

/** "Sales 2024 (final).csv" gives "sales_2024_final". */
export function tableNameFor(fileName: string): string {
  return snakeCaseName(fileName.replace(/^.*[/\\]/, "").replace(/\.\w+$/, ""));
}

export function snakeCaseName(title: string): string {
  const words = title
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["data"];
  return shortened(words.join("_").replace(/^(?=\d|sqlite_)/, "data_"), MAX_NAME_BYTES);
}

/** A heading as it is, unless it is empty, too long, a whole number, or taken in any case. */
export function columnNames(headings: readonly { heading: string; index: number }[]): string[] {
  const stems = headings.map(({ heading, index }) => {
    const tidy = heading
      .normalize()
      .replace(/[\u200b\uFEFF]/g, "")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim();
    return shortened(isIndexLike(tidy) ? `_${tidy}` : tidy || `column_${index + 1}`, MAX_NAME_BYTES);
  });
  const reserved = new Set(stems.map((stem) => stem.toLowerCase()));
  const given = new Set<string>();
  return stems.map((stem) => {
    let name = stem;
    for (let suffix = 2; (name === stem ? given : reserved).has(name.toLowerCase()); suffix++) {
      name = `${shortened(stem, MAX_NAME_BYTES - 5)}_${suffix}`;
    }
    given.add(name.toLowerCase());
    reserved.add(name.toLowerCase());
    return name;
  });
}

/** What is wrong with the names that the user has typed. */
export function nameProblems(table: string, columns: readonly string[]): string[] {
  const problems = new Set<string>();
  if (table === "") problems.add("The table needs a name.");
  if (/^sqlite_/i.test(table)) problems.add('SQLite keeps names that start with "sqlite_" for itself.');
  if (columns.length === 0) problems.add("Keep at least one column.");
  const seen = new Set<string>();
  for (const name of columns) {
    if (name === "") problems.add("Every column needs a name.");
    else if (seen.has(name.toLowerCase())) problems.add(`Two columns are named ${quoted(name)}.`);
    if (isIndexLike(name)) problems.add(`A column cannot be named by a number alone. Try "_${name}".`);
    seen.add(name.toLowerCase());
  }
  for (const name of [table, ...columns]) {
    if (shortened(name, MAX_NAME_BYTES) !== name) problems.add(`${quoted(name)} is over ${MAX_NAME_BYTES} bytes long.`);
    if (/\p{Cc}/u.test(name)) problems.add(`${quoted(name)} holds a control character.`);
  }
  return [...problems];
}
