// The checks around `session.restrict`. The compiler applies the restrictions.
import { sourcesIn } from "../../compiler/render/from-list.js";
import type { Restriction } from "../../compiler/restrictions.js";
import type { Capabilities } from "../../engine/backend.js";
import { bindParamNames } from "../../engine/execution/keys.js";
import { toCondition } from "../../sql/builders/coerce.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import type { InsertNode } from "../../sql/nodes/index.js";
import { toMapper } from "../mapping/configure.js";

export function toRestriction(type: unknown, given: unknown): Restriction {
  const { table, name } = toMapper(type, "restrict");
  const condition = toCondition(given, "restrict");
  if (sourcesIn([condition]).some((source) => source !== table)) {
    throw new ArgumentError(
      `The condition of restrict(${name}) names another table. Reach that through has(), any() or a subquery.`,
    );
  }
  if (bindParamNames(condition).size > 0) {
    throw new ArgumentError(
      `The condition of restrict(${name}) has a bindParam, which any statement could set. Give it the value itself.`,
    );
  }
  return { table, condition };
}

/** Where an upsert is always an update, RETURNING gives the row that it met, even if that row is hidden. */
export function checkRestrictedUpsert(node: InsertNode, { doNothingUpdates }: Capabilities): void {
  if (!doNothingUpdates || !node.conflict || node.returning.length === 0) return;
  throw new InvalidRequestError(
    `On this database an upsert with returning() could show a row of "${node.table.name}" that restrict() hides. Select the rows afterwards.`,
  );
}
