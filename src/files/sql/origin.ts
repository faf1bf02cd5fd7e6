// Which database a script was written for.
import { ALL_DATABASES, type Database, type DatabaseName } from "../../databases/all.js";
import { replaceQuoted, type Token } from "../../syntax/index.js";

type Known = Database<DatabaseName>;

const DATABASES: readonly Known[] = ALL_DATABASES;
/** A dump says what wrote it within this many characters. */
const HEADER_LENGTH = 2000;

/** Whether each runs most scripts of the other, as MySQL and MariaDB do. */
export const areAlike = (a: Database, b: Database): boolean => a.scripts.own === b.scripts.own;

function outlineOf({ kind, text }: Token): string {
  if (kind === "comment") return /^\/\*M?!/.test(text) ? "/*!*/" : " ";
  return kind === "string" ? `${/^N/i.test(text) ? "N" : ""}''` : `${text[0]}_${text[0]}`;
}

/** The one whose match comes first in the text. */
function earliest(databases: readonly Known[], find: (database: Known) => number): Known | undefined {
  const places = new Map(databases.map((database) => [database, find(database)]));
  return databases.filter((each) => places.get(each) !== -1).toSorted((a, b) => places.get(a)! - places.get(b)!)[0];
}

/**
 * Goes by a dump's header, then by syntax that one database alone has, then by the databases that the script's first
 * comments name, and then by what each could not run. Where nothing speaks against `target`, it is that.
 */
export function originOf(start: string, target: Known): Known {
  const header = start.slice(0, HEADER_LENGTH);
  const dumped = DATABASES.find(({ scripts }) => scripts.header?.test(header));
  if (dumped) return dumped;
  const comments: string[] = [];
  const outline = replaceQuoted(start, (token) => {
    if (token.kind === "comment" && token.start < HEADER_LENGTH) comments.push(token.text.toLowerCase());
    return outlineOf(token);
  });
  const able = DATABASES.filter(({ scripts }) => !scripts.lacks.test(outline));
  if (able.includes(target) && target.scripts.own.test(outline)) return target;
  const marked = earliest(DATABASES, ({ scripts }) => outline.search(scripts.own));
  if (marked) return areAlike(marked, target) ? target : marked;
  const placeInComments = ({ title }: Known): number => comments.join().indexOf(title.toLowerCase());
  const named = earliest(able, placeInComments);
  if (able.includes(target) && (!named || areAlike(named, target) || placeInComments(target) !== -1)) return target;
  return named ?? able[0] ?? target;
}
