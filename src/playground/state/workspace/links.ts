// Links carry their content in the fragment, which no server sees.
import { strFromU8, strToU8, zlibSync } from "fflate";
import * as v from "valibot";
import { commonFields, contentOf, filesFormat, FORMAT_VERSION, hasOwnData, upgraded } from "./format.js";
import type { Workspace, WorkspaceContent } from "./format.js";

export const MAX_UNPACKED_BYTES = 1_000_000;

const CODE_PREFIX = "#code=";
const SHARE_PREFIX = "#share=";
const DAMAGED = "This link is damaged or was cut short, so it could not be opened. Ask for it again, or for the file.";

const sharedFormat = v.object({ ...commonFields, files: filesFormat, lacksData: v.boolean() });

export interface Link {
  readonly content: WorkspaceContent;
  /** True where the author had imported data or kept changes. */
  readonly lacksData: boolean;
}

/** The fragment that opens this workspace's text, or null where that is too much for a link. */
export function shareFragment(workspace: Workspace): string | null {
  const { name, entry, runOn, writtenFor, origin, files } = workspace;
  const lacksData = hasOwnData(workspace);
  const json = strToU8(JSON.stringify({ name, entry, runOn, writtenFor, origin, files, lacksData }));
  if (json.length > MAX_UNPACKED_BYTES) return null;
  const base64 = btoa(strFromU8(zlibSync(json, { level: 9 }), true));
  return `${SHARE_PREFIX}${FORMAT_VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** What a link's fragment holds, or null for a fragment that is not ours. Throws when it cannot be opened. */
export async function readLink(fragment: string): Promise<Link | null> {
  if (fragment.startsWith(SHARE_PREFIX)) return readShared(fragment.slice(SHARE_PREFIX.length));
  if (!fragment.startsWith(CODE_PREFIX)) return null;
  try {
    const query = decodeURIComponent(fragment.slice(CODE_PREFIX.length));
    return { content: { name: "From a link", query, writtenFor: "as-written" }, lacksData: false };
  } catch (cause) {
    throw new Error(DAMAGED, { cause });
  }
}

async function readShared(text: string): Promise<Link> {
  // Whatever follows is left out, as a link often takes a sentence's last bracket or full stop with it.
  const [, version, packed = ""] = /^(\d+)\.([\w-]*)/.exec(text) ?? [];
  if (Number(version) > FORMAT_VERSION)
    throw new Error("This link was made by a newer version of Aludel. Reload the page.");
  try {
    const json = await unpack(packed);
    if (json !== null) {
      const shared = v.parse(sharedFormat, JSON.parse(json));
      return { content: contentOf(upgraded(shared, Number(version))), lacksData: shared.lacksData };
    }
  } catch (cause) {
    throw new Error(DAMAGED, { cause });
  }
  throw new Error(`This link unpacks to more than ${MAX_UNPACKED_BYTES / 1e6} MB, so it was not opened.`);
}

/** Null as soon as the limit is passed. The browser's own decompressor is used because it verifies the checksum. */
async function unpack(packed: string): Promise<string | null> {
  const bytes = strToU8(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), true);
  // In small pieces, because a piece is unpacked whole before its size can be seen.
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull: (stream) => (offset < bytes.length ? stream.enqueue(bytes.slice(offset, (offset += 1024))) : stream.close()),
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MAX_UNPACKED_BYTES) return reader.cancel().then(() => null);
    parts.push(part.value);
  }
  return new Blob(parts).text();
}
