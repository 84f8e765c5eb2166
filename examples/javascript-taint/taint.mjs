// Reports the flows from a request to a dangerous call in JavaScript files. docs/taint.md walks through it.
//   node taint.mjs [--sarif] FILE_OR_FOLDER...
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { parseGrammar, query, refine, toSarif } from "cfpq";
import { extract } from "./extract.mjs";

const POLICY = {
  source: /^(req|request)\.(url|originalUrl|query|params|body|headers|cookies)$/,
  sink: /^(eval|exec|execSync|spawn)$|^(cp|child_process)\.\w+$|\b(query|readFile|readFileSync|createReadStream|writeFile|sendFile)$/,
  sanitizer: /\b(quote|escape|basename|encodeURIComponent|parseInt|Number)$/,
};

const grammarIn = (file) => parseGrammar(readFileSync(new URL(file, import.meta.url), "utf8"), { file });
const [calls, fields, nested] = ["calls.cfg", "fields.cfg", "nested.cfg"].map(grammarIn);

function filesIn(place) {
  if (!statSync(place).isDirectory()) return [place];
  const names = readdirSync(place, { recursive: true }).filter((name) => /\.[cm]?js$/.test(name));
  return names
    .map((name) => join(place, name))
    .filter((file) => statSync(file).isFile())
    .sort();
}

const byPlace = new Intl.Collator("en", { numeric: true }).compare;

/** One flow for each sink that is reached: `confirmed` by a path on which calls and fields both match, or `possible`. */
async function* flowsIn({ edges, sources, sinks, sanitized }) {
  const ends = { from: sources, to: sinks, avoid: sanitized, ignoreUnknown: true };
  const upper = await refine(edges, [calls, fields], ends);
  const lower = await query(upper.subgraph.graph, nested, ends);
  for (const sink of new Set(sinks)) {
    const [verdict, bound] = lower.column(sink).length > 0 ? ["confirmed", lower] : ["possible", upper];
    // The source that comes last before the sink in the code usually has the plainest path.
    const reaching = bound.column(sink).sort(byPlace);
    const source = reaching.findLast((vertex) => byPlace(vertex, sink) <= 0) ?? reaching[0];
    if (source) yield { verdict, path: await bound.path(source, sink, { shortest: true }) };
  }
}

/** Shows the path's ends, and each step into another line, function or field. */
function print({ verdict, path }) {
  const lineOf = (vertex) => /^.*?:\d+(?=:\d+ )/.exec(vertex)[0];
  console.log(`${verdict}: ${lineOf(path.from)} reaches ${lineOf(path.to)}\n  source  ${path.from}`);
  for (const [from, label, to] of path)
    if (label !== "flow" || lineOf(from) !== lineOf(to) || to === path.to)
      console.log(`  ${label.replace("_i", "").padEnd(7)} ${to}`);
}

const { values, positionals } = parseArgs({ options: { sarif: { type: "boolean" } }, allowPositionals: true });
if (positionals.length === 0) {
  console.error("usage: node taint.mjs [--sarif] FILE_OR_FOLDER...");
  process.exit(2);
}
const files = positionals.flatMap(filesIn).map((file) => [file, readFileSync(file, "utf8")]);
const facts = extract(files, POLICY);
const flows = [];
for await (const flow of flowsIn(facts)) flows.push(flow);

if (values.sarif) {
  const rule = { ruleId: "tainted-request", message: "Data from a request reaches a dangerous call." };
  console.log(
    JSON.stringify(
      await toSarif(
        flows.map(({ path }) => path),
        rule,
      ),
    ),
  );
} else flows.forEach(print);
const counts = { files, edges: facts.edges, sources: facts.sources, sinks: facts.sinks, flows };
console.error(
  Object.entries(counts)
    .map(([name, { length }]) => `${name}: ${length}`)
    .join(", "),
);
