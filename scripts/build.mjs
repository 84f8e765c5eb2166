// Builds dist/: the library, whose rarely used parts load on demand, its CommonJS copy, the command and the types.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildCommand } from "./build-command.mjs";
import { buildCommonJs } from "./build-commonjs.mjs";
import { embed } from "./embed.mjs";
import { bundleVendor, vendorEntries, writeLicences } from "./vendor.mjs";

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const external = Object.keys({ ...dependencies, ...peerDependencies });

await embed();
rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    index: "src/index.ts",
    node: "src/node.ts",
    "batch-thread": "src/batch/node/thread.ts",
    ...vendorEntries,
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  // The vendored packages' builds for browsers need nothing from Node, so they run anywhere.
  platform: "browser",
  external: ["node:*", ...external],
  plugins: [bundleVendor],
  metafile: true,
  target: "es2022",
  logLevel: "warning",
});
writeLicences(metafile);
await buildCommonJs(metafile);
await buildCommand(external);
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
