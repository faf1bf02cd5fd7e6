// Building and compiling, beside Kysely, Knex and Drizzle.
import { compile, postgresql, sqlite } from "../dist/index.js";
import { LAMBDAS } from "./lambdas.js";
import { PEERS, statementsFor } from "./statements.js";
import { micros, race } from "./timing.js";

// Reading a character makes the engine finish a string that it has only promised to join.
const used = (sql, values) => sql.charCodeAt(sql.length >> 1) + values.length;

function withAludel(build, dialect) {
  return (n) => {
    const { sql, args } = compile(build(n), dialect);
    return used(sql, args);
  };
}

function peers({ kysely, knex, drizzle }) {
  return {
    Kysely(n) {
      const { sql, parameters } = kysely(n).compile();
      return used(sql, parameters);
    },
    Knex(n) {
      const { sql, bindings } = knex(n).toSQL();
      return used(sql, bindings);
    },
    Drizzle(n) {
      const { sql, params } = drizzle(n).toSQL();
      return used(sql, params);
    },
  };
}

function versus(work, time, [peer, peerTime], factor) {
  const ratio = peerTime / time;
  const target = factor === 1 ? `no slower than ${peer}` : `${factor}x the fastest peer`;
  return {
    work,
    measured: `${ratio.toFixed(2)}x (${micros(time)}; ${peer} ${micros(peerTime)})`,
    target,
    met: ratio >= factor,
  };
}

async function rowsFor(title, dialect) {
  const rows = [];
  for (const [work, builders] of Object.entries(statementsFor(PEERS[title]))) {
    const { cached, uncached, lambda, ...others } = await race({
      cached: withAludel(builders.aludel, dialect()),
      uncached: withAludel(builders.aludel, dialect({ supportsStatementCache: false })),
      ...(work.startsWith("join") && { lambda: withAludel(LAMBDAS.join, dialect()) }),
      ...peers(builders),
    });
    const [fastest] = Object.entries(others).toSorted((a, b) => a[1] - b[1]);
    rows.push(
      versus(`${title}: ${work}`, cached, fastest, 2),
      versus("… with the cache off", uncached, ["Kysely", others.Kysely], 1),
    );
    if (lambda) rows.push(versus("… as a lifted lambda", lambda, fastest, 10));
  }
  return rows;
}

export async function run() {
  return [...(await rowsFor("SQLite", sqlite)), ...(await rowsFor("PostgreSQL", postgresql))];
}
