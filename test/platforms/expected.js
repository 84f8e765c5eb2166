// What each check in app/ must give. On two cycles of coprime lengths p and q, aⁿbⁿ joins each vertex of the first
// to each of the second, and the shortest such walk from the shared vertex to itself has n = pq.
const solvedOn = (backend) => ({
  backend,
  count: 3 * 4,
  matched: [
    ["x", "u"],
    ["y", "v"],
  ],
});

const EXPECTED = {
  auto: { backend: "wasm", count: 3 * 4, warnings: [] },
  wasm: solvedOn("wasm"),
  webgpu: solvedOn("webgpu"),
  library: {
    added: [["x", "z"]],
    word: "aaaaaabbbbbb",
    isLinear: true,
    fault: { isTyped: true, code: "bad-grammar", line: 2 },
  },
  threads: { helpers: 1, wrong: [], warnings: [] },
  gzip: [["x", "z"]],
  worker: {
    aborted: "at first progress",
    pairs: [
      ["x", "y"],
      ["x", "z"],
      ["y", "z"],
    ],
    fault: { isTyped: true, line: 2 },
  },
  csv: [["Lovelace, Ada", "two\nlines"]],
  turtle: [["urn:x:ada", "urn:x:bo"]],
  rdfxml: [["urn:x:ada", "urn:x:cy"]],
};

export const expected = (names) => Object.fromEntries(names.map((name) => [name, EXPECTED[name]]));

/** What app/server.js prints, after these checks. */
export const served = (names, warnings = []) => ({
  ...expected(names),
  pairs: [["x", "z"]],
  batch: 1,
  redis: "Redis needs two optional packages; run: npm install bullmq ioredis",
  warnings,
});
