// Checks that reading grows in step with the input: each shape is read at one size and at four times that, in a fresh
// process. Ratios up to about 4 are in step, and 16 is the square.
//   node bench/studies/growth.mjs [SHAPE]...

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { markdownRow } from "../support/figures.mjs";
import { scratchFolder } from "../support/folders.mjs";

const GROWTH = 4;
const repeated = (length, textOf) => Array.from({ length }, (_, at) => textOf(at)).join("");
const xml = (body) => `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:x:">${body}</r:RDF>`;

/** The smaller size of each shape, and its content. */
const SHAPES = {
  edges: [2e6, (size) => repeated(size, (at) => `${at % 1000} ${at % 999} a\n`)],
  vertices: [1e6, (size) => repeated(size, (at) => `v${at} v${at + 1} a\n`)],
  labels: [1e5, (size) => repeated(size, (at) => `0 1 a${at}\n`)],
  gzip: [1e6, (size) => gzipSync(SHAPES.vertices[1](size), { level: 1 })],
  "long-name": [3e6, (size) => `0 ${"x".repeat(size)} a\n1 0 a\n`],
  columns: [
    1e4,
    (size) => `from,to,label${repeated(size, (at) => `,c${at}`)}\n0,1,a${repeated(size, (at) => `," ${at}"""`)}\n`,
  ],
  comments: [1e5, (size) => repeated(size, (at) => `${at} 1 a\n# ${at}\n`)],
  json: [1e5, (size) => `[${repeated(size, (at) => `{"from":${at},"to":0,"label":"a"},`)}[0,"a",1]]`],
  "json-keys": [5e3, (size) => repeated(size, (at) => `{"from":${at},"to":0,"label":"a","k${at}":1}\n`)],
  "turtle-literal": [1e6, (size) => `<a> <p> """${"x\n".repeat(size)}""" .`],
  "turtle-nesting": [5e4, (size) => `@prefix : <urn:x:> . :a :b ${"[ :b ".repeat(size)}:c${" ]".repeat(size)} .`],
  dot: [1e5, (size) => `strict digraph {${repeated(size, (at) => `subgraph s { ${at} -> "x\\"" [label=a] }\n`)}}`],
  graphml: [
    5e4,
    (size) =>
      `<graphml><graph>${repeated(size, (at) => `<edge source="${at}" target="0" label="a" k${at}="1"/>\n`)}</graph></graphml>`,
  ],
  rdfxml: [5e4, (size) => xml(repeated(size, (at) => `<T r:about="${at}"><a r:resource="b"/></T>\n`))],
};

const READ = `
  import { readGraph } from "${new URL("../../dist/node.js", import.meta.url)}";
  const [began, bytes] = [process.cpuUsage(), process.memoryUsage.rss()];
  await readGraph(process.argv[1]);
  const { user, system } = process.cpuUsage(began);
  // Unlike maxRSS, this does not start from the size of the parent process. Only Linux has it.
  const peak = 1024 * Number(/VmHWM:\\s*(\\d+)/.exec((await import("node:fs")).readFileSync("/proc/self/status", "utf8"))[1]);
  console.log(JSON.stringify({ ms: (user + system) / 1000, mib: (peak - bytes) / 2 ** 20 }));`;

const file = join(scratchFolder(), "graph");

function costOf(content) {
  writeFileSync(file, content);
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", READ, file], { encoding: "utf8" }));
}

const asked = process.argv.slice(2);
console.log("| Shape | CPU ms | Ratio | Added MiB | Ratio |");
for (const name of asked.length > 0 ? asked : Object.keys(SHAPES)) {
  const [size, contentOf] = SHAPES[name];
  const [small, large] = [size, GROWTH * size].map((each) => costOf(contentOf(each)));
  const cells = ["ms", "mib"].flatMap((unit) => [large[unit].toFixed(0), (large[unit] / small[unit]).toFixed(1)]);
  console.log(markdownRow([name, ...cells]));
}
