import type { Compiler } from "../../../compiler/compiler.js";
import { EXPRESSIONS, renderColumn } from "../../../compiler/render/expressions.js";
import { divide, OPERATORS, sides } from "../../../compiler/render/operators.js";
import { bare } from "../../../compiler/render/precedence.js";
import type { Renderer, RuleDifferences } from "../../../compiler/rules.js";
import { jsonPath, jsonPathParameter } from "../../../rewrites/expressions/encoders.js";
import { POSTGRES_OPERATORS, withoutArrays } from "../../../rewrites/expressions/postgres-only.js";
import { conditionAsCase, truthTest, whenCondition } from "../../../rewrites/expressions/strict-conditions.js";
import { betweenByMember, comparedByMember } from "../../../rewrites/expressions/tuple-comparison.js";
import { innerCall } from "../../../rewrites/functions/aggregates.js";
import { filterAsCase } from "../../../rewrites/functions/filter.js";
import { containsWords } from "../../../rewrites/functions/search-words.js";
import { lackingOperators } from "../../../rewrites/functions/vocabulary.js";
import { isOneOf } from "../../../rewrites/inspect.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { orderedWindow, takesDistinct } from "../../../rewrites/queries/strict-queries.js";
import { CompileError } from "../../../sql/errors.js";
import { traitsOf } from "../../../sql/functions/all.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { isText, storedType } from "../../../sql/types/sql-type.js";
import { checkedName, comparing, comparingOperands } from "./limits.js";
import { expressionSubquery } from "./queries.js";

const ORDERED_FUNCTIONS = ["ranking", "offset"] as const;

