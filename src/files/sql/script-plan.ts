// What an import does with each statement of a script. All of it is decided before any statement runs.
import type { ScriptStep, Surroundings } from "../../internal.js";
import { isCode, type Token, unquoted } from "../../syntax/index.js";
import type { Target } from "../destination.js";
import { ImportError, quoted } from "../errors.js";
import { copySteps } from "./copy-steps.js";
import { LeftOut } from "./left-out.js";
import { type Reach, ReachCheck, REACHES } from "./reach.js";
import { rewrite } from "./rewrite.js";
import type { ScriptText } from "./script-text.js";
import { keywordOf, type LexedStatement, readStatements } from "./split.js";

export interface ScriptPlan {
  readonly steps: readonly ScriptStep[];
  readonly warnings: readonly string[];
}

const BEGINS = /^(?:BEGIN(?! NOT ATOMIC)|START TRANSACTION)\b/;
const COMMITS = /^(?:COMMIT(?! PREPARED)|END)\b/;
const ROLLS_BACK = /^(?:ROLLBACK|ABORT)\b(?!.* TO )/;
// None of these can run inside the import's transaction. pg_dump's empty search path would hide the script's tables.
const NEEDLESS = /^(?:VACUUM|(?:UN)?LOCK TABLES?|SELECT PG_CATALOG \. SET_CONFIG \( search_path ,  , FALSE \)$)/;
const MAKES_VIEW = /^CREATE (?:(?!(?:TABLE|TRIGGER|PROCEDURE|FUNCTION|EVENT) )\S+ )*?VIEW /;
const CLIENT_GUARD = /^\\(?:un)?restrict\s/;
const CONNECTS = /^(?:\\(?:c|connect|u|r)|USE)\s+(?:-reuse-previous=on\s+)?(.+)/i;

function headOf(code: readonly Token[]): string {
  return code
    .slice(0, 16)
    .map((token) => keywordOf(token) || unquoted(token).slice(0, 100))
    .join(" ");
}

/** The database that a statement switches to. */
function chosenDatabase({ sql }: LexedStatement, code: readonly Token[]): string | undefined {
  if (keywordOf(code[0]) === "USE" && code[1]) return unquoted(code[1]);
  return CONNECTS.exec(sql)?.[1]!.replace(/^["`]|["`]$/g, "");
}

/** The `shop.` of each table that a view reads from the script's own database, which is the given one here. */
function ownQualifiers(code: readonly Token[], head: string, chosen: string): Token[] {
  if (!MAKES_VIEW.test(head)) return [];
  return code.flatMap((token, at) => {
    const qualifies = code[at + 1]?.text === "." && unquoted(token) === chosen;
    const isOfTable = /^(?:FROM|JOIN|STRAIGHT_JOIN)$/.test(keywordOf(code[at - 1])) || code[at + 3]?.text === ".";
    return qualifies && isOfTable ? [token, code[at + 1]!] : [];
  });
}

function checkIsSql({ sql, line }: LexedStatement, head: string): void {
  if (ROLLS_BACK.test(head)) {
    throw new ImportError(`Line ${line} rolls the script's work back. Remove it, or the work that it undoes.`);
  }
  if (sql.startsWith("\\")) {
    throw new ImportError(`Line ${line} is for psql, not for the database. Remove it.`);
  }
  if (sql.startsWith(".")) {
    throw new ImportError(`Line ${line} is a command of the sqlite3 program, not SQL. Remove it.`);
  }
}

/** Words alone, as a string in a statement about users may be a password. */
function describe(code: readonly Token[]): string {
  const end = code.findIndex(({ kind }, at) => at === 4 || kind === "string" || (at > 0 && kind === "symbol"));
  const shown = code.slice(0, end === -1 ? undefined : end).map(unquoted);
  return `${shown.join(" ")}${end === -1 ? "" : " …"}`;
}

/** A server runs an executable comment or not, by its version, so the statement is judged both ways. */
function reachOf(check: ReachCheck, tokens: readonly Token[], code: readonly Token[]): Reach | null {
  const reach = check.of(code);
  if (reach || code.length === tokens.length) return reach;
  let isInside = false;
  const outside = tokens.filter((token) => {
    if (!isCode(token)) isInside = token.text !== "*/";
    return isCode(token) && !isInside;
  });
  return check.of(outside);
}

export function planScript(script: ScriptText, database: Target, { own, others }: Surroundings): ScriptPlan {
  const otherDatabases = new Set(others?.map((name) => name.toLowerCase()));
  const check = new ReachCheck(database, otherDatabases);
  const steps: ScriptStep[] = [];
  const leftOut = new LeftOut();
  let [chosen, filled]: (string | undefined)[] = [];
  let inTransaction = false;
  let count = 0;

  for (const statement of readStatements(script.text, database)) {
    const { sql, line, tokens } = statement;
    const code = tokens.filter(isCode);
    const head = headOf(code);
    count++;
    const next = chosenDatabase(statement, code);
    if (next !== undefined) {
      chosen = next;
      if (next !== own && others) otherDatabases.add(next.toLowerCase());
      leftOut.add(REACHES.database.reason, code.length === 1 ? sql : describe(code), line);
      continue;
    }
    if (CLIENT_GUARD.test(sql) || code.length === 0) continue;
    checkIsSql(statement, head);
    if (BEGINS.test(head) || COMMITS.test(head)) {
      inTransaction = BEGINS.test(head);
      continue;
    }
    const isCopy = statement.rows !== undefined;
    const omitted = chosen !== undefined && others ? ownQualifiers(code, head, chosen) : [];
    const kept = (all: readonly Token[]): readonly Token[] =>
      omitted.length === 0 ? all : all.filter((token) => !omitted.includes(token));
    const reach = isCopy ? null : reachOf(check, kept(tokens), kept(code));
    if (reach?.canBeLeftOut) {
      leftOut.add(reach.reason, describe(code), line);
      continue;
    }
    if (reach) {
      const fault = `The statement on line ${line} ${reach.reason}.`;
      throw new ImportError(`${fault} An import keeps to the database that it was given, so change or remove it.`);
    }
    const rewritten = NEEDLESS.test(head) ? null : rewrite(statement, script, database.backend.importing, omitted);
    if (!rewritten) continue;
    if (chosen !== undefined && !head.startsWith("SET ") && (filled ??= chosen) !== chosen) {
      const names = `${quoted(filled)} and, from line ${line}, ${quoted(chosen)}`;
      throw new ImportError(`The script is for several databases: ${names}. Dump and import one at a time.`);
    }
    if (isCopy) steps.push(...copySteps(script.text, statement, inTransaction));
    else steps.push({ sql: rewritten.sql, hasBytes: rewritten.hasBytes, line, head, inTransaction });
  }
  if (count === 0) throw new ImportError("The script holds no statements.");
  return { steps, warnings: leftOut.warnings };
}
