import type { Delete, Source, TableSource, Update, With, Write } from "../../tree/index.js";
import { type Cursor, NONE } from "../cursor.js";
import { optionalOrderBy } from "../expressions/windows.js";
import { limit, top } from "../queries/limits.js";
import { crossJoined, sources, tableSource } from "../queries/sources.js";
import { assignments, conflictResolution, endWrite, output, startWrite, where } from "./clauses.js";
import { insert } from "./insert.js";
import { merge } from "./merge.js";

/** Null where no write starts here. */
export function write(p: Cursor, tables: With | null): Write | null {
  switch (p.key) {
    case "INSERT":
    case "REPLACE":
      return insert(p, tables);
    case "UPDATE":
      return update(p, tables);
    case "DELETE":
      return deletion(p, tables);
    case "MERGE":
      return merge(p, tables);
    default:
      return null;
  }
}

function update(p: Cursor, tables: With | null): Update {
  const clauses = startWrite(p, tables);
  const or = conflictResolution(p);
  const first = top(p);
  const target = p.has("joinedWrites") || p.at("(") ? crossJoined(p, sources(p)) : tableSource(p);
  p.expect("SET");
  const set = assignments(p);
  output(p, clauses);
  const from = p.accept("FROM") ? sources(p) : NONE;
  const condition = where(p, clauses);
  // SQLite has RETURNING before ORDER BY, and MariaDB after LIMIT.
  endWrite(p, clauses);
  const orderBy = optionalOrderBy(p);
  const count = first ?? limit(p);
  return { kind: "update", or, target, set, from, where: condition, orderBy, limit: count, ...endWrite(p, clauses) };
}

function deleteTarget(p: Cursor): TableSource {
  const target = tableSource(p);
  p.acceptAll(".", "*");
  return target;
}

function deletion(p: Cursor, tables: With | null): Delete {
  const clauses = startWrite(p, tables);
  const or = conflictResolution(p);
  const first = top(p);
  p.accept("FROM");
  const isJoined = p.has("joinedWrites");
  const targets = isJoined ? p.list(deleteTarget) : [tableSource(p)];
  output(p, clauses);
  let from: readonly Source[] = NONE;
  let using: readonly Source[] = NONE;
  if (p.accept("FROM") || (isJoined && p.accept("USING"))) from = sources(p);
  else if (p.accept("USING")) using = sources(p);
  const condition = where(p, clauses);
  endWrite(p, clauses);
  const orderBy = optionalOrderBy(p);
  const count = first ?? limit(p);
  return { kind: "delete", or, targets, from, using, where: condition, orderBy, limit: count, ...endWrite(p, clauses) };
}
