// The census of a collection of JSON Schemas, and the shares that set it beside Alpay and Sarioglu's.
//   node bench/studies/census.mjs FILE.jsonl.gz      one {"schema": ...} a line

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { parseJsonSchema, printGrammar } from "../../dist/index.js";
import { median } from "../support/figures.mjs";
import { inRoot } from "../support/folders.mjs";

const file = process.argv[2];
const cli = inRoot("dist/cli.cjs");
const began = performance.now();
const output = execFileSync(process.execPath, [cli, "census", "--each", file], {
  encoding: "utf8",
  maxBuffer: 2 ** 30,
});
const seconds = (performance.now() - began) / 1000;
const findings = output
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const medianRules = median(findings.map(({ rules }) => rules));
console.log(`${findings.length} schemas in ${seconds.toFixed(1)} s; median ${medianRules} rules\n`);

const schemas = gunzipSync(readFileSync(file)).toString().trim().split("\n");
/** Whether some rule has a value and then a nonterminal for the members or items after it. */
const chainsValues = (line) =>
  /^(Rest|Members)\d+ -> .+ Rest\d+$|^Items\d+ -> .+ Items\d+$/m.test(
    printGrammar(parseJsonSchema(JSON.parse(line).schema)),
  );

const isStrict = ({ classes }) => classes.includes("strictly-linear");
const lacks = ({ features }, ...names) => !names.some((name) => features.includes(name));
const rows = {
  "strictly linear": isStrict,
  "and with no unbounded array": (each) => isStrict(each) && lacks(each, "unbounded-array"),
  "and with no nested value either": (each) => isStrict(each) && lacks(each, "unbounded-array", "nested-value"),
  "strictly linear even if every value were a nonterminal": (each, at) => isStrict(each) && !chainsValues(schemas[at]),
  ...Object.fromEntries(
    ["linear", "metalinear", "superlinear", "regular"].map((name) => [name, ({ classes }) => classes.includes(name)]),
  ),
};
console.log("| Schemas that are | Count | Share | Mean rules |\n|---|---|---|---|");
for (const [name, holds] of Object.entries(rows)) {
  const some = findings.filter(holds);
  const mean = some.reduce((sum, each) => sum + each.rules, 0) / some.length;
  console.log(
    `| ${name} | ${some.length} | ${((100 * some.length) / findings.length).toFixed(1)}% | ${mean.toFixed(1)} |`,
  );
}
