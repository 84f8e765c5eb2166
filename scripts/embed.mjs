// Compiles wasm/ and embeds it, with the shaders of kernels/ and a worker engine's script, in src/generated/.
// Embedded code needs no bundler set-up.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { embedThread } from "./embed-thread.mjs";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

async function compile(config, target, outFile) {
  const sources = [config, "package-lock.json", ...filesIn("wasm").map((name) => `wasm/${name}`)];
  if (sources.every((source) => modified(source) < modified(outFile))) return;
  const { main } = await import("assemblyscript/asc");
  const { error } = await main(["--config", config, "--target", target], {
    stdout: process.stderr,
    stderr: process.stderr,
  });
  if (error) throw error;
}

function writeConstants(name, entries) {
  const lines = entries.map(([key, text]) => `export const ${key}: string = ${JSON.stringify(text)};\n`);
  writeFileSync(`src/generated/${name}.ts`, lines.join(""));
}

export async function embed() {
  mkdirSync("src/generated", { recursive: true });
  for (const config of ["asconfig.json", "wasm/loader/asconfig.json", "wasm/incidence/asconfig.json"])
    for (const [target, options] of Object.entries(JSON.parse(readFileSync(config, "utf8")).targets)) {
      const outFile = join(dirname(config), options.outFile);
      await compile(config, target, outFile);
      writeConstants(`wasm-${target}`, [["base64", readFileSync(outFile, "base64")]]);
    }
  const constantOf = (file) =>
    `${file.replace(".wgsl", "").replace(/[-/\\](.)/g, (_, first) => first.toUpperCase())}Wgsl`;
  const shaders = filesIn("kernels").filter((file) => file.endsWith(".wgsl"));
  writeConstants(
    "kernels",
    shaders.map((file) => [constantOf(file), readFileSync(`kernels/${file}`, "utf8")]),
  );
  await embedThread();
}
