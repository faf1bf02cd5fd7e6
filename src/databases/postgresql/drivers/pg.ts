import type * as pg from "pg";
import { KEEP_ALIVE, once, type Driver } from "../../../engine/drivers/driver.js";
import type { ServerOptions } from "../../../engine/drivers/driver.js";
import { loadPeer } from "../../../engine/drivers/packages.js";
import { splitTls, tlsOptions, type TlsRequest } from "../../../engine/drivers/tls.js";
import { postgresqlBackend } from "../backend.js";
import { PostgresConnection } from "./connection.js";
import { requestCancel } from "./pg-cancel.js";
import { type Client, PgSession } from "./pg-session.js";

// A lost connection is reported by its next statement. Unheard, the event would end the process.
const ignore = (): void => {};

/** Unlike libpq, pg checks the certificate unless it is told not to, or is told to behave as libpq does. */
async function sslOption(tls: TlsRequest | null, likeLibpq: boolean): Promise<pg.PoolConfig["ssl"]> {
  if (tls === null) return undefined;
  if (tls.demand === "off") return false;
  const hasAuthority = tls.files.ca !== undefined;
  const verify = tls.verify ?? (!likeLibpq ? "host" : hasAuthority ? "authority" : "none");
  // Anyone can get a certificate from a public authority, so without one's own the host is checked too.
  const anyHost = verify === "authority" && hasAuthority ? { checkServerIdentity: () => undefined } : {};
  return { rejectUnauthorized: verify !== "none", ...anyHost, ...(await tlsOptions(tls)) };
}

export function pgDriver(location: string, { poolSize, connectTimeout }: ServerOptions): Driver {
  const { url, tls } = splitTls(location);
  let started: pg.Pool | null = null;
  const sessions = new Map<pg.PoolClient, PgSession>();
  const start = once(async () => {
    const module = await loadPeer<typeof pg>("pg");
    started = new module.Pool({
      connectionString: url,
      ssl: await sslOption(tls, /[?&]uselibpqcompat=true\b/.test(url)),
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE,
      max: poolSize,
      connectionTimeoutMillis: connectTimeout,
      allowExitOnIdle: true,
    });
    started.on("error", ignore).on("connect", (client) => client.on("error", ignore));
    return { module, pool: started.on("remove", (client) => sessions.delete(client)) };
  });

  async function configure(client: Client): Promise<PgSession> {
    const { module } = await start();
    const session = new PgSession(client, () => requestCancel(module, client, connectTimeout));
    await session.configure().catch((error: unknown) => {
      client.release(true);
      throw error;
    });
    sessions.set(client, session);
    return session;
  }

  return {
    backend: postgresqlBackend,
    capacity: poolSize,
    parameterLimit: 65_535,
    connect: async () => {
      const client = await (started ?? (await start()).pool).connect();
      return new PostgresConnection(sessions.get(client) ?? (await configure(client as Client)));
    },
    forget: (query) => sessions.forEach((session) => session.forget(query)),
    dispose: async () => started?.end(),
  };
}
