// https://duckdb.org/docs/stable/sql/expressions/overview and functions/list
import type { Compiler } from "../../../compiler/compiler.js";
import { EXPRESSIONS } from "../../../compiler/render/expressions.js";
import { inRightSide, OPERATORS, renderIn } from "../../../compiler/render/operators.js";
import { castTypeName } from "../../../compiler/render/type-names.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { betweenByMember, comparedByMember } from "../../../rewrites/expressions/tuple-comparison.js";
import { lackingOperators } from "../../../rewrites/functions/vocabulary.js";
import { hasType } from "../../../rewrites/inspect.js";
import { rewritten, unsupported } from "../../../rewrites/notes.js";
import { noteBelow, noteOf } from "../../../rewrites/text/value-notes.js";
import type { BinaryNode, BindNode, MemberNode } from "../../../sql/nodes/index.js";
import { type SqlType, storedType } from "../../../sql/types/sql-type.js";
import { isTemporal } from "../../../sql/types/time/temporal.js";
import { jsonMember } from "./json.js";

const noHstore = (sql: string, c: Compiler): string => unsupported(c, "hstore", "Use t.json().", sql);

function renderBind(node: BindNode, c: Compiler): string {
  const sql = EXPRESSIONS.bind(node, c);
  if (hasType(node, "hstore")) return noHstore(sql, c);
  // The literal of a list is text, which only a cast makes a list.
  return hasType(node, "array") && (c.inlineValues || !c.dialect.bindCasts)
    ? `CAST(${sql} AS ${castTypeName(node.type, c)})`
    : sql;
}

function renderMember(node: MemberNode, c: Compiler): string {
  if (!hasType(node.operand, "array", "hstore")) return jsonMember(node, c);
  const list = c.render(node.operand);
  const sql = `${node.operand.kind === "column" ? list : `(${list})`}[${c.render(node.key)}]`;
  if (hasType(node.operand, "hstore")) return noHstore(sql, c);
  return noteBelow(
    node.key,
    0,
    noteOf(c, "differs", "negative index", "counts a negative index from the end."),
    sql,
    c,
  );
}

/** Its || gives NULL where one list is NULL, and takes no single item. */
function renderConcat(node: BinaryNode, c: Compiler): string {
  const sides = [node.left, node.right];
  if (!sides.some((side) => hasType(side, "array"))) return OPERATORS.concat(node, c);
  const lists = sides.map((side) => (hasType(side, "array", "unknown") ? c.render(side) : `[${c.render(side)}]`));
  return `list_concat(${lists.join(", ")})`;
}

/** The members of a list of tuples have no casts, and those that are sent as text need one. */
function rightOfIn(node: BinaryNode, c: Compiler): string {
  const { right } = node;
  const needsCast = (type: SqlType): boolean => isTemporal(type) || storedType(type).name === "uuid";
  if (right.kind !== "bind" || !right.memberTypes.some(needsCast)) return inRightSide(node, c);
  const members = right.memberTypes.map((type, index) =>
    needsCast(type) ? `CAST(col${index} AS ${castTypeName(type, c)})` : `col${index}`,
  );
  const empty = `SELECT ${members.map((_, index) => `NULL AS col${index}`).join(", ")} WHERE false`;
  const sql = `(SELECT ${members.join(", ")} FROM (${c.bind(right, { prefix: "VALUES ", empty })}))`;
  return rewritten(c, "types for a list of tuples", "a subquery casts their members", sql);
}

export function expressionRules(): RuleDifferences {
  return {
    expressions: {
      bind: renderBind,
      member: renderMember,
      array: (node, c) => (node.items.length === 0 ? `[]::${castTypeName(node.type, c)}` : `[${c.list(node.items)}]`),
      // Two tuples are compared as structs, in which NULL equals NULL and is the greatest value.
      binary: (node, c) => comparedByMember(node, c) ?? EXPRESSIONS.binary(node, c),
      between: betweenByMember,
    },
    operators: {
      ...lackingOperators({
        "REGEXP RLIKE": "regexpMatch()",
        "MATCH @@": "contains() or regexpMatch()",
        "? ?| ?& #> #>> @?": "get() on JSON",
        DIV: "floorDiv()",
        XOR: "ne()",
      }),
      in: (node, c) => renderIn(node, c, rightOfIn),
      notIn: (node, c) => renderIn(node, c, rightOfIn),
      concat: renderConcat,
      match: (node, c) =>
        unsupported(c, "built-in full-text search", "Use contains() or regexpMatch().", OPERATORS.match(node, c)),
    },
    // Only beside a query are tuples compared member by member.
    clauses: { tupleListPrefix: "VALUES " },
  };
}
