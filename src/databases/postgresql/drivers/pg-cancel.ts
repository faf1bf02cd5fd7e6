import type { Socket } from "node:net";
import type * as pg from "pg";

/** What pg has and its types leave out. */
interface Wire extends pg.Connection {
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: number): void;
}

export interface KeyedClient extends pg.Client {
  readonly processID: number;
  readonly secretKey: number;
  readonly sslNegotiation: string;
}

/**
 * Sends the protocol's cancel request over a socket of its own, which needs no login and no free connection. The
 * server closes that socket once it has acted. pg's own `cancel` would send the session's key without TLS.
 */
export function requestCancel(module: typeof pg, client: KeyedClient, timeout: number): Promise<void> {
  const { host, port, ssl, sslNegotiation } = client;
  const wire = new module.Connection({ ssl, sslNegotiation } as pg.ConnectionConfig) as Wire;
  return new Promise((resolve, reject) => {
    let isSent = false;
    const send = (): void => {
      isSent = true;
      wire.cancel(client.processID, client.secretKey);
    };
    wire.on("connect", () => {
      if (!ssl) send();
      else if (sslNegotiation !== "direct") wire.requestSsl();
    });
    wire.on("sslconnect", send).on("end", resolve);
    wire.on("error", (error: Error) => {
      wire.stream.destroy();
      // The server may hang up without ending TLS.
      if (isSent) resolve();
      else reject(error);
    });
    if (host.startsWith("/")) wire.connect(`${host}/.s.PGSQL.${port}`);
    else wire.connect(port, host);
    (wire.stream as Socket).setTimeout(timeout, () => wire.stream.destroy());
  });
}
