// Importing the packages that drivers are built on.
import { AludelError } from "../../sql/errors.js";

export function inNode(): boolean {
  return Boolean(globalThis.process?.versions?.node);
}

/**
 * The name is a variable, so that bundlers do not follow it. They would warn of Node's modules, and copy
 * megabytes of WebAssembly even into a program that only compiles SQL.
 */
export async function importPackage<T>(name: string, toInstall = name): Promise<T> {
  try {
    return (await import(/* @vite-ignore */ /* webpackIgnore: true */ name)) as T;
  } catch (cause) {
    const message = `This database needs the package "${name}", which did not load. Install it with: npm install ${toInstall}`;
    throw new AludelError(message, { cause });
  }
}

/** Imports a driver that works in Node only. */
export async function loadPeer<T>(name: string, toInstall = name): Promise<T> {
  if (inNode()) return (await importPackage<{ default: T }>(name, toInstall)).default;
  throw new AludelError(
    "A database server or a file can be reached from Node only. In a browser, use sqlite:// or pglite://.",
  );
}
