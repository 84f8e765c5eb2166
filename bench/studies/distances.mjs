// Times `cfpq distances` as a whole process, and takes its peak memory. It writes to a file.
//   node bench/studies/distances.mjs GRAPH GRAMMAR [OTHER_CLI]
// OTHER_CLI is the dist/cli.cjs of another build. It runs afterwards, and must write the same bytes.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { join } from "node:path";
import { duration, figure, markdownRow, whole } from "../support/figures.mjs";
import { inRoot, scratchFolder } from "../support/folders.mjs";
import { timed } from "../targets/processes.mjs";

const [graph, grammar, other] = process.argv.slice(2);
if (!grammar) {
  console.error("usage: node bench/studies/distances.mjs GRAPH GRAMMAR [OTHER_CLI]");
  process.exit(2);
}
const output = join(scratchFolder(), "distances.tsv");
const peak = new URL("../targets/peak.mjs", import.meta.url).href;

async function run(name, cli) {
  const args = ["--import", peak, cli, "distances", graph, grammar, "-o", output];
  const { wallMs, peakBytes } = await timed(name, process.execPath, args);
  const hash = createHash("sha1");
  for await (const chunk of createReadStream(output)) hash.update(chunk);
  console.log(markdownRow([name, duration(wallMs), `${whole(peakBytes / 2 ** 20)} MiB`]));
  return { wallMs, digest: hash.digest("hex") };
}

console.log("| Build | Time | Peak memory |\n|---|---|---|");
const own = await run("This one", inRoot("dist/cli.cjs"));
if (other) {
  const { wallMs, digest } = await run("The other", other);
  if (digest !== own.digest) throw new Error("the two builds wrote different distances");
  console.log(`The same distances, ${figure(wallMs / own.wallMs)} times as fast.`);
}
