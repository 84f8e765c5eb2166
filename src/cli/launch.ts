#!/usr/bin/env node
// Starts the command line from one script and its bytecode, which scripts/build-command.mjs makes. Loading modules and
// compiling functions would take several times as long as a small query.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { bytecodeFile } from "./bytecode-file.js";

const filename = join(__dirname, "chunks", "command.js");

/** Any runtime but the one that built the package has none, and compiles the script as usual. */
function bytecode(): Buffer | undefined {
  try {
    return readFileSync(bytecodeFile(filename));
  } catch {
    return undefined;
  }
}

// Node has it from 20.16. The core reaches threads and zlib through it, since it may import nothing from Node.
process.getBuiltinModule ??= require;

const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: bytecode() });
// A script that comes from bytecode cannot import by itself.
script.runInThisContext()(require, (name: string) => import(name), filename);
