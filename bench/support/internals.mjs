// The parts of src/ that the package does not export, for the benchmarks that need them.
import { renameSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inRoot } from "./folders.mjs";

/** Bundles these modules of src/ as one, and returns its URL. It lies in build/, to find the project's packages. */
export async function bundleSource(name, modules, plugins = []) {
  const { build } = await import("esbuild");
  const bundle = inRoot("build/bench-tools", `${name}.mjs`);
  // Another run may be reading the bundle.
  const draft = `${bundle}.${process.pid}`;
  await build({
    stdin: { contents: modules.map((path) => `export * from "./src/${path}.ts";`).join("\n"), resolveDir: inRoot() },
    outfile: draft,
    bundle: true,
    format: "esm",
    target: "es2022",
    packages: "external",
    plugins,
  });
  renameSync(draft, bundle);
  return pathToFileURL(bundle).href;
}
