// A database such as PostgreSQL is too large to fetch for everyone. The page keeps it itself, as it may be used before
// the service worker is ready. Where the browser has no room or no cache, it is downloaded again next time.

/** One for each path, so that two copies of the site on one host leave each other's files alone. */
async function openCache(): Promise<Cache | undefined> {
  // Only a build gives each file a name that changes with its content.
  return import.meta.env.PROD ? caches.open(`aludel-postgres:${new URL(".", location.href).pathname}`) : undefined;
}

export async function findCached(url: string): Promise<Response | undefined> {
  return openCache()
    .then((cache) => cache?.match(url))
    .catch(() => undefined);
}

/** Keeps these files, and drops all that are not among this version's. */
export async function keepCached(files: ReadonlyMap<string, ArrayBuffer>, current: readonly string[]): Promise<void> {
  const cache = await openCache().catch(() => undefined);
  if (!cache) return;
  try {
    const present = (await cache.keys()).map(({ url }) => url);
    for (const url of present) if (!current.includes(url)) await cache.delete(url);
    for (const [url, bytes] of files) if (!present.includes(url)) await cache.put(url, new Response(bytes));
  } catch {
    // No room.
  }
}