function asCall(name: string): Renderer<nodes.BinaryNode> {
  return (node, c) => `${name}(${sides(node, c).join(", ")})`;
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/adjsn/json-path-expressions.html
function noIndexFromEnd(): never {
  throw new CompileError("Oracle 19c cannot count a JSON index from the end. Use an index from 0.");
}

// The path must be a literal. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/JSON_VALUE.html
function jsonMember(node: nodes.MemberNode, c: Compiler): string {
  const path = jsonPathParameter(node, c, (steps) => jsonPath(steps, noIndexFromEnd), true);
  const args = `${c.render(node.operand)}, ${path}`;
  const { name } = storedType(node.type);
  let sql: string;
  // JSON_QUERY gives a scalar only inside an array. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/JSON_QUERY.html
  if (!node.unwrapped) sql = `REGEXP_REPLACE(JSON_QUERY(${args} WITH WRAPPER), '^\\[|\\]$')`;
  else if (name === "boolean") sql = `CASE JSON_VALUE(${args}) WHEN 'true' THEN 1 WHEN 'false' THEN 0 END`;
  else sql = `JSON_VALUE(${args}${name === "string" ? "" : " RETURNING NUMBER"})`;
  return rewritten(c, "JSON operators", "a function reads the member by a literal path", sql);
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/CAST.html
function renderCast(node: nodes.CastNode, c: Compiler): string {
  const to = storedType(node.type).name;
  const by = (feature: string, name: string, format = ""): string =>
    rewritten(c, feature, `${name}() converts`, `${name}(${c.render(node.operand)}${format})`);
  if (to === "text" || to === "json" || to === "jsonb") return by("cast to CLOB", "TO_CLOB");
  if (to === "binary") return by("cast to BLOB", "TO_BLOB");
  if (to === "boolean" && isText(storedType(node.operand.type))) {
    const does = 'keeps a boolean as a number, and cannot read "true" as one. Compare the text instead.';
    return differs(c, "cast of text to boolean", does, EXPRESSIONS.cast(node, c));
  }
  return EXPRESSIONS.cast(node, c);
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Analytic-Functions.html
function renderWindow(node: nodes.OverNode, c: Compiler): string {
  const sql = comparing([...node.partitionBy, ...node.orderBy], orderedWindow(node, c, ORDERED_FUNCTIONS, "NULL"), c);
  const { collects, orderedSet } = traitsOf(innerCall(node.operand));
  if ((collects === "text" || orderedSet === "percentile") && (node.frame || node.orderBy.length > 0))
    return unsupported(c, "LISTAGG or percentile in an ordered window", "Give over() only partitionBy.", sql);
  return takesDistinct(node.operand) && node.orderBy.length > 0
    ? unsupported(c, "DISTINCT in an ordered window", "Leave out the order, or aggregate in a subquery.", sql)
    : sql;
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Comparison-Conditions.html
function renderBinary(node: nodes.BinaryNode, c: Compiler): string {
  const byMember = comparedByMember(node, c);
  if (byMember !== null) return byMember;
  const { left, operator, right } = node;
  const sql = EXPRESSIONS.binary(node, c);
  if (bare(left).kind === "tuple" && isOneOf(operator, "lt", "le", "gt", "ge"))
    return unsupported(c, "order of a tuple and a subquery", "Join the subquery, and compare two tuples.", sql);
  return isOneOf(operator, "eq", "ne", "lt", "le", "gt", "ge", "in", "notIn", "isDistinctFrom", "isNotDistinctFrom")
    ? comparingOperands([left, right], sql, c)
    : sql;
}

function holdsNullable(wrapped: nodes.ExpressionNode): boolean {
  const pending = [wrapped];
  for (const part of pending) {
    const node = bare(part);
    if (node.kind === "binary" && node.operator === "concat") pending.push(node.left, node.right);
    else if (node.kind === "column" && node.definition?.nullable) return true;
  }
  return false;
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Concatenation-Operator.html
function renderConcat(node: nodes.BinaryNode, c: Compiler): string {
  const sql = OPERATORS.concat(node, c);
  const does = "takes NULL for the empty string, so || skips it and gives no NULL. Use func.coalesce() to agree.";
  return holdsNullable(node) ? differs(c, "NULL in ||", does, sql) : sql;
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/BITAND.html
function bitwiseOr(node: nodes.BinaryNode, c: Compiler): string {
  const [left, right] = sides(node, c);
  // With -1 - x as the complement, each side is written once.
  return rewritten(c, "BITOR", "BITAND of the complements stands in", `-1 - BITAND(-1 - ${left}, -1 - ${right})`);
}

// CONTAINS gives a score, and braces keep a word from being an operator.
// https://docs.oracle.com/en/database/oracle/oracle-database/19/ccref/oracle-text-SQL-statements-and-operators.html
// https://docs.oracle.com/en/database/oracle/oracle-database/19/ccref/special-characters-in-oracle-text-queries.html
function renderMatch(node: nodes.BinaryNode, c: Compiler): string {
  const score = containsWords(node, c, (word) => `{${word}}`);
  return rewritten(c, "full-text condition", "the score of CONTAINS is compared with 0", `${score} > 0`);
}

function column(node: nodes.ColumnNode, c: Compiler): string {
  const isElement = node.source?.kind === "tableFunction" && node.source.form === "scalar";
  return checkedName(node.name, renderColumn(node, c), c) + (isElement ? ".COLUMN_VALUE" : "");
}

export function expressionRules(): RuleDifferences {
  const arrays = withoutArrays(jsonMember);
  return {
    expressions: {
      ...arrays,
      column,
      binary: renderBinary,
      between: (node, c) => comparingOperands([node.operand, node.low, node.high], betweenByMember(node, c), c),
      cast: renderCast,
      filter: filterAsCase,
      over: renderWindow,
      scalar: ({ query }, c) => expressionSubquery(query, c),
      exists: ({ query }, c) => `EXISTS ${expressionSubquery(query, c)}`,
    },
    operators: {
      // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Operators.html
      ...lackingOperators({
        ...POSTGRES_OPERATORS,
        "REGEXP RLIKE GLOB": "regexpMatch()",
        "<< >> ^": "mul() or floorDiv() with func.power()",
        "& |": "bitwiseAnd() or bitwiseOr()",
        "%": "mod()",
        "-> ->>": "get() on JSON",
        "<=>": "isNotDistinctFrom()",
      }),
      is: truthTest,
      isNot: truthTest,
      // DECODE takes two NULLs as equal. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/DECODE.html
      isDistinctFrom: (node, c) => `DECODE(${sides(node, c).join(", ")}, 0, 1) = 1`,
      isNotDistinctFrom: (node, c) => `DECODE(${sides(node, c).join(", ")}, 0, 1) = 0`,
      regexp: asCall("REGEXP_LIKE"),
      notRegexp: asCall("NOT REGEXP_LIKE"),
      match: renderMatch,
      concat: renderConcat,
      div: divide,
      floorDiv: (node, c) => `FLOOR(${divide(node, c)})`,
      mod: asCall("mod"),
      bitwiseAnd: asCall("BITAND"),
      bitwiseOr,
    },
    clauses: { conditionAsValue: conditionAsCase, when: whenCondition },
  };
}
