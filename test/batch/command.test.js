// The pool's threads start from dist/, so these tests use the built package.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseGraph } from "../../dist/index.js";
import { batch } from "../../dist/node.js";
import { checkJob } from "../../src/batch/job.js";
import { openResults } from "../../src/batch/node/results-file.js";
import { bin, cfpq, folderWith, startCfpq, until } from "../support/cli.js";
import { cycle, line, twoCycles } from "../support/graphs.js";
import { ANBN, all, edgeList, jsonLines, parseLines } from "./support.js";

const inputs = { "in/ab.txt": edgeList(line("aabb")), "in/anbn.cfg": ANBN };
const job = { graph: "ab.txt", grammar: "anbn.cfg" };

test("paths start from the jobs file, and each line has its result line", () => {
  const jobs = [
    { id: "all", ...job },
    { id: 2, ...job, count: true },
    { id: 2, ...job, from: ["1"] },
    { id: "inline", graph: [["é\u2028", "a", '"']], grammar: { text: "S -> a" } },
    { id: "missing", ...job, graph: "none.txt" },
  ];
  const text = `\ufeff${jsonLines(jobs)}\r\n{"id": \n${JSON.stringify({ id: "last", ...job, to: 9 })}`;
  const { status, stdout, stderr } = cfpq(folderWith({ ...inputs, "in/jobs.jsonl": text }), ["batch", "in/jobs.jsonl"]);
  expect(parseLines(stdout)).toEqual([
    {
      id: "all",
      count: 2,
      pairs: [
        ["0", "4"],
        ["1", "3"],
      ],
    },
    { id: 2, count: 2 },
    { id: 2, count: 1, pairs: [["1", "3"]] },
    { id: "inline", count: 1, pairs: [["é\u2028", '"']] },
    { id: "missing", error: "in/none.txt: no such file" },
    { id: null, error: expect.stringMatching(/^in\/jobs.jsonl:7: expected a whole job/) },
    { id: "last", error: expect.stringMatching(/"9" is in no edge/) },
  ]);
  expect([status, stderr]).toEqual([1, 'cfpq: 3 of 7 jobs failed; their lines have an "error"\n']);
});

const twoJobs = jsonLines(["é", "😀"].map((id) => ({ id, ...job, count: true })));
const twoResults = { status: 0, stdout: '{"id":"é","count":2}\n{"id":"😀","count":2}\n', stderr: "" };
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-16 with CRLF, as PowerShell writes", utf16(`\ufeff${twoJobs.replaceAll("\n", "\r\n")}`)],
  ["big-endian UTF-16", utf16(`\ufeff${twoJobs}`).swap16()],
  ["UTF-16 with no mark", utf16(twoJobs)],
  ["lines that end with CR", twoJobs.replaceAll("\n", "\r")],
  ["gzip", gzipSync(twoJobs)],
])("reads jobs in %s", (_, bytes) => {
  expect(cfpq(folderWith({ ...inputs, "in/jobs": bytes }), ["batch", "in/jobs"])).toEqual(twoResults);
});

test("jobs in a code page are read as graphs are", () => {
  const line = Buffer.from(jsonLines([{ id: "\xe9", ...job, count: true }]), "latin1");
  const folder = folderWith({ ...inputs, "in/jobs": line });
  expect(cfpq(folder, ["batch", "in/jobs"])).toMatchObject({
    stdout: '{"id":"é","count":2}\n',
    stderr: expect.stringMatching(/jobs:1: not UTF-8, so read as windows-1252/),
  });
  const named = cfpq(folder, ["batch", "in/jobs", "--charset", "windows-1251"]);
  expect(named).toEqual({ status: 0, stdout: '{"id":"й","count":2}\n', stderr: "" });
});

test("the paths of piped jobs start from the current folder, and the output - is standard output", () => {
  const cwd = join(folderWith({ ...inputs, "in/jobs": twoJobs }), "in");
  for (const jobs of ["<(cat jobs)", "/dev/stdin < jobs"]) {
    const args = ["-c", `"$0" "$1" batch -o - ${jobs}`, process.execPath, bin];
    expect(spawnSync("bash", args, { cwd, encoding: "utf8" })).toMatchObject(twoResults);
  }
});

test("a file without jobs gets a warning", () => {
  const ended = cfpq(folderWith({ jobs: "\n" }), ["batch", "jobs"]);
  expect(ended).toEqual({ status: 0, stdout: "", stderr: "cfpq: warning: there are no jobs\n" });
});

test("a program that waits for each result before it writes the next job gets it", async () => {
  const { child, output, ended } = startCfpq(join(folderWith(inputs), "in"), ["batch", "-"]);
  const [first, second] = twoJobs.split(/(?<=\n)/);
  child.stdin.write(first);
  await until(() => output.stdout.endsWith("\n"));
  child.stdin.end(second);
  expect(await ended).toMatchObject(twoResults);
});

