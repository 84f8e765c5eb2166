// Builds dist/: the bundled entries, whose rarely used parts load on demand, and their type declarations.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build } from "esbuild";
import { buildCommand } from "./build-command.mjs";
import { embed } from "./embed.mjs";

await embed();
rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    index: "src/index.ts",
    node: "src/node.ts",
    "batch-thread": "src/batch/node/thread.ts",
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  packages: "external",
  target: "es2022",
  logLevel: "warning",
});
await buildCommand();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
