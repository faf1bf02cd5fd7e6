import type {
  ColumnDefinition,
  Constraint,
  CreateTable,
  CreateView,
  Definition,
  IndexDefinition,
  Option,
  QualifiedName,
} from "../../tree/index.js";
import { type Cursor, NONE } from "../cursor.js";
import { stringText } from "../expressions/literals.js";
import { optionalColumnNames, qualifiedName, tableName } from "../names.js";
import { atQuery, query } from "../queries/queries.js";
import { columnDefinition } from "./columns.js";
import { atConstraint, constraint, constraintName } from "./constraints.js";
import { atInlineIndex, createIndex, INDEX_KINDS, inlineIndex } from "./indexes.js";
import { flag, ifNotExists, option } from "./options.js";

/** What stands between CREATE and the kind of object. */
interface Modifiers {
  readonly start: number;
  readonly orReplace: boolean;
  readonly temporary: boolean;
  readonly options: Option[];
}

/** Null for a kind of object that has no node. The cursor has then moved, but not past that kind's word. */
export function create(p: Cursor): Definition | null {
  const { start } = p.take();
  const orReplace = p.acceptAll("OR", "REPLACE") || p.acceptAll("OR", "ALTER");
  const options: Option[] = [];
  let temporary = false;
  for (;;) {
    const wordStart = p.start;
    if (p.acceptOne("TEMP", "TEMPORARY")) temporary = true;
    else if (
      p.acceptOne("GLOBAL", "LOCAL", "PRIVATE", "UNLOGGED", "FORCE", "NOFORCE", "EDITIONABLE", "NONEDITIONABLE")
    ) {
      options.push(flag(p, p.previousKey, wordStart));
    } else if (!(p.at("ALGORITHM") || p.at("DEFINER") || p.at("SQL")) || !option(p, options)) break;
  }
  const modifiers = { start, orReplace, temporary, options };
  if (p.accept("TABLE")) return createTable(p, modifiers);
  if (p.accept("VIEW")) return createView(p, modifiers, false);
  if (p.at("MATERIALIZED") && p.peek(2) !== "LOG" && p.acceptAll("MATERIALIZED", "VIEW"))
    return createView(p, modifiers, true);
  if (p.at("INDEX") || (INDEX_KINDS.has(p.key) && !(p.at("FULLTEXT") && p.has("go")))) return createIndex(p, start);
  if (p.accept("DOMAIN")) return domain(p, qualifiedName(p), start);
  return p.at("TYPE") ? createType(p, start) : null;
}

function domain(p: Cursor, name: QualifiedName, start: number): Definition {
  p.acceptOne("AS", "FROM");
  return { kind: "createDomain", name, definition: columnDefinition(p, name.name), start, end: p.end };
}

function createType(p: Cursor, start: number): Definition | null {
  const afterName = p.peek(2) === "." ? 4 : 2;
  const isEnum = p.peek(afterName) === "AS" && p.peek(afterName + 1) === "ENUM";
  if (!isEnum && p.peek(afterName) !== "FROM") return null;
  p.advance();
  const name = qualifiedName(p);
  if (!p.acceptAll("AS", "ENUM")) return domain(p, name, start);
  const values = p.acceptAll("(", ")") ? NONE : p.bracketedList(stringText);
  return { kind: "createEnum", name, values, start, end: p.end };
}

interface Elements {
  readonly columns: ColumnDefinition[];
  readonly constraints: Constraint[];
  readonly indexes: IndexDefinition[];
  like: QualifiedName | null;
}