test.each([
  [["none.jsonl"], /none.jsonl: no such file/],
  [["in"], /in: this is a folder/],
  [["array.json"], /array.json: this is one JSON array/],
  [[""], /^cfpq: "": no such file/],
  [["in/jobs.jsonl", "--cost", "1"], /unknown option '--cost'/],
  [["in/jobs.jsonl", "-o", "out.gz"], /pipe the results to gzip/],
  [["in/jobs.jsonl", "-o", "-", "--resume"], /needs the --output/],
  [["in/jobs.jsonl", "--resume"], /needs the --output/],
  [["in/jobs.jsonl", "-o", "in/jobs.jsonl"], /not empty; add --resume/],
  [["in/jobs.jsonl", "-o", "in/jobs.jsonl", "--resume"], /jobs.jsonl:1: cannot resume/],
  [["in/jobs.jsonl", "-o", "none/out.jsonl"], /out.jsonl: no such file/],
])("batch %j is refused, and changes nothing", (args, message) => {
  const text = jsonLines([{ id: 1, count: true, ...job }]);
  const folder = folderWith({
    ...inputs,
    "in/jobs.jsonl": text,
    "array.json": JSON.stringify([job], undefined, 2),
  });
  expect(cfpq(folder, ["batch", ...args])).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(readFileSync(join(folder, "in/jobs.jsonl"), "utf8")).toBe(text);
});

test("a batch that is killed resumes to the same output, with repeated ids and a torn last line", async () => {
  const jobs = Array.from({ length: 300 }, (_, at) => ({
    id: at % 3,
    graph: twoCycles(2, 2 * at + 1),
    grammar: "in/anbn.cfg",
    count: true,
  }));
  jobs[1].graph = "none.txt";
  const folder = folderWith({ ...inputs, "out.jsonl": "" });
  const read = () => readFileSync(join(folder, "out.jsonl"), "utf8");
  const args = ["batch", "-", "--output", "out.jsonl", "--resume"];
  const { child, ended } = startCfpq(folder, args);
  child.stdin.on("error", () => {}).write(jsonLines(jobs.slice(0, 100)));
  await until(() => read().split("\n").length > 10);
  child.kill("SIGKILL");
  await ended;
  writeFileSync(join(folder, "out.jsonl"), read().slice(0, -4));
  for (let run = 0; run < 2; run++) {
    expect(cfpq(folder, args, { input: jsonLines(jobs) })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/1 of 300/),
    });
    expect(parseLines(read())).toEqual(
      jobs.map(({ id }, at) => (at === 1 ? { id, error: "none.txt: no such file" } : { id, count: 2 * (2 * at + 1) })),
    );
  }
});

const results = [
  { id: "é", count: 1, pairs: [["a\n", "b"]] },
  { id: "é", error: "no" },
  { id: 1, count: 0 },
];

async function resume(file, content) {
  async function* jobs() {
    for (const { id } of results) yield checkJob({ id, graph: "", grammar: "" });
  }
  writeFileSync(file, content);
  const tally = { done: 0, failed: 0 };
  const { output, remaining } = await openResults(file, jobs(), tally, true);
  const left = await all(remaining);
  await new Promise((done) => output.end(jsonLines(results.slice(results.length - left.length)), done));
  return tally;
}

test("an output cut at any byte resumes with no result lost or repeated", async () => {
  const file = join(folderWith({}), "out.jsonl");
  const whole = Buffer.from(jsonLines(results));
  for (let cut = 0; cut <= whole.length; cut++)
    for (const zeros of [0, 200]) {
      if (zeros > 0 && cut === whole.length) continue;
      const { done } = await resume(file, Buffer.concat([whole.subarray(0, cut), Buffer.alloc(zeros)]));
      expect(done).toBe(whole.subarray(0, cut).filter((byte) => byte === 10).length);
      expect(readFileSync(file)).toEqual(whole);
    }
});

test.each([
  [jsonLines([results[0], results[2]]), /:2: cannot resume: expected the result of job "é"/],
  [jsonLines([...results, results[2]]), /:4: cannot resume: it has more lines/],
  ["my notes", /:1: cannot resume/],
  ['{"id":"é","count":1,"pairs":[["a\n', /:1: cannot resume/],
])("the output %j of other jobs is left as it is", async (content, message) => {
  const file = join(folderWith({}), "out.jsonl");
  await expect(resume(file, content)).rejects.toThrow(message);
  expect(readFileSync(file, "utf8")).toBe(content);
});

test("the pool takes files, text and parsed graphs, and a split job equals the whole", async () => {
  const file = join(folderWith({ "ring.txt": edgeList(cycle(700, "a")) }), "ring.txt");
  const graphs = [{ file }, edgeList(cycle(700, "a")), await parseGraph(cycle(700, "a"))];
  const jobs = graphs.flatMap((graph) => [1, 3].map((split) => ({ id: split, graph, grammar: "S -> a a?", split })));
  const outcomes = await all(batch(jobs, { workers: 2 }));
  expect(outcomes).toEqual(jobs.map(({ id }) => ({ id, count: 1400, pairs: outcomes[0].pairs })));
  await expect(all(batch(jobs, { workers: 0 }))).rejects.toThrow(/workers must be/);
});
