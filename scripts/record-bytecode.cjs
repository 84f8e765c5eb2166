// Runs the command line's script on some usual questions, and saves the bytecode of every function that they called.
// build-command.mjs bundles it first, since it shares the name of the bytecode's file with the launcher.
const { once } = require("node:events");
const { readFileSync, writeFileSync } = require("node:fs");
const { Script } = require("node:vm");
const { bytecodeFile } = require("../src/cli/bytecode-file.ts");

const filename = process.argv[2];
const source = readFileSync(filename, "latin1");
const script = new Script(source, { filename });
// Bytecode is refused unless V8's flags are those that it was saved under, so v8-tuning.ts must not reach them.
process.getBuiltinModule = undefined;

async function run(code, ...words) {
  process.argv = ["node", "cfpq", ...words];
  code.runInThisContext()(require, (name) => import(name), filename);
  // With a task pending, the event loop announces its end again.
  setImmediate(() => {});
  await once(process, "beforeExit");
  if (process.exitCode) throw new Error(`cfpq ${words.join(" ")} failed`);
}

const example = (name) => [`examples/${name}/graph.txt`, `examples/${name}/grammar.cfg`];

/** The examples are too small for the loader's kernel and for some passes of the compiler, and name no vertex by a number. */
function numbered() {
  const labels = ["a", "d", "a", "call_i 1", "a", "ret_i 1"];
  const edges = Array.from({ length: 9000 }, (_, at) => `${at} ${at + 1} ${labels[at % labels.length]}\n`);
  const files = ["build/numbered.txt", "build/numbered.cfg"];
  writeFileSync(files[0], edges.join(""));
  // In normal form and with no arrows, as program analyses publish theirs.
  const rules = ["S S S", "S a M", "S a", "S", "S C_i ret_i", "C_i call_i S", "M D d", "D d_r S"];
  writeFileSync(files[1], `${rules.join("\n")}\n\nCount:\nS\n`);
  return files;
}

(async () => {
  const [inputs, index] = [numbered(), "build/numbered.cfpq"];
  // Under another name, so that what it calls is not recorded.
  await run(new Script(source, { filename: "unrecorded" }), "index", ...inputs, index);
  await run(script, "query", ...example("same-generation"));
  await run(script, "query", ...example("c-aliases"), "--from", "x");
  await run(script, "query", ...example("taint"), "--count");
  await run(script, "query", ...example("fields"));
  await run(script, "query", ...inputs, "--count", "--json");
  await run(script, "ask", index, "--from", "0");
  writeFileSync(bytecodeFile(filename), script.createCachedData());
})();
