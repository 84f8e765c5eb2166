// Runs the command line's script on the examples, and saves the bytecode of every function that they called.
// build-command.mjs bundles it first, since it shares the name of the bytecode's file with the launcher.
const { once } = require("node:events");
const { readFileSync, writeFileSync } = require("node:fs");
const { Script } = require("node:vm");
const { bytecodeFile } = require("../src/cli/bytecode-file.ts");

const filename = process.argv[2];
const script = new Script(readFileSync(filename, "latin1"), { filename });
// Bytecode is refused unless V8's flags are those that it was saved under, so v8-tuning.ts must not reach them.
process.getBuiltinModule = undefined;

(async () => {
  for (const [example, ...flags] of [
    ["same-generation"],
    ["c-aliases", "--count", "--json"],
    ["taint", "--count"],
    ["c-aliases", "--from", "x"],
    ["fields"],
  ]) {
    process.argv = [
      "node",
      "cfpq",
      "query",
      `examples/${example}/graph.txt`,
      `examples/${example}/grammar.cfg`,
      ...flags,
    ];
    script.runInThisContext()(require, (name) => import(name), filename);
    // With a task pending, the event loop announces its end again.
    setImmediate(() => {});
    await once(process, "beforeExit");
  }
  writeFileSync(bytecodeFile(filename), script.createCachedData());
})();
