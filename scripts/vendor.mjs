// Packages that ship inside dist/vendor/, each loaded on demand. As dependencies, the CommonJS ones would break users' ES
// module bundles, where `require("stream")` throws, and pages without a bundler could not load them at all.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** Each package's file in dist/vendor/, and the exports that src/ uses. */
const PACKAGES = {
  n3: { file: "n3", names: ["DataFactory", "Parser"] },
  "rdfxml-streaming-parser": { file: "rdfxml", names: ["RdfXmlParser"] },
  "@rubensworks/saxes": { file: "saxes", names: ["SaxesParser"] },
  pako: { file: "pako", names: ["Inflate"] },
};
const filter = new RegExp(`^(?:${Object.keys(PACKAGES).join("|")})$`);

export const vendorEntries = Object.fromEntries(
  Object.entries(PACKAGES).map(([name, { file }]) => [`vendor/${file}`, name]),
);

/** For the library's build: gives each package an ES module with only those exports. */
export const bundleVendor = {
  name: "bundle-vendor",
  setup(build) {
    build.onResolve({ filter }, ({ path, namespace, importer }) =>
      namespace === "vendor" || importer.includes("node_modules") ? undefined : { path, namespace: "vendor" },
    );
    build.onLoad({ filter, namespace: "vendor" }, ({ path }) => ({
      contents: `export { ${PACKAGES[path].names} } from "${path}";`,
      resolveDir: ".",
    }));
    // With the stand-in for Buffer that browsers need, RDF/XML takes a third longer to read.
    build.onResolve({ filter: /^buffer$/ }, () => ({ path: "buffer", namespace: "native" }));
    build.onLoad({ filter: /^/, namespace: "native" }, () => ({
      contents: 'module.exports = globalThis.Buffer ? { Buffer: globalThis.Buffer } : require("buffer/");',
      resolveDir: ".",
    }));
  },
};

/** For the command's build: points at the library's CommonJS copies, from dist/cli.cjs. */
export const linkVendor = {
  name: "link-vendor",
  setup(build) {
    build.onResolve({ filter }, ({ path }) => ({ path: `./cjs/vendor/${PACKAGES[path].file}.js`, external: true }));
  },
};

/** Writes the licence of every package that has code in the build. */
export function writeLicences({ outputs }) {
  const inputs = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  writeFileSync("dist/vendor/LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n`));
}
