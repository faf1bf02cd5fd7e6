// The sandbox has no network, so the page downloads what it needs and hands it over as bytes.
import { assets, downloads, workerParts, type Asset } from "virtual:sandbox-assets";
import type { DatabaseName } from "../../protocol/databases.js";
import type { DownloadedFiles } from "../../protocol/messages.js";
import { findCached, keepCached } from "./download-cache.js";

async function download({ url }: Asset, onBytes?: (count: number) => void): Promise<Response> {
  const response = (onBytes && (await findCached(url))) ?? (await fetch(url).catch(() => null));
  if (!response?.ok || !response.body)
    throw new Error(`Could not download ${url}. Check the connection and run again.`);
  if (!onBytes) return response;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      onBytes(chunk.length);
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter));
}

/** Remembers a download that worked; one that failed is tried again. */
function once<Args extends unknown[], Value>(
  load: (...args: Args) => Promise<Value>,
): (...args: Args) => Promise<Value> {
  let pending: Promise<Value> | undefined;
  return (...args) => {
    pending ??= load(...args).catch((error: unknown) => {
      pending = undefined;
      throw error;
    });
    return pending;
  };
}

export const loadWorkerScript = once(async () => (await download(assets.worker)).blob());
export const loadSqliteWasm = once(async () => (await download(assets.sqliteWasm)).arrayBuffer());
export const loadSampleDatabase = once(async () => new Blob([await (await download(assets.sample)).arrayBuffer()]));

const partLoaders = new Map(
  Object.entries(workerParts).map(([name, asset]) => [name, once(async () => (await download(asset)).text())]),
);

export async function loadWorkerPart(name: string): Promise<string> {
  return (await partLoaders.get(name)?.()) ?? "";
}

const loaders = new Map(
  Object.entries(downloads).map(([database, files]) => [
    database,
    once((onProgress: (fraction: number) => void) => downloadAll(files, onProgress)),
  ]),
);

/** The files of a database that does not come with the page. */
export async function loadDatabase(
  database: DatabaseName,
  onProgress: (fraction: number) => void,
): Promise<DownloadedFiles> {
  return (await loaders.get(database)?.(onProgress)) ?? {};
}

async function downloadAll(
  files: Readonly<Record<string, Asset>>,
  onProgress: (fraction: number) => void,
): Promise<DownloadedFiles> {
  const total = Object.values(files).reduce((sum, { size }) => sum + size, 0);
  const addressOf = ({ url }: Asset): string => new URL(url, location.href).href;
  const byAddress = new Map<string, ArrayBuffer>();
  let received = 0;
  const entries = await Promise.all(
    Object.entries(files).map(async ([key, asset]) => {
      const response = await download(asset, (count) => {
        received += count;
        onProgress(Math.min(1, received / total));
      });
      const bytes = await response.arrayBuffer();
      byAddress.set(addressOf(asset), bytes);
      return [key, bytes] as const;
    }),
  );
  const current = Object.values(downloads).flatMap((each) => Object.values(each).map(addressOf));
  await keepCached(byAddress, current);
  return Object.fromEntries(entries);
}