function element(p: Cursor, elements: Elements, options: Option[]): void {
  const { columns, constraints, indexes } = elements;
  if (atInlineIndex(p)) indexes.push(inlineIndex(p));
  else if (p.at("LIKE") && !p.has("freeTypeNames")) {
    p.advance();
    elements.like = tableName(p);
    for (let { start } = p; p.at("INCLUDING") || p.at("EXCLUDING"); start = p.start) {
      options.push({ name: p.takeKey(), value: p.takeKey(), start, end: p.end });
    }
  } else if (!atConstraint(p)) columns.push(columnDefinition(p));
  // SQLite and SQL Server need no comma between constraints.
  while (atConstraint(p)) {
    const { start } = p;
    let identity: ColumnDefinition["identity"] = null;
    const added = constraint(p, constraintName(p), start, null, (found) => (identity = found));
    constraints.push(added);
    const key = identity && added.kind === "primaryKey" ? added.columns[0]!.expression : null;
    const keyName = key?.kind === "column" ? key.name.text.toLowerCase() : null;
    const at = keyName === null ? -1 : columns.findIndex(({ name }) => name.text.toLowerCase() === keyName);
    if (at !== -1) columns[at] = { ...columns[at]!, identity };
  }
}

/** `CREATE TABLE t (a, b) AS SELECT …` names its columns without types. */
function atBareColumns(p: Cursor): boolean {
  let distance = 2;
  while (p.peek(distance) === "," && distance < MAX_BARE_COLUMNS * 2) distance += 2;
  return p.peek(distance) === ")" && p.peek(distance + 1) === "AS";
}

const MAX_BARE_COLUMNS = 2000;

function createTable(p: Cursor, { start, orReplace, temporary, options }: Modifiers): CreateTable {
  const isOptional = ifNotExists(p);
  const name = tableName(p);
  const elements: Elements = { columns: [], constraints: [], indexes: [], like: null };
  if (p.accept("LIKE")) elements.like = tableName(p);
  else if (p.at("PARTITION") || p.at("OF")) restAsOption(p, options);
  else if (p.at("(") && p.peek() !== "SELECT") {
    const isBare = atBareColumns(p);
    p.open();
    // SQL Server allows a comma after the last one, and PostgreSQL a table with no columns.
    if (!p.at(")") || !p.has("emptySelect")) {
      do {
        if (isBare) elements.columns.push(columnDefinition(p, undefined, true));
        else element(p, elements, options);
      } while (p.accept(",") && !(p.at(")") && (p.has("go") || p.has("trailingCommas"))));
    }
    p.close();
  }
  const hasBody = p.end !== name.end;
  while (option(p, options)) p.accept(",");
  if (p.at("PARTITION") || p.at("LOB")) restAsOption(p, options);
  const hasQuery = p.accept("AS") || (!p.has("optionalSemicolons") && (atQuery(p) || p.at("(")));
  if (!hasBody && !hasQuery) p.expected('"(" or AS');
  const source = hasQuery ? query(p) : null;
  while (source && option(p, options));
  return {
    kind: "createTable",
    name,
    temporary: temporary || (name.name.text.startsWith("#") && p.has("go")),
    orReplace,
    ifNotExists: isOptional,
    ...elements,
    options,
    query: source,
    start,
    end: p.end,
  };
}

/** PARTITION BY, PARTITION OF and the like, with all that follows them. */
function restAsOption(p: Cursor, options: Option[]): void {
  const { start } = p;
  const name = [p.takeKey(), p.acceptOne("BY", "OF") ?? []].flat().join(" ");
  const valueStart = p.start;
  while (!p.atStatementEnd() && !p.at(")") && !(p.at("AS") && p.peek() === "SELECT")) p.skip();
  options.push({ name, value: p.since(valueStart), start, end: p.end });
}

function createView(p: Cursor, { start, orReplace, temporary, options }: Modifiers, materialized: boolean): CreateView {
  const isOptional = ifNotExists(p);
  const name = qualifiedName(p, "a view's name");
  const columns = optionalColumnNames(p);
  while (option(p, options)) p.accept(",");
  p.expect("AS");
  const source = query(p);
  while (p.at("WITH") && option(p, options));
  return {
    kind: "createView",
    name,
    temporary,
    materialized,
    orReplace,
    ifNotExists: isOptional,
    columns,
    query: source,
    options,
    start,
    end: p.end,
  };
}
