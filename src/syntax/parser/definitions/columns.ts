import type { ColumnDefinition, Constraint, Expression, Identity, Name, Option } from "../../tree/index.js";
import { type Cursor, type Draft, NONE } from "../cursor.js";
import { stringText } from "../expressions/literals.js";
import { expression, valueExpression } from "../expressions/operators.js";
import { words } from "../grammar.js";
import { collationName, columnName } from "../names.js";
import { COLUMN_CLAUSES, dataType } from "../types.js";
import { constraint, constraintName, plainIdentity } from "./constraints.js";
import { flag, option } from "./options.js";

const CONSTRAINTS = words("PRIMARY UNIQUE CHECK REFERENCES FOREIGN KEY");
const SEQUENCE_WORDS =
  words(`START INCREMENT WITH BY NO MINVALUE MAXVALUE NOMINVALUE NOMAXVALUE CACHE NOCACHE CYCLE NOCYCLE
  ORDER NOORDER KEEP NOKEEP SCALE NOSCALE`);

type ColumnDraft = Draft<ColumnDefinition> & { constraints: Constraint[]; options: Option[] };

export function columnDefinition(p: Cursor, columnsName: Name = columnName(p), mayBeBare = false): ColumnDefinition {
  const hasType = !COLUMN_CLAUSES.has(p.key) && !p.atKind("symbol") && !p.atStatementEnd();
  const column: ColumnDraft = {
    name: columnsName,
    type: hasType ? dataType(p) : null,
    nullable: null,
    default: null,
    defaultName: null,
    onUpdate: null,
    identity: null,
    generated: null,
    collation: null,
    comment: null,
    constraints: [],
    options: [],
    start: columnsName.start,
    end: p.end,
  };
  while (p.atKind("word") && columnClause(p, column));
  if (p.end === columnsName.end && !mayBeBare && !p.has("freeTypeNames")) p.expected("a type");
  column.end = p.end;
  return column;
}

function columnClause(p: Cursor, column: ColumnDraft): boolean {
  const { start } = p;
  const label = constraintName(p);
  if (CONSTRAINTS.has(p.key)) column.constraints.push(constraint(p, label, start, column.name));
  else if (p.acceptAll("NOT", "NULL")) column.nullable = false;
  else if (p.accept("NULL")) column.nullable = true;
  else if (p.accept("DEFAULT")) defaultClause(p, column, label);
  else if (p.acceptAll("ON", "UPDATE")) column.onUpdate = valueExpression(p);
  else if (p.accept("COLLATE")) column.collation = collationName(p);
  else if (p.at("COMMENT") && p.peekToken().kind === "string" && p.accept("COMMENT")) column.comment = stringText(p);
  else if (p.at("AUTOINCREMENT") || p.at("AUTO_INCREMENT")) column.identity = plainIdentity(p);
  else if (p.at("IDENTITY")) column.identity = seededIdentity(p);
  else if (p.at("GENERATED") || p.at("AS")) generatedClause(p, column);
  else return option(p, column.options) || label !== null;
  return true;
}

function defaultClause(p: Cursor, column: ColumnDraft, label: Name | null): void {
  const { start } = p;
  if (p.acceptAll("ON", "NULL")) column.options.push(flag(p, "DEFAULT ON NULL", start));
  let value: Expression = valueExpression(p);
  // Outside brackets, COLLATE is the column's.
  if (value.kind === "collate" && value.end === p.end) ({ collation: column.collation, operand: value } = value);
  // SQLite takes a name here for a string.
  if (value.kind === "column" && p.has("stringNames")) {
    value = { kind: "string", value: value.name.text, national: false, start: value.start, end: value.end };
  }
  column.default = value;
  column.defaultName = label;
}

function signedNumber(p: Cursor): string {
  const sign = p.acceptOne("-", "+") === "-" ? "-" : "";
  return p.atKind("number") ? sign + p.take().text : p.expected("a number");
}

/** SQL Server's `IDENTITY(1, 1)`. */
function seededIdentity(p: Cursor): Identity {
  const identity = plainIdentity(p);
  const [startWith = null, incrementBy = null] = p.at("(") ? p.bracketedList(signedNumber) : NONE;
  return { ...identity, always: true, startWith, incrementBy, end: p.end };
}

/** Reads from the word IDENTITY of `GENERATED … AS IDENTITY`. */
function sequenceIdentity(p: Cursor, always: boolean, start: number): Identity {
  const identity = plainIdentity(p);
  const isBracketed = p.at("(");
  if (isBracketed) p.open();
  while (isBracketed ? !p.at(")") && !p.atStatementEnd() : SEQUENCE_WORDS.has(p.key) || p.atKind("number")) {
    if (p.accept("START")) {
      p.accept("WITH");
      if (!p.acceptAll("LIMIT", "VALUE")) identity.startWith = signedNumber(p);
    } else if (p.accept("INCREMENT")) {
      p.accept("BY");
      identity.incrementBy = signedNumber(p);
    } else p.skip();
  }
  if (isBracketed) p.close();
  return { ...identity, always, start, end: p.end };
}

/** Reads up to and with AS, and says whether it is ALWAYS. */
function generatedAs(p: Cursor): boolean {
  const byDefault = p.accept("GENERATED") && !p.accept("ALWAYS") && p.acceptAll("BY", "DEFAULT");
  if (byDefault) p.acceptAll("ON", "NULL");
  p.expect("AS");
  return !byDefault;
}

export function identityClause(p: Cursor): Identity {
  const { start } = p;
  const always = generatedAs(p);
  return p.at("IDENTITY") ? sequenceIdentity(p, always, start) : p.expected("IDENTITY");
}

function generatedClause(p: Cursor, column: ColumnDraft): void {
  const { start } = p;
  const always = generatedAs(p);
  if (p.at("IDENTITY")) column.identity = sequenceIdentity(p, always, start);
  else if (p.acceptAll("ROW", "START") || p.acceptAll("ROW", "END")) {
    column.options.push(flag(p, `GENERATED ALWAYS AS ROW ${p.previousKey}`, start));
  } else {
    // Only SQL Server, whose computed columns have no type, needs no brackets.
    const value = column.type || p.has("freeTypeNames") ? p.bracketed(expression) : valueExpression(p);
    const storage = p.acceptOne("STORED", "PERSISTED", "PERSISTENT", "VIRTUAL");
    column.generated = { expression: value, stored: storage && storage !== "VIRTUAL" };
  }
}
