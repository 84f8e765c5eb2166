import { vi } from "vitest";
import { Loader } from "../../src/formats/read/table/loader.js";
import { CfpqError, parseGrammar, parseGraph } from "../../src/index.js";

/** A graph's edges as sorted `from|label|to` lines, with `|index` where an edge has one. */
export function linesOf({ parts: { vertices, indices, edges, labels } }) {
  const lines = [];
  for (const [label, { start, end }] of labels)
    for (let at = start; at < end; at++) {
      const index = edges.index[at] < indices.count ? [indices.nameOf(edges.index[at])] : [];
      lines.push([vertices.nameOf(edges.from[at]), label, vertices.nameOf(edges.to[at]), ...index].join("|"));
    }
  return lines.sort();
}

/** Reads an input. The `grammar` option is text. */
export async function read(input, { grammar, ...options } = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const graph = await parseGraph(input, { ...options, grammar: grammar && parseGrammar(grammar), onWarning });
  return { lines: linesOf(graph), warnings, graph };
}

export const edgesIn = async (input, options) => (await read(input, options)).lines;

/** What `attempt` gives, or the message of its typed error. Any other error is thrown on. */
export async function outcomeOf(attempt) {
  try {
    return await attempt();
  } catch (error) {
    if (!(error instanceof CfpqError)) throw error;
    return `${error.code}: ${error.message}`;
  }
}

export const faultIn = (input, options) => outcomeOf(() => read(input, options));

export async function withoutLoader(attempt) {
  const spy = vi.spyOn(Loader, "open").mockReturnValue(undefined);
  try {
    return await attempt();
  } finally {
    spy.mockRestore();
  }
}

/** Streams bytes through one buffer, as a file's reader does. */
export async function* inPieces(bytes, size) {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

export const repeated = (count, lineOf) => Array.from({ length: count }, (_, at) => lineOf(at)).join("");

export async function* endless(text) {
  for (const bytes = Buffer.from(text); ; ) yield bytes;
}

/** Text this long goes through the WebAssembly loader. */
export const padded = (text) => text + "\n".repeat(600);
