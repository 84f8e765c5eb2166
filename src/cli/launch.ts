#!/usr/bin/env node
// Starts the command line from one script and its bytecode, which scripts/build-command.mjs makes. Loading modules and
// compiling functions would take several times as long as a small query. V8 refuses the bytecode of another version,
// and then compiles the script as usual.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "chunks", "command.js");
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: readFileSync(`${filename}.bytecode`),
});
// A script that comes from bytecode cannot import by itself.
script.runInThisContext()(require, (name: string) => import(name), filename);
