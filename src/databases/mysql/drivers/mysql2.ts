import type * as mysql from "mysql2";
import {
  KEEP_ALIVE,
  once,
  type Driver,
  type DriverConnection,
  type ServerOptions,
} from "../../../engine/drivers/driver.js";
import { loadPeer } from "../../../engine/drivers/packages.js";
import { withHost } from "../../../engine/drivers/server-url.js";
import { splitTls, tlsOptions, type TlsRequest } from "../../../engine/drivers/tls.js";
import { MysqlConnection } from "./connection.js";
import type { MysqlServer } from "./server.js";

// A server allows 16,382 prepared statements by default, for all its clients together.
const PREPARED_PER_CONNECTION = 200;

/** mysql2 ships the authorities of one host, under this name. */
function isProfile(name: string, value: string): boolean {
  return name === "ssl" && /^"?Amazon RDS"?$/.test(value);
}

/** As in MySQL's own client, a plain demand for TLS checks the certificate only against an authority that is named. */
async function sslOption(tls: TlsRequest | null): Promise<mysql.SslOptions | undefined> {
  if (tls === null || tls.demand === "off") return undefined;
  const isChecked = tls.files.ca !== undefined || tls.options !== null;
  const verify = tls.verify ?? (isChecked ? "authority" : "none");
  return { rejectUnauthorized: verify !== "none", verifyIdentity: verify === "host", ...(await tlsOptions(tls)) };
}

function takeSession(pool: mysql.Pool): Promise<mysql.PoolConnection> {
  return new Promise((resolve, reject) => {
    pool.getConnection((error, taken) => (error ? reject(error) : resolve(taken)));
  });
}

async function offersTls(pool: mysql.Pool): Promise<boolean> {
  try {
    (await takeSession(pool)).release();
    return true;
  } catch (error) {
    if ((error as mysql.QueryError).code === "HANDSHAKE_NO_SSL_SUPPORT") return false;
    throw error;
  }
}

export function mysql2Driver(
  server: MysqlServer,
  location: string,
  { poolSize, connectTimeout }: ServerOptions,
): Driver {
  const { url, tls } = splitTls(location, isProfile);
  let started: mysql.Pool | null = null;
  const connections = new Map<mysql.PoolConnection, MysqlConnection>();

  const start = once(async () => {
    const module = await loadPeer<typeof mysql>("mysql2");
    let ssl = await sslOption(tls);
    const options = (): mysql.PoolOptions => ({
      // Where a socket stands in for the host, mysql2 still wants one, and would quote the URL in its error.
      uri: withHost(url),
      ssl,
      keepAliveInitialDelay: KEEP_ALIVE,
      connectionLimit: poolSize,
      connectTimeout,
      maxPreparedStatements: PREPARED_PER_CONNECTION,
      rowsAsArray: true,
      dateStrings: true,
      jsonStrings: true,
      supportBigNumbers: true,
    });

    started = module.createPool(options());
    if (tls?.demand === "preferred" && !(await offersTls(started))) {
      ssl = undefined;
      started = module.createPool(options());
    }
    return { module, pool: started, connectAside: () => module.createConnection(options()) };
  });

  let ready: Awaited<ReturnType<typeof start>> | undefined;

  async function connect(): Promise<DriverConnection> {
    const { module, pool, connectAside } = (ready ??= await start());
    const session = await takeSession(pool);
    let connection = connections.get(session);
    // A reset undoes the session's settings, and frees its preparations.
    if (connection && !pool.config.resetOnRelease) return connection;
    if (!connection) {
      const drop = (): void => void connections.delete(session);
      session.on("error", drop).on("end", drop);
      connections.set(session, (connection = new MysqlConnection(session, module, server, connectAside)));
    }
    await connection.configure().catch((error: unknown) => {
      connections.delete(session);
      session.destroy();
      throw error;
    });
    return connection;
  }

  return {
    backend: server.backend,
    capacity: poolSize,
    parameterLimit: 65_535,
    connect,
    forget: ({ sql }) => {
      for (const connection of connections.values()) connection.unprepare(sql);
    },
    dispose: () => new Promise((resolve) => (started ? started.end(() => resolve()) : resolve())),
  };
}
