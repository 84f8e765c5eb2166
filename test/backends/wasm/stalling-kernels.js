// A build of the kernels for finding races. Threads nap at random between reading shared state and writing it, so that
// others overtake them there even on one core. Its limits are small, so that small systems cross them. The sources are
// rewritten only as the compiler reads them.
import { readFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { main } from "assemblyscript/asc";

const STALLS = `
import { sleep } from "./sync";
const neverWoken = memory.data(4, 64);
const threadsSeen = memory.data(4, 64);
let state: u32 = 0x9e3779b9 * (1 + atomic.add<u32>(threadsSeen, 1));

export function oneIn(odds: u32): bool {
  state = state * 1664525 + 1013904223;
  return (state >> 16) % odds == 0;
}
export function stalled<T>(value: T, odds: u32 = 48): T {
  if (oneIn(odds)) sleep(neverWoken, 0, 20_000);
  return value;
}
`;

const constant = (name, value) => [new RegExp(`(const ${name}: \\w+ =).*;`), `$1 ${value};`];

/** By file, patterns and what replaces them. */
const REWRITES = {
  "heap.ts": [constant("CHUNK_BYTES", 2032)],
  "bitmap.ts": [
    [/(atomic\.\w+<u64>\()(changetype<usize>\(this\))/g, "$1stalled($2)"],
    [/load<u32>\(address\)/g, "stalled($&, 256)"],
  ],
  "paged.ts": [[/this\.slabUsed \+= PAGE_BYTES/, "stalled(0, 4); $&"]],
  "memo-table.ts": [[/entry\.value = value/, "entry.value = stalled(value)"]],
  "move.ts": [[/Arena\.take\(\w+\)/, "stalled($&)"]],
  "matrix.ts": [
    [/const old = (this\.row\(vertex\))/, "const old = stalled($1)"],
    [/markFinished\(.*\{/, "$& stalled(0);"],
  ],
  "product.ts": [constant("MEMO_WORK", 16)],
  "search.ts": [
    constant("MAX_COMPONENT", 24),
    // A worker falls behind with part of a component open, which the main thread then finishes.
    [/if \(node\.low < current\) \{/, "$& if (isWorker && oneIn(4)) for (let nap = 0; nap < 20; nap++) stalled(0, 1);"],
  ],
  "collect.ts": [constant("WORDS_PER_UNIT", 1)],
  // Passes that are shared, that are not, and that become so half way then take turns.
  "sharing.ts": [constant("GLANCE_WORK", 20), [/if \(sharesAll\) return true/, "if (sharesAll) return !oneIn(3)"]],
  "pool.ts": [[/atomic\.add<u32>\(workersBusy|while \(isJobOpen/g, "stalled(0, 4); $&"]],
};

function rewritten(name, source) {
  if (!REWRITES[name]) return source;
  let text = source;
  for (const [pattern, replacement] of REWRITES[name]) {
    if (text.search(pattern) < 0) throw new Error(`wasm/${name} no longer has ${pattern}`);
    text = text.replace(pattern, replacement);
  }
  return `import { oneIn, stalled } from "../memory/stalls";\n${text}`;
}

export async function compileStallingKernels() {
  let bytes;
  // Level 0 would write out the zeros of static memory, and each helper would wipe it as it starts.
  const { error, stderr } = await main(["--config", "asconfig.json", "--target", "shared", "--optimizeLevel", "1"], {
    async readFile(path, folder) {
      if (basename(path) === "stalls.ts") return STALLS;
      const source = await readFile(resolve(folder, path), "utf8").catch(() => null);
      return source && rewritten(basename(path), source);
    },
    writeFile(_, contents) {
      bytes = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return new WebAssembly.Module(bytes);
}
