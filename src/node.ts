// `cfpq/node`: the part of the public interface that needs a file system. It works in Node and Deno.
export { batch, type PoolOptions } from "./engine/batch/node/batch.js";
export { readGrammar, readGraph } from "./formats/files.js";
