// Settings of tables, columns, constraints and indexes that have no fields of their own.
import type { Option } from "../../tree/index.js";
import type { Cursor } from "../cursor.js";
import { stringText } from "../expressions/literals.js";
import { anyName, qualifiedFrom } from "../names.js";

const WITHOUT_VALUE = `WITHOUT ROWID, STRICT, CLUSTERED, NONCLUSTERED, NOT FOR REPLICATION, ROWGUIDCOL, SPARSE, FILESTREAM,
  WITH VALUES, HIDDEN, VISIBLE, INVISIBLE, IGNORED, NOT IGNORED, NOT VALID, ENFORCED, NOT ENFORCED, NO INHERIT, NULLS DISTINCT,
  NULLS NOT DISTINCT, WITHOUT OIDS, WITH OIDS, WITH DATA, WITH NO DATA, WITH SYSTEM VERSIONING, WITHOUT SYSTEM VERSIONING, BINARY,
  ASCII, UNICODE, COMPRESSED, FIRST, ENABLE ROW MOVEMENT, DISABLE ROW MOVEMENT, ENABLE, DISABLE, VALIDATE, NOVALIDATE, RELY,
  NORELY, LOGGING, NOLOGGING, COMPRESS, NOCOMPRESS, CACHE, NOCACHE, PARALLEL, NOPARALLEL, MONITORING, NOMONITORING, ONLINE,
  REVERSE, LOCAL, COMPUTE STATISTICS, NO INMEMORY, USING INDEX, ON COMMIT PRESERVE ROWS, ON COMMIT DELETE ROWS, ON COMMIT DROP,
  WITH CHECK OPTION, WITH CASCADED CHECK OPTION, WITH LOCAL CHECK OPTION, WITH READ ONLY, WITH SCHEMABINDING, WITH ENCRYPTION,
  WITH VIEW_METADATA, DISABLE KEYS, ENABLE KEYS, ENABLE ROW LEVEL SECURITY, DISABLE ROW LEVEL SECURITY`;
const WITH_VALUE = `ON CONFLICT, ON, MATCH, INCLUDE, USING INDEX TABLESPACE, USING, TABLESPACE, INHERITS, TEXTIMAGE_ON,
  FILESTREAM_ON, MASKED WITH, ENCRYPTED WITH, ENGINE, AUTO_INCREMENT, CHARACTER SET, DEFAULT CHARACTER SET, CHARSET,
  DEFAULT CHARSET, COLLATE, DEFAULT COLLATE, DEFAULT COLLATION, COMMENT, ROW_FORMAT, KEY_BLOCK_SIZE, COLUMN_FORMAT, STORAGE,
  COMPRESSION, SRID, AFTER, WITH PARSER, DATA DIRECTORY, INDEX DIRECTORY, SQL SECURITY, PCTFREE, PCTUSED, INITRANS, MAXTRANS,
  SEGMENT CREATION, ORGANIZATION, OWNER TO, CHECK CONSTRAINT, NOCHECK CONSTRAINT, VALIDATE CONSTRAINT, CLUSTER ON`;
const SAME_AS: Readonly<Record<string, string>> = {
  CHARSET: "CHARACTER SET",
  "DEFAULT CHARSET": "CHARACTER SET",
  "DEFAULT CHARACTER SET": "CHARACTER SET",
  "DEFAULT COLLATE": "COLLATE",
  "DEFAULT COLLATION": "COLLATE",
};

interface Phrase {
  readonly keys: readonly string[];
  readonly hasValue: boolean;
}

function phrasesOf(list: string, hasValue: boolean): Phrase[] {
  return list.split(/,\s+/).map((phrase) => ({ keys: phrase.split(" "), hasValue }));
}

/** The longest first, so that none hides another that starts with it. */
const PHRASES = [...phrasesOf(WITHOUT_VALUE, false), ...phrasesOf(WITH_VALUE, true)].sort(
  (a, b) => b.keys.length - a.keys.length,
);

function optionValue(p: Cursor): string {
  const { start } = p;
  if (p.at("(")) p.skip();
  else if (p.atKind("string") && p.peekToken().text[0] !== "@") return stringText(p);
  else if (p.atKind("number") || p.acceptOne("-", "+")) p.advance();
  else {
    const { qualifiers, name } = p.atKind("string")
      ? { qualifiers: [p.take()], name: null }
      : qualifiedFrom(p, anyName(p));
    if (name && qualifiers.length === 0 && !p.at("(") && p.token.text[0] !== "@") return name.text;
    // MySQL's `user`@`host`, and SQL Server's partition scheme with its column.
    if (p.accept("@") || p.atKind("variable") || (p.at("(") && p.peek() !== "SELECT")) p.skip();
  }
  return p.since(start);
}

/** An entry of `WITH (…)`. */
function parameter(p: Cursor): Option {
  const { start } = p;
  qualifiedFrom(p, anyName(p));
  const name = p.since(start).toUpperCase();
  if (!p.accept("=")) return { name, value: null, start, end: p.end };
  const valueStart = p.start;
  const first = optionValue(p);
  const isWhole = p.at(",") || p.at(")");
  while (!p.at(",") && !p.at(")") && !p.atStatementEnd()) p.skip();
  return { name, value: isWhole ? first : p.since(valueStart), start, end: p.end };
}

/** Adds the options of one clause to the list, and says whether there was one. */
export function option(p: Cursor, options: Option[]): boolean {
  const { start, key } = p;
  if (key === "WITH" && p.peek() === "(") {
    p.advance();
    for (const each of p.bracketedList(parameter)) options.push(each);
    return true;
  }
  if (!p.atKind("word") && !p.atKind("quotedName")) return false;
  const phrase = PHRASES.find(({ keys }) => keys[0] === key && p.acceptAll(...keys));
  if (!phrase && p.peek() !== "=") return false;
  const written = phrase ? phrase.keys.join(" ") : anyName(p).text.toUpperCase();
  const hasValue = p.accept("=") || phrase!.hasValue || p.atKind("number");
  options.push({ name: SAME_AS[written] ?? written, value: hasValue ? optionValue(p) : null, start, end: p.end });
  return true;
}

/** An option that is one word which has just been taken. */
export function flag(p: Cursor, name: string, start: number): Option {
  return { name, value: null, start, end: p.end };
}

export function ifExists(p: Cursor): boolean {
  return p.acceptAll("IF", "EXISTS");
}

export function ifNotExists(p: Cursor): boolean {
  return p.acceptAll("IF", "NOT", "EXISTS");
}
