// Builds the command line as src/cli/launch.ts starts it: one script, and the bytecode of what a plain query runs.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { linkVendor } from "./vendor.mjs";

const SCRIPT = "dist/chunks/command.js";
const RECORDER = "build/record-bytecode.cjs";
const common = { bundle: true, format: "cjs", platform: "node", target: "es2022", logLevel: "warning" };

/** Commander needs child_process only for subcommands in other files, and loading it would slow every start. */
const lazyChildProcess = {
  name: "lazy-child-process",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "lazy" } : undefined,
    );
    onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: 'exports.spawn = (...words) => require("node:child_process").spawn(...words);',
    }));
  },
};

export async function buildCommand(external) {
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    external,
    plugins: [linkVendor, lazyChildProcess],
    define: { "import.meta.url": "importMeta.url" },
    // Comments go, which leaves plain ASCII.
    minifyWhitespace: true,
    write: false,
  });
  writeFileSync(
    SCRIPT,
    `/* Includes commander:\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/
(function (require, importPackageOf, filename) {
"use strict";
const importMeta = { get url() { return require("node:url").pathToFileURL(filename).href; } };
${outputFiles[0].text.replaceAll(/\bimport\(/g, "importPackageOf(")}})`.replace(/[^\0-\x7f]/g, escaped),
  );
  await build({ ...common, entryPoints: ["scripts/record-bytecode.cjs"], outfile: RECORDER });
  execFileSync(process.execPath, [RECORDER, SCRIPT], { stdio: ["ignore", "ignore", "inherit"] });
  await build({ ...common, entryPoints: ["src/cli/launch.ts"], outfile: "dist/cli.cjs" });
  chmodSync("dist/cli.cjs", 0o755);
}

/** esbuild leaves such characters only in regular expressions and raw strings for them, where an escape means the same. */
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
