// `cfpq/node`: the part of the public interface that needs a file system. It works in Node and Deno.
export { readGrammar, readGraph } from "./formats/files.js";
