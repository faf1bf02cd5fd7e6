import type * as mysql from "mysql2";

/** Tells one server from another behind the same address. */
export const SERVER_IDENTITY = "concat(@@hostname, ':', @@port, ':', @@server_id)";

/** Stops the statement of the session `threadId`, through the new connection `aside`, and closes that. */
export async function killQuery(aside: mysql.Connection, threadId: number, identity: string): Promise<void> {
  const connection = aside.on("error", () => {}).promise();
  try {
    const [rows] = await connection.query<mysql.RowDataPacket[][]>(`SELECT ${SERVER_IDENTITY}`);
    // Behind a load balancer, the number would be that of someone else's session.
    if ((rows[0]![0] as unknown) !== identity) throw new Error("The address leads to several servers.");
    await connection.query(`KILL QUERY ${threadId}`);
  } finally {
    aside.end(() => {});
  }
}
