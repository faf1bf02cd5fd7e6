import type { Params } from "../../compiler/template/template.js";
import { isStatement, type Statement } from "../../sql/builders/statement.js";
import { Insert } from "../../sql/builders/statements/insert.js";
import { Update } from "../../sql/builders/statements/update.js";
import { ArgumentError, CompileError } from "../../sql/errors.js";
import type { InsertNode, RowsNode, UpdateNode } from "../../sql/nodes/index.js";
import { describe } from "../../sql/values.js";
import type { Observation } from "../observe.js";
import { DerivedStatement } from "./derived-statement.js";
import type { JobMaker } from "./executor.js";
import { isOversized, sliceRows, splitRows } from "./insert-batches.js";
import type { Job, Work } from "./job.js";
import { bindParamNames, checkRow, runsOfLikeRows, separateKeys } from "./keys.js";

const NOTHING: Work = { jobs: [] };

function notAStatement(value: unknown): ArgumentError {
  const hint = typeof value === "string" ? " Wrap SQL in text()." : "";
  return new ArgumentError(`Cannot execute ${describe(value)}: it is not a statement.${hint}`);
}

function checkLimit(job: Job, { driver }: JobMaker): Job {
  if (job.args.length <= driver.parameterLimit) return job;
  throw new CompileError(
    `The statement has ${job.args.length} parameters, and this database's limit is ${driver.parameterLimit}. ` +
      "Send its values in several statements, or put them in a table and join it.",
  );
}

function withValues(node: InsertNode | UpdateNode, values: Params | readonly Params[]): Statement {
  return node.kind === "insert" ? new Insert(node).values(values as never) : new Update(node).values(values as never);
}

function batchJobs(
  executor: JobMaker,
  node: InsertNode,
  named: Params | undefined,
  observation: Observation | null,
): Job[] {
  // Cells of SQL have any number of parameters, so a batch that proves too large is halved.
  const jobsOf = (rows: RowsNode): Job[] => {
    const job = executor.job(new DerivedStatement({ ...node, rows }), named, observation, false);
    if (rows.height === 1 || job.args.length <= executor.driver.parameterLimit) return [checkLimit(job, executor)];
    const half = rows.height >> 1;
    return [sliceRows(rows, 0, half), sliceRows(rows, half, rows.height)].flatMap(jobsOf);
  };
  return splitRows(node, node.rows!, executor.driver).flatMap(jobsOf);
}

/** A statement that needs no more than the values of its named parameters. */
function completeWork(
  executor: JobMaker,
  statement: Statement,
  named: Params | undefined,
  observation: Observation | null,
): Work {
  // A lambda statement's node is costly, so it is read only once the statement is known to be an insert.
  if (statement instanceof Insert) {
    const { node } = statement;
    if (!node.rows && !node.query) return completeWork(executor, statement.values(), named, observation);
    if (node.rows?.height === 0) return NOTHING;
    if (node.rows?.many && isOversized(node, node.rows, executor.driver)) {
      return { jobs: batchJobs(executor, node, named, observation) };
    }
  }
  const job = executor.job(statement, named, observation, true);
  if (job.args.length > executor.driver.parameterLimit && job.executable.template.kind === "insert") {
    const node = statement.node as InsertNode;
    if (node.rows?.many) return { jobs: batchJobs(executor, node, named, observation) };
  }
  return checkLimit(job, executor);
}

function workForRow(executor: JobMaker, statement: Statement, row: Params, observation: Observation | null): Work {
  const { node } = statement;
  if (node.kind !== "insert" && node.kind !== "update") return completeWork(executor, statement, row, observation);
  const { columns, named } = separateKeys(node, row);
  const isComplete = node.rows !== null || (node.kind === "insert" && node.query !== null);
  const addsNothing = isComplete && Object.keys(columns).length === 0;
  return completeWork(executor, addsNothing ? statement : withValues(node, columns), named, observation);
}

function jobsIn(work: Work): readonly Job[] {
  return "jobs" in work ? work.jobs : [work];
}

function workForRows(
  executor: JobMaker,
  statement: Statement,
  rows: readonly Params[],
  observation: Observation | null,
): Work {
  const { node } = statement;
  const isBareInsert = node.kind === "insert" && !node.rows && !node.query && bindParamNames(node).size === 0;
  if (!isBareInsert) return { jobs: rows.flatMap((row) => jobsIn(workForRow(executor, statement, row, observation))) };
  const jobs = runsOfLikeRows(rows).flatMap((run) => {
    if (run.length === 1) return jobsIn(workForRow(executor, statement, run[0]!, observation));
    return batchJobs(executor, withValues(node, run).node as InsertNode, undefined, observation);
  });
  return { jobs };
}

/** Everything that one call of `execute` will send. Nothing is sent until all of it has compiled. */
export function workFor(
  executor: JobMaker,
  statement: Statement,
  params: unknown,
  observation: Observation | null,
): Work {
  if (!isStatement(statement)) throw notAStatement(statement);
  if (params === undefined) return completeWork(executor, statement, undefined, observation);
  if (!Array.isArray(params)) return workForRow(executor, statement, checkRow(params, null), observation);
  const rows = Array.from(params, checkRow);
  if (rows.length === 1) return workForRow(executor, statement, rows[0]!, observation);
  return workForRows(executor, statement, rows, observation);
}
