import type { Query } from "../../../sql/builders/statements/query.js";
import type { Select } from "../../../sql/builders/statements/select.js";
import type { ExpressionOf } from "../../../sql/builders/typing.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { relationNamed } from "../../names/resolve.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";

export type Count = number | ExpressionOf<"number">;

/** The value of a constant, which some databases want in place of the arithmetic that gives it. */
function constantCount(syntax: Syntax.Expression): number {
  if (syntax.kind === "number") return Number(syntax.text);
  if (syntax.kind === "string") return /^\d+$/.test(syntax.value) ? Number(syntax.value) : NaN;
  if (syntax.kind === "unary" && syntax.operator === "-") return -constantCount(syntax.operand);
  if (syntax.kind !== "binary") return NaN;
  const [left, right] = [constantCount(syntax.left), constantCount(syntax.right)];
  return syntax.operator === "+"
    ? left + right
    : syntax.operator === "-"
      ? left - right
      : syntax.operator === "*"
        ? left * right
        : NaN;
}

/** Null stands for no limit, as do NULL, a negative number and one past any count of rows. */
export function readCount(syntax: Syntax.Expression | null, scope: Scope): Count | null {
  if (syntax === null || syntax.kind === "null") return null;
  const count = constantCount(syntax);
  if (Number.isNaN(count)) return scope.value(syntax) as ExpressionOf<"number">;
  return count < 0 || count > Number.MAX_SAFE_INTEGER ? null : count;
}

export function withLimit<Limited extends Query>(query: Limited, limit: Syntax.Limit | null, scope: Scope): Limited {
  if (!limit) return query;
  const { percent, withTies } = limit;
  const [count, offset] = [readCount(limit.count, scope), readCount(limit.offset, scope)];
  for (const each of [limit.count, limit.offset]) {
    if (each && each.kind !== "null" && each.kind !== "placeholder" && Number.isNaN(constantCount(each)))
      scope.note(each, "differs", "computed limit", "MySQL and MariaDB take only a number or a parameter as a limit.");
  }
  let limited = query;
  if (count !== null && (percent || withTies))
    limited = query.fetch(count, { ...(percent && { percent }), ...(withTies && { withTies }) });
  else if (count !== null) limited = query.limit(count);
  return offset === null || offset === 0 ? limited : limited.offset(offset);
}

export function withLock(query: Select, [lock, second]: readonly Syntax.Lock[], scope: Scope): Select {
  if (!lock) return query;
  if (second) throw new Untranslatable(second, "lock", "Aludel takes one kind of lock in a SELECT.");
  if (lock.waitSeconds !== null)
    scope.note(lock, "differs", "WAIT", "The time to wait is left out. Give the statement a timeout when you run it.");
  const of = lock.of.map(({ qualifiers, name }) => {
    const relation = relationNamed([...qualifiers, name], scope) ?? (qualifiers[0] && relationNamed(qualifiers, scope));
    const owner = relation ?? scope.columns.find(({ lowerName }) => lowerName === name.text.toLowerCase())?.relation;
    if (!owner?.source) throw new Untranslatable(name, "unknown table", `Nothing in FROM is called ${name.text}.`);
    return owner.source;
  });
  const options = {
    ...(lock.strength.endsWith("SHARE") && { read: true }),
    ...(lock.strength.includes("KEY") && { keyShare: true }),
    ...(lock.wait === "NOWAIT" && { nowait: true }),
    ...(lock.wait === "SKIP LOCKED" && { skipLocked: true }),
    ...(of.length > 0 && { of: [...new Set(of)] }),
  };
  return Object.keys(options).length > 0 ? query.withForUpdate(options) : query.withForUpdate();
}
