// A `t.enum` column may have an enum type, which has no operator or function in common with text.
// https://www.postgresql.org/docs/15/datatype-enum.html
import type { Compiler } from "../../../compiler/compiler.js";
import type { RuleDifferences, Rules } from "../../../compiler/rules.js";
import { fragment } from "../../../rewrites/build.js";
import { hasType, isOneOf } from "../../../rewrites/inspect.js";
import { differs } from "../../../rewrites/notes.js";
import { isCallOf, traitsOf } from "../../../sql/functions/all.js";
import type { BinaryNode, CallNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { isText, storedType, TEXT } from "../../../sql/types/sql-type.js";
import { castTo } from "./expressions.js";

const isEnum = (node: ExpressionNode): boolean => hasType(node, "enum") && node.kind !== "bind";
const asText = (node: ExpressionNode): ExpressionNode => (isEnum(node) ? castTo(TEXT, node) : node);

/** The subquery of IN, ANY or ALL has many rows, so it cannot be cast as one value. */
function rightAsText({ operator, right }: BinaryNode): ExpressionNode {
  const rowsAsText = (rows: ExpressionNode): ExpressionNode =>
    isEnum(rows) && rows.kind === "scalar"
      ? fragment(["(SELECT CAST(member AS TEXT) FROM ", " AS members (member))"], [rows])
      : rows;
  if (right.kind === "unary" && isOneOf(right.operator, "any", "all"))
    return { ...right, operand: rowsAsText(right.operand) };
  return isOneOf(operator, "in", "notIn") ? rowsAsText(right) : asText(right);
}

/** Notes that the members' order counts, where the key has a type of its own. */
export function inMemberOrder(key: ExpressionNode, sql: string, c: Compiler): string {
  if (storedType(key.type).enumName === null) return sql;
  const does = "sorts an enum type in the order of its members, and the others sort it as text. Use caseSensitive().";
  return differs(c, "order of an enum", does, sql);
}

/** Whether the call can be given an enum as it is: it picks among enums, or gathers or counts any values. */
function takesEnums(node: CallNode): boolean {
  const { choosesArgument, aggregate, window } = traitsOf(node);
  if (choosesArgument) return node.args.every((arg) => !isText(arg.type) || hasType(arg, "enum"));
  return hasType(node, "enum", "unknown", "array") || (Boolean(aggregate || window) && !isText(node.type));
}

function staysEnum({ left, right, operator }: BinaryNode): boolean {
  if (isOneOf(operator, "concat", "regexp", "notRegexp")) return false;
  return !isText(left.type) || !isText(right.type) || storedType(left.type).key === storedType(right.type).key;
}

export function enumRules({ expressions, clauses }: Rules): RuleDifferences {
  return {
    expressions: {
      call(node, c) {
        if (!node.args.some(isEnum)) return expressions.call(node, c);
        const sql = expressions.call(takesEnums(node) ? node : { ...node, args: node.args.map(asText) }, c);
        return isCallOf(node, "min", "max", "least", "greatest") ? inMemberOrder(node, sql, c) : sql;
      },
      binary(node, c) {
        const { left, right, operator } = node;
        if (!isEnum(left) && !isEnum(right)) return expressions.binary(node, c);
        if (!staysEnum(node)) return expressions.binary({ ...node, left: asText(left), right: rightAsText(node) }, c);
        const sql = expressions.binary(node, c);
        return isOneOf(operator, "lt", "le", "gt", "ge") ? inMemberOrder(left, sql, c) : sql;
      },
      between: (node, c) => inMemberOrder(node.operand, expressions.between(node, c), c),
      like: (node, c) => expressions.like(isEnum(node.left) ? { ...node, left: asText(node.left) } : node, c),
    },
    clauses: {
      orderBy(node, c) {
        const key = node.orderBy.find(({ type }) => storedType(type).enumName !== null);
        return key && key.kind !== "collate"
          ? inMemberOrder(key, clauses.orderBy(node, c), c)
          : clauses.orderBy(node, c);
      },
    },
  };
}
