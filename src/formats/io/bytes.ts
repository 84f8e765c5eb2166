// Every source of bytes as one kind of stream.
import { joined } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";

/** Text or bytes, whole or as a stream. */
export type Content =
  string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

/** A chunk is valid only until the next is asked for, so that a file can be read through one buffer. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

const encoder = new TextEncoder();

export const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";

export const isContent = (value: unknown): value is Content =>
  typeof value === "string" ||
  isBytes(value) ||
  value instanceof ArrayBuffer ||
  [Symbol.asyncIterator, "getReader", "stream"].some((key) => typeof Object(value)[key] === "function");

/** Not every browser's streams are iterable. */
export async function* itemsOf<Item>(stream: ReadableStream<Item> | AsyncIterable<Item>): AsyncGenerator<Item, void> {
  if (!("getReader" in stream)) return yield* stream;
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that has failed rejects again here, with the error that is already on its way.
    await reader.cancel().catch(() => {});
  }
}

export async function* chunksOf(content: Content): Chunks {
  if (typeof content === "string") return yield encoder.encode(content);
  if (isBytes(content)) return yield content;
  if ("byteLength" in content) return yield new Uint8Array(content);
  let halfCharacter = "";
  for await (const chunk of itemsOf<Uint8Array | string>("stream" in content ? content.stream() : content)) {
    if (isBytes(chunk)) yield chunk;
    else if (typeof chunk === "string") {
      const text = halfCharacter + chunk;
      halfCharacter = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      yield encoder.encode(text.slice(0, text.length - halfCharacter.length));
    } else throw new CfpqError("bad-graph", "a stream of bytes or text holds something else");
  }
}

/** `first`, and then what is left of a stream, which is closed even if it is never reached. */
export async function* resumed<Item>(first: Item, rest: AsyncGenerator<Item, void>): AsyncGenerator<Item, void> {
  try {
    yield first;
    yield* rest;
  } finally {
    await rest.return();
  }
}

/** Takes at least `length` bytes from the stream, if it has them. */
export async function takeHead(chunks: Chunks, length: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let missing = length; missing > 0; ) {
    const { done, value } = await chunks.next();
    if (done) break;
    missing -= value.length;
    parts.push(missing > 0 ? new Uint8Array(value) : value);
  }
  return joined(parts, Uint8Array);
}
