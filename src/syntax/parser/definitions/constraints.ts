import type {
  Constraint,
  ConstraintClauses,
  ForeignKeyConstraint,
  Identity,
  Name,
  Option,
  ReferentialAction,
} from "../../tree/index.js";
import { type Cursor, type Draft, NONE } from "../cursor.js";
import { expression } from "../expressions/operators.js";
import { direction } from "../expressions/windows.js";
import { words } from "../grammar.js";
import { columnNames, name, optionalColumnNames, tableName } from "../names.js";
import { indexColumn, plainIndexColumn } from "./indexes.js";
import { flag, ifNotExists, option } from "./options.js";

const STARTS = words("CONSTRAINT PRIMARY UNIQUE FOREIGN CHECK");
/** After a column's constraint, these go on with the column. */
const COLUMN_WORDS = words("COLLATE COMMENT AUTO_INCREMENT DEFAULT FIRST AFTER CHARACTER CHARSET INVISIBLE VISIBLE");

type Clauses = Draft<ConstraintClauses> & { options: Option[] };

export function atConstraint(p: Cursor): boolean {
  if (p.at("EXCLUDE")) return p.peek() === "USING" || p.peek() === "(";
  return STARTS.has(p.key) || (p.at("PERIOD") && p.peek() === "FOR");
}

/** MySQL may leave out the name after CONSTRAINT. */
export function constraintName(p: Cursor): Name | null {
  if (!p.accept("CONSTRAINT")) return null;
  ifNotExists(p);
  return STARTS.has(p.key) ? null : name(p, "a constraint's name");
}

/**
 * Reads from after the constraint's name. `column` is that in whose definition it stands, and `onIdentity` hears of
 * SQLite's `PRIMARY KEY (id AUTOINCREMENT)`.
 */
export function constraint(
  p: Cursor,
  label: Name | null,
  start: number,
  column: Name | null,
  onIdentity?: (identity: Identity) => void,
): Constraint {
  const clauses: Clauses = { name: label, deferrable: false, initiallyDeferred: false, options: [], start, end: start };
  const finish = (): Clauses => closingClauses(p, clauses, column !== null);
  if (p.accept("CHECK")) {
    if (p.at("NOT")) option(p, clauses.options);
    return { kind: "check", condition: p.bracketed(expression), ...finish() };
  }
  if (p.at("FOREIGN") || (column && p.at("REFERENCES"))) return { ...foreignKey(p, clauses, column), ...finish() };
  if (p.at("EXCLUDE") || p.at("PERIOD")) {
    const textStart = p.start;
    while (!p.at(",") && !p.at(")") && !p.atStatementEnd()) p.skip();
    return { kind: "opaque", text: p.since(textStart), ...finish() };
  }
  const isUnique = p.accept("UNIQUE");
  if (isUnique) p.acceptOne("KEY", "INDEX");
  else {
    if (!p.accept("PRIMARY") && !column) p.expected("PRIMARY KEY, UNIQUE, FOREIGN KEY or CHECK");
    p.expect("KEY");
  }
  const kind = isUnique ? "unique" : "primaryKey";
  if (column) return { kind, columns: [plainIndexColumn(column, direction(p))], ...finish() };
  if (p.has("prefixIndexes") && !p.at("(") && !p.at("USING")) clauses.name = name(p);
  // PostgreSQL's `UNIQUE USING INDEX name` takes its columns from the index.
  if (p.acceptAll("USING", "INDEX")) {
    name(p);
    return { kind: "opaque", text: p.since(start), ...finish() };
  }
  if (p.at("USING") && p.peek(2) === "(") {
    const { start: usingStart } = p.take();
    clauses.options.push({ name: "USING", value: p.takeKey(), start: usingStart, end: p.end });
  }
  while (option(p, clauses.options));
  p.open();
  const columns = p.list(indexColumn);
  if (p.at("AUTOINCREMENT")) onIdentity?.(plainIdentity(p));
  p.close();
  return { kind, columns, ...finish() };
}

/** Takes the one word that makes a column count by itself. */
export function plainIdentity(p: Cursor): Draft<Identity> {
  const { start, end } = p.take();
  return { always: false, startWith: null, incrementBy: null, start, end };
}

function foreignKey(
  p: Cursor,
  clauses: Clauses,
  column: Name | null,
): Omit<ForeignKeyConstraint, keyof ConstraintClauses> {
  let columns: readonly Name[] = column ? [column] : NONE;
  if (p.accept("FOREIGN")) {
    p.expect("KEY");
    // MySQL takes the name of the key's index here.
    const indexName = column || p.at("(") ? null : name(p, '"("');
    clauses.name ??= indexName;
    if (!column || p.at("(")) columns = columnNames(p);
  }
  p.expect("REFERENCES");
  const table = tableName(p);
  const references = optionalColumnNames(p);
  let onDelete: ReferentialAction | null = null;
  let onUpdate: ReferentialAction | null = null;
  for (;;) {
    if (p.acceptAll("ON", "DELETE")) onDelete = referentialAction(p, clauses);
    else if (p.acceptAll("ON", "UPDATE")) onUpdate = referentialAction(p, clauses);
    else if (!p.at("MATCH") || !option(p, clauses.options)) break;
  }
  return { kind: "foreignKey", columns, table, references, onDelete, onUpdate };
}

function referentialAction(p: Cursor, clauses: Clauses): ReferentialAction {
  if (p.acceptAll("NO", "ACTION")) return "NO ACTION";
  if (!p.accept("SET"))
    return p.acceptOne("CASCADE", "RESTRICT") ?? p.expected("CASCADE, RESTRICT, SET NULL, SET DEFAULT or NO ACTION");
  const action = `SET ${p.expectOne("NULL", "DEFAULT")}` as const;
  const { start } = p;
  if (optionalColumnNames(p).length > 0) clauses.options.push({ ...flag(p, action, start), value: p.since(start) });
  return action;
}

function closingClauses(p: Cursor, clauses: Clauses, isInColumn: boolean): Clauses {
  for (;;) {
    if (p.accept("DEFERRABLE")) clauses.deferrable = true;
    else if (p.acceptAll("NOT", "DEFERRABLE")) clauses.deferrable = false;
    else if (p.accept("INITIALLY")) {
      clauses.initiallyDeferred = p.expectOne("DEFERRED", "IMMEDIATE") === "DEFERRED";
      // SQLite alone needs DEFERRABLE to be written.
      clauses.deferrable ||= clauses.initiallyDeferred && !p.has("freeTypeNames");
      clauses.initiallyDeferred &&= clauses.deferrable;
    } else if (isInColumn && (COLUMN_WORDS.has(p.key) || (p.at("ON") && p.peek() === "UPDATE"))) break;
    else if (!option(p, clauses.options)) break;
  }
  clauses.end = p.end;
  return clauses;
}
