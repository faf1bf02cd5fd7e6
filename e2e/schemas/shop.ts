import { readFileSync } from "node:fs";
import { splitScript } from "../../src/files/index.js";
import { createEngine } from "../../src/index.js";

/** Creates the sample schema as that database's own tools would. */
export async function createShop(engine, dialect) {
  const file = `shop.${dialect === "mariadb" ? "mysql" : dialect}.sql`;
  await runScript(engine, readFileSync(new URL(file, import.meta.url), "utf8"), dialect);
}

export function runScript(engine, script, dialect) {
  return engine.begin(async (conn) => {
    for (const { sql } of splitScript(script, dialect)) await conn.channel.ask(sql, []);
  });
}

export const ask = (engine, sql) => engine.begin(async (conn) => (await conn.channel.ask(sql, [])).rows);

export async function sqliteShop() {
  const engine = createEngine("sqlite://");
  await createShop(engine, "sqlite");
  return engine;
}
