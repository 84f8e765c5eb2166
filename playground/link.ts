// A draft in a link's fragment, which a browser sends to no server: `#v1=`, then its JSON, gzipped, in base64url.
import { type Draft, draftFrom, SOURCES } from "./draft.js";

const FRAGMENT = /^#v(\d+)=(.*)$/;
/** Of the JSON. A short fragment can unpack to a thousand times its size. */
const MAX_BYTES = 2 ** 20;
const TOO_LARGE = "a link holds at most 1 MiB of text";

export const isLink = (fragment: string): boolean => FRAGMENT.test(fragment);

export async function fragmentOf(draft: Draft): Promise<string> {
  const unshown = SOURCES.map((source) => draft[source]).find((sheet) => sheet && sheet.text === undefined);
  if (unshown) throw new Error(`a link holds only what the editors show, and they do not show ${unshown.file}`);
  const json = new Blob([JSON.stringify(draft)]);
  if (json.size > MAX_BYTES) throw new Error(TOO_LARGE);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Undefined if it is too large, in which case the rest is not unpacked. */
async function unpacked(base64url: string): Promise<string | undefined> {
  const packed = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const chunks: BlobPart[] = [];
  let bytes = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    bytes += next.value.length;
    if (bytes > MAX_BYTES) return void reader.cancel().catch(() => {});
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}

export async function draftIn(fragment: string): Promise<Draft> {
  const [, version, packed] = FRAGMENT.exec(fragment) ?? [];
  if (version !== "1") throw new Error("it was made by a later version of this page");
  const json = await unpacked(packed)
    .then((text) => text && JSON.parse(text))
    .catch(() => {
      throw new Error("it is damaged or cut short; ask for it again");
    });
  if (json === undefined) throw new Error(TOO_LARGE);
  return draftFrom(json);
}
