import { expect, test } from "vitest";
import { checkedCases } from "../../src/doctor/cases.js";
import { Doctor } from "../../src/doctor/doctor.js";
import { CfpqError, query } from "../../src/index.js";
import { bareInstall, start } from "../support/cli.js";

/** The report on a library whose webgpu answers as `spoil` says. No time is short enough to go on to a larger case. */
async function examine(spoil) {
  const doctor = new Doctor({
    explain: async () => ({ reasons: { gpu: "everything runs on a test adapter" } }),
    async query(edges, grammar, { backend, onWarning }) {
      const right = [...(await query(edges, grammar))];
      const pairs = backend === "webgpu" ? spoil(right, onWarning) : right;
      return Object.assign(pairs, { count: pairs.length, solveMs: 1000 });
    },
  });
  let text = "";
  for await (const line of doctor.report("1.2.3")) text += line;
  return { text, failed: doctor.failed };
}

test.each(checkedCases())("the two closed forms of $name agree", ({ edges, count, isPair }) => {
  const vertices = [...new Set(edges.flatMap(([from, , to]) => [from, to]))];
  expect(vertices.flatMap((from) => vertices.filter((to) => isPair(from, to)))).toHaveLength(count);
});

test.each([
  ["a lost pair", (pairs) => pairs.slice(1), 'a wrong answer on "two cycles": 55 pairs, not 56'],
  ["a wrong pair", (pairs) => pairs.with(0, ["9", "1"]), 'a wrong answer on "two cycles": (9, 1) is no pair'],
  ["a fault at size", (pairs) => pairs.slice(0, 5000), 'a wrong answer on "mesh of side 32": 5000 pairs, not 21855'],
  [
    "a lost device",
    () => {
      throw new CfpqError("device", "the device was lost");
    },
    "the device was lost",
  ],
])("%s fails that backend alone", async (_, spoil, message) => {
  const { text, failed } = await examine(spoil);
  expect(failed).toEqual(["webgpu"]);
  expect(text).toContain(`webgpu   FAILED: ${message}\n`);
});

test("names the adapter, gives a warning once, and spares a slow backend the larger cases", async () => {
  const { text, failed } = await examine((pairs, warn) => warn("no threads") && pairs);
  expect(failed).toEqual([]);
  expect(text).toContain("adapter  a test adapter\n");
  expect(text.match(/warning: no threads/g)).toHaveLength(1);
  expect(new Set(text.match(/mesh of side \d+/g))).toEqual(new Set(["mesh of side 32"]));
});

test("the command succeeds without WebGPU, and says how to get it", async () => {
  const { status, stdout } = await start(process.execPath, ["dist/cli.cjs", "doctor"], bareInstall({})).ended;
  expect(stdout).toContain(`runtime  Node ${process.versions.node} on ${process.platform}`);
  expect(stdout).toMatch(/^threads {2}\d+ cores?.*\nadapter {2}none$/m);
  expect(stdout).toMatch(/^wasm +ok: .*\n {2}mesh of side 32 +21,855 pairs +[\d.]+ ms/m);
  expect(stdout).toMatch(/^js +ok: /m);
  expect(stdout).toMatch(/^webgpu +skipped: .*npm install webgpu/m);
  expect(status).toBe(0);
});
