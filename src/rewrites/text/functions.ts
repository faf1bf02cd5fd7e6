// What the dialects' text functions share. Where a database lacks one, the rewrite answers as PostgreSQL does.
import type { Compiler } from "../../compiler/compiler.js";
import { plainCall } from "../../compiler/render/expressions.js";
import { bare } from "../../compiler/render/precedence.js";
import type { Renderer, Rules } from "../../compiler/rules.js";
import type { CallNode, ExpressionNode } from "../../sql/nodes/index.js";
import { rawNode } from "../../sql/nodes/query-nodes.js";
import { unsupported } from "../notes.js";
import { mayComputeNull, noteBelow, noteOf, noteWhere } from "./value-notes.js";

export type Call = Renderer<CallNode>;

/** What each argument is: text, or a count, which may also be a position. Further arguments are text. */
const ARGUMENTS: Readonly<Record<string, readonly ("text" | "count")[]>> = {
  "lower upper initcap trim btrim ltrim rtrim replace reverse length char_length character_length len instr strpos": [],
  "substr substring": ["text", "count", "count"],
  "left right lpad rpad repeat": ["text", "count"],
  split_part: ["text", "text", "count"],
  chr: ["count"],
  "unicode leading_integer leading_number integer_or_null number_or_null": [],
};

/** Gives the call its last argument where that is left out. */
export function withDefault(count: number, sql: string, render: Call): Call {
  return (node, c) =>
    render(node.args.length === count - 1 ? { ...node, args: [...node.args, rawNode(sql)] } : node, c);
}

/** Adds a `differs` note where the argument at `index` is, or may be, below `least`. */
export function differsBelow(index: number, least: 0 | 1, does: string, render: Call = plainCall): Call {
  return (node, c) => {
    const sql = render(node, c);
    const count = node.args[index];
    return count ? noteBelow(count, least, noteOf(c, "differs", `${node.name}()`, does), sql, c) : sql;
  };
}

/** Adds a `differs` note where the argument at `index` is a value that passes the test. */
export function differsWhere(index: number, test: (value: unknown) => boolean, does: string, render: Call): Call {
  return (node, c) => {
    const sql = render(node, c);
    const given = node.args[index] && bare(node.args[index]);
    if (given?.kind === "bind") noteWhere(given, test, noteOf(c, "differs", `${node.name}()`, does), c);
    return sql;
  };
}

/** For a database that counts the parts of split_part() from the start only. */
export function partsFromStart(render: Call): Call {
  return (node, c) => {
    const sql = render(node, c);
    const note = noteOf(
      c,
      "unsupported",
      "split_part() from the end",
      "counts parts from 1 only. Pass a number from 1.",
    );
    return node.args[2] ? noteBelow(node.args[2], 1, note, sql, c) : sql;
  };
}

/** Only Oracle's instr() takes a place to start from, and which occurrence to find. */
export function firstOccurrenceOnly(render: Call): Call {
  return (node, c) =>
    node.args.length > 2
      ? unsupported(c, "start in instr()", "Search in a func.substr().", plainCall(node, c))
      : render(node, c);
}

/** Only Oracle's replace() takes two arguments, and removes the part. */
export function replaceOrRemove(node: CallNode, c: Compiler): string {
  if (node.args.length !== 2 || node.args.some(({ kind }) => kind === "text")) return plainCall(node, c);
  const message = `${c.dialect.title} has no replace() of two arguments, so the part is replaced by nothing.`;
  return c.note("rewritten", "replace()", message, `${node.name}(${c.list(node.args)}, '')`);
}

/** For a database whose replace() stops at an empty part, before it sees that the replacement is NULL. */
export function replaceStoppingEarly(node: CallNode, c: Compiler): string {
  const does = "gives the text where the part to replace is empty, even if the replacement is NULL.";
  const mayBeNull = node.args[2] && mayComputeNull(node.args[2], c);
  return (mayBeNull ? differsWhere(1, (part) => part === "", does, replaceOrRemove) : replaceOrRemove)(node, c);
}

/** The functions, with each argument converted first. */
export function convertingArguments(
  functions: Rules["functions"],
  convert: (argument: ExpressionNode, role: "text" | "count", c: Compiler) => ExpressionNode,
): Rules["functions"] {
  const converting = Object.entries(ARGUMENTS).flatMap(([names, roles]) =>
    names.split(" ").map((name): [string, Call] => {
      const render = functions[name] ?? plainCall;
      return [
        name,
        (node, c) =>
          render({ ...node, args: node.args.map((each, index) => convert(each, roles[index] ?? "text", c)) }, c),
      ];
    }),
  );
  return { ...functions, ...Object.fromEntries(converting) };
}
