declare module "virtual:sandbox-assets" {
  export interface Asset {
    readonly url: string;
    /** In bytes, before any compression on the way. */
    readonly size: number;
  }
  export const assets: Readonly<Record<"worker" | "sqliteWasm" | "sample", Asset>>;
  /** What the worker loads with `import()`. */
  export const workerParts: Readonly<Record<string, Asset>>;
  /** The files of each database that does not come with the page, under its name. */
  export const downloads: Readonly<Record<string, Readonly<Record<string, Asset>>>>;
}
