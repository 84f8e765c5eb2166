// The limits on a graph and its file. docs/graphs.md states them.

const MIB = 2 ** 20;

/** The loader has 4 GiB for the names, their tables and the edges. */
export const MAX_VERTICES = 2 ** 27;
/** About as many as the WebAssembly loader has room for. */
export const MAX_EDGES = 2 ** 28;
/** A label, unlike a vertex, costs a few objects, and this many fit Node's default heap. */
export const MAX_LABELS = 2 ** 21;

export const MAX_LINE_BYTES = 16 * MIB;
/** For text that is parsed whole, and for a line of JSON or XML, which may be the whole file. */
export const MAX_DOCUMENT_BYTES = 256 * MIB;
/** Parsed JSON takes up to twenty times its text, and must fit Node's default heap. JSON Lines has no limit. */
export const MAX_JSON_BYTES = 128 * MIB;

export const MAX_UNPACKED_BYTES = 2 ** 34;
/** Graphs pack to between a third and a fiftieth of their size. A file made to fill memory packs to a thousandth. */
export const MAX_EXPANSION = 200;
/** Up to this size, any expansion is allowed. */
export const ANY_EXPANSION_BYTES = 128 * MIB;
