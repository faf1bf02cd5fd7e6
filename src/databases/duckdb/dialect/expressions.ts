// https://duckdb.org/docs/stable/sql/expressions/overview and functions/list
import type { Compiler } from "../../../compiler/compiler.js";
import { EXPRESSIONS } from "../../../compiler/render/expressions.js";
import { inRightSide, OPERATORS, renderIn } from "../../../compiler/render/operators.js";
import { castTypeName } from "../../../compiler/render/type-names.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { betweenByMember, comparedByMember } from "../../../rewrites/expressions/tuple-comparison.js";
import { lackingOperators } from "../../../rewrites/functions/vocabulary.js";
import { hasType, isOneOf } from "../../../rewrites/inspect.js";
import { written } from "../../../rewrites/json/nested-rows.js";
import { rewritten, unsupported } from "../../../rewrites/notes.js";
import { noteBelow, noteOf } from "../../../rewrites/text/value-notes.js";
import { isCallOf } from "../../../sql/functions/all.js";
import type { BinaryNode, BindNode, CaseNode, ExpressionNode, MemberNode } from "../../../sql/nodes/index.js";
import { isJson, isText, type SqlType, storedType } from "../../../sql/types/sql-type.js";
import { isTemporal } from "../../../sql/types/time/temporal.js";
import { jsonMember } from "./json.js";
import { isRandom } from "./numbers.js";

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

/** Its CASE computes the subject anew for each WHEN, so a random one picks from a list instead. */
function renderCase(node: CaseNode, c: Compiler): string {
  const tests = node.simple ? node.conditions.filter((each) => each.kind === "binary") : [];
  if (tests.length < 2 || !isRandom(tests[0]!.left)) return EXPRESSIONS.case(node, c);
  const position = `list_position([${c.list(tests.map(({ right }) => right))}], ${c.render(tests[0]!.left)})`;
  const results = `[${c.list(node.results)}, ${node.otherwise ? c.render(node.otherwise) : "NULL"}]`;
  const sql = `${results}[coalesce(${position}, -1)]`;
  return rewritten(c, "CASE that computes its subject once", "the result is picked from a list", sql);
}

function renderBinary(node: BinaryNode, c: Compiler): string {
  const { left, right, operator, detail } = node;
  // Two tuples are compared as structs, in which NULL equals NULL and is the greatest value.
  const byMember = comparedByMember(node, c);
  if (byMember !== null) return byMember;
  if (isText(right.type) && isJsonEachValue(left)) {
    const sql = EXPRESSIONS.binary({ ...node, left: written`json_extract_string(${left}, '$')` }, c);
    return rewritten(c, "plain values in json_each()", "the text is taken out of the JSON", sql);
  }
  const sql = EXPRESSIONS.binary(node, c);
  return isOneOf(operator, "custom", "customComparison") && isJson(left.type) && (detail === "@>" || detail === "<@")
    ? unsupported(c, `${detail} operator for JSON`, "Compare the members that get() gives.", sql)
    : sql;
}

function isJsonEachValue(node: ExpressionNode): boolean {
  if (node.kind !== "column" || node.name !== "value" || node.source?.kind !== "tableFunction") return false;
  return isCallOf(node.source.call, "json_each", "json_tree");
}

export function expressionRules(): RuleDifferences {
  return {
    expressions: {
      bind: renderBind,
      member: renderMember,
      array: (node, c) => (node.items.length === 0 ? `[]::${castTypeName(node.type, c)}` : `[${c.list(node.items)}]`),
      binary: renderBinary,
      case: renderCase,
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
