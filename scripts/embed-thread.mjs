// Bundles what a worker engine's thread runs into one text, the `script` of src/generated/engine-thread.ts.
import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

/** A plugin that gives each matching import the source that `sourceOf` makes of its path. */
const replacing = (name, filter, sourceOf) => ({
  name,
  setup({ onResolve, onLoad }) {
    onResolve({ filter }, ({ path }) => ({ path: basename(path), namespace: name }));
    onLoad({ filter: /./, namespace: name }, ({ path }) => ({ contents: sourceOf(path) }));
  },
});

export async function embedThread() {
  const embedded = new Set();
  const { outputFiles } = await build({
    entryPoints: ["./src/api/worker/thread.ts"],
    bundle: true,
    format: "iife",
    platform: "neutral",
    target: "es2022",
    minify: true,
    plugins: [
      // A script that is started from text can load no package. remote.ts reads such formats on the calling thread.
      replacing("package", /^[@a-z]/, () => 'throw new Error("a worker has no packages"); module.exports = {};'),
      // The library has the kernels already, so they are put in front of the script when it is loaded.
      replacing("embedded", /\/generated\//, (file) => {
        embedded.add(file);
        return `module.exports = embedded["${file}"];`;
      }),
    ],
    logLevel: "warning",
    write: false,
  });
  const files = [...embedded].sort();
  const lines = [
    ...files.map((file, at) => `import * as part${at} from "./${file}";`),
    `const embedded = { ${files.map((file, at) => `"${file}": part${at}`).join(", ")} };`,
    `const code = ${JSON.stringify(outputFiles[0].text)};`,
    'export const script: string = "const embedded = " + JSON.stringify(embedded) + ";" + code;',
  ];
  writeFileSync("src/generated/engine-thread.ts", `${lines.join("\n")}\n`);
}
