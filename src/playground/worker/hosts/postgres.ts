import type { PGlite } from "@electric-sql/pglite";
import { configurePglite, providePglite, wrapPglite } from "../../../databases/loading.js";
import { createEngine, InvalidRequestError } from "../../../index.js";
import { engineOver, plainQuery, withinTransaction, type Driver } from "../../../internal.js";
import type { PlanStep } from "../../protocol/messages.js";
import type { Host, StoredDatabase } from "./database.js";
import { firstWord } from "../../../syntax/index.js";
import { overrideConnection } from "./drivers.js";
import { startPglite } from "./load-pglite.js";
import { copyTables } from "./postgres-copy.js";

/** Gone by the end of a run only if the snippet ended the run's transaction with SQL of its own. */
const RUN_SAVEPOINT = "aludel_run";

const VACUUM_REFUSAL =
  "VACUUM cannot run on the playground's PostgreSQL, because a run there is one transaction that is rolled back. " +
  'It works on SQLite, and on an engine of your own, from createEngine("pglite://").';

const SERIAL_COLUMNS = `
  SELECT format('SELECT setval(%L, coalesce(max(%I), 0) + 1, false) FROM %I', sequence, column_name, table_name) AS sql
  FROM information_schema.columns, pg_get_serial_sequence(quote_ident(table_name), column_name) AS sequence
  WHERE table_schema = 'public' AND sequence IS NOT NULL`;

const PLAN_DETAILS = [
  "Index Name",
  "Index Cond",
  "Hash Cond",
  "Merge Cond",
  "Join Filter",
  "Filter",
  "Sort Key",
  "Group Key",
];

interface PlanNode {
  readonly "Node Type": string;
  readonly "Relation Name"?: string;
  readonly "Plan Rows": number;
  readonly Plans?: PlanNode[];
  readonly [detail: string]: unknown;
}

export const POSTGRES_HOST: Host = {
  url: "pglite://",
  runsInOneTransaction: true,
  provide: (download, outsideTimeLimit) => providePglite(() => outsideTimeLimit(() => download().then(startPglite))),
  open: async (stored, download) => openPostgres(await startPglite(await download()), stored),
  async errorOffset(error, sql) {
    const { position, query = sql } = Object(error.cause) as { position?: string; query?: string };
    if (!position || !query.includes(sql)) return undefined;
    // PostgreSQL counts characters from 1, in all that was sent, which may be a cursor's declaration.
    const before = Array.from(query).slice(0, Number(position) - 1);
    return Math.max(0, before.join("").length - query.lastIndexOf(sql));
  },
};

async function openPostgres(database: PGlite, stored: Uint8Array): Promise<StoredDatabase> {
  await configurePglite(database);
  let filled = await fill(database, stored);

  return {
    name: "postgresql",
    warnings: filled.warnings,
    async begin() {
      await database.exec(`BEGIN; SAVEPOINT ${RUN_SAVEPOINT}`);
      return refusingVacuum(withinTransaction(wrapPglite(database)));
    },
    async plan(sql, args) {
      const connection = await wrapPglite(database).connect();
      await database.exec("SAVEPOINT aludel_plan");
      try {
        const { rows } = await connection.run(plainQuery(`EXPLAIN (FORMAT JSON) ${sql}`), args);
        const [{ Plan }] = JSON.parse(String(rows.first?.[0])) as [{ Plan: PlanNode }];
        return planSteps(Plan, 0);
      } finally {
        await database.exec("ROLLBACK TO aludel_plan");
      }
    },
    snapshot: () => Promise.reject(new Error("Only a run on SQLite can be stored.")),
    async undo() {
      try {
        // A rollback leaves sequences where they are.
        await database.exec(`ROLLBACK TO ${RUN_SAVEPOINT}; ROLLBACK; ${filled.resetSequences}`);
      } catch {
        await database.exec("ROLLBACK");
        await database.exec("DROP SCHEMA IF EXISTS public CASCADE; CREATE SCHEMA public; CREATE EXTENSION hstore");
        filled = await fill(database, stored);
      }
    },
  };
}

function refusingVacuum(driver: Driver): Driver {
  const checked = (sql: string): string => {
    if (firstWord(sql) === "VACUUM") throw new InvalidRequestError(VACUUM_REFUSAL);
    return sql;
  };
  return overrideConnection(driver, (inner) => ({
    run(query, args) {
      checked(query.sql);
      return inner.run(query, args);
    },
    openCursor: (sql, ...rest) => inner.openCursor(checked(sql), ...rest),
  }));
}

/** Copies the tables over, and gives the SQL that sets each sequence to follow its table's rows. */
async function fill(database: PGlite, stored: Uint8Array): Promise<{ resetSequences: string; warnings: string[] }> {
  const source = createEngine("sqlite://", { data: stored.slice() });
  const target = engineOver(wrapPglite(database));
  let warnings: string[];
  try {
    // Turns foreign keys off, so that rows may arrive in any order.
    await database.exec("SET session_replication_role = replica");
    warnings = await copyTables(source, target);
  } finally {
    await database.exec("RESET session_replication_role");
    await Promise.all([source.dispose(), target.dispose()]);
  }
  const { rows } = await database.query<{ sql: string }>(SERIAL_COLUMNS);
  const resetSequences = rows.map(({ sql }) => `${sql};`).join("");
  await database.exec(`${resetSequences} ANALYZE`);
  return { resetSequences, warnings };
}

function planSteps(node: PlanNode, depth: number): PlanStep[] {
  const { "Node Type": type, "Relation Name": table, "Plan Rows": estimate, Plans: children = [] } = node;
  const details = PLAN_DETAILS.flatMap((name) => (node[name] as string | string[] | undefined) ?? []);
  const step = {
    depth,
    title: table ? `${type} on ${table}` : type,
    detail: [...details, `~${estimate} ${estimate === 1 ? "row" : "rows"}`].join(" · "),
    fullScan: type === "Seq Scan",
  };
  return [step, ...children.flatMap((child) => planSteps(child, depth + 1))];
}
