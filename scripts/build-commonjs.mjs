// Copies the library to dist/cjs/ as CommonJS, file for file, for Jest and for any Node that cannot `require` an ES module.
// On such a Node, `import` goes to this copy too, so that a process has one of each class.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { transform } from "esbuild";

const ENTRIES = ["index", "node"];
const COMMONJS = JSON.stringify({ type: "commonjs" });

/** The import of an optional package, which bundlers are told to leave alone. */
const OPTIONAL_IMPORT = /\bimport\(\s+\/\* @vite-ignore \*\//g;
/** Jest has no `import()`, and `webgpu` has no CommonJS. A missing package fails as it would under `import()`. */
const REQUIRE_OR_IMPORT = `async function requireOrImport(name) {
  try {
    return require(name);
  } catch (error) {
    if (error.code === "ERR_REQUIRE_ESM") return import(name);
    if (error.code === "MODULE_NOT_FOUND") error.code = "ERR_MODULE_NOT_FOUND";
    throw error;
  }
}`;
const SCRIPT_URL = 'const scriptUrl = require("node:url").pathToFileURL(__filename).href;';

async function convert(file) {
  const source = readFileSync(file, "utf8").replace(OPTIONAL_IMPORT, "requireOrImport(");
  const banner = [
    '"use strict";',
    source.includes("requireOrImport(") ? REQUIRE_OR_IMPORT : "",
    source.includes("import.meta.url") ? SCRIPT_URL : "",
  ];
  const { code } = await transform(source, {
    format: "cjs",
    platform: "node",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "scriptUrl" },
    banner: banner.filter(Boolean).join("\n"),
  });
  const target = file.replace("dist/", "dist/cjs/");
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, code);
}

/** `outputs` is from the metafile of the ES module build. */
export async function buildCommonJs({ outputs }) {
  await Promise.all(Object.keys(outputs).map(convert));
  writeFileSync("dist/cjs/package.json", COMMONJS);
  // There is one copy of the declarations too. They count as CommonJS, which both kinds of project may import.
  mkdirSync("dist/types", { recursive: true });
  writeFileSync("dist/types/package.json", COMMONJS);
  for (const entry of ENTRIES) {
    writeFileSync(`dist/${entry}.d.ts`, `export * from "./types/${entry}.js";\n`);
    const names = outputs[`dist/${entry}.js`].exports.join(", ");
    writeFileSync(
      `dist/cjs/${entry}.mjs`,
      `import library from "./${entry}.js";\nexport const { ${names} } = library;\n`,
    );
  }
}
