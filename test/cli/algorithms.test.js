import { expect, test } from "vitest";
import { cfpq, folderWith } from "../support/cli.js";

const files = {
  "graph.txt": "0 1 up\n1 2 up\n2 3 down\n",
  "dyck.cfg": "S -> (up S down)*\n",
  "primes.cfg": "# Not closed under concatenation\nS -> up S down | up down\n",
};
const run = (...args) => cfpq(folderWith(files), ["query", "graph.txt", ...args]);

test.each([
  ["-1", "2\t3\n"],
  ["+1", "0\t1\n0\t3\n1\t2\n"],
])("--cost %s lists the paths of that cost", (cost, stdout) => {
  const flags = ["--algorithm", "sign-closure", "--encoding", "agmy", "--cost", cost];
  expect(run("dyck.cfg", ...flags)).toEqual({ status: 0, stdout, stderr: "" });
});

test("a grammar outside the class is bad input, and the message has its rule and line", () => {
  const stderr = expect.stringMatching(/primes.cfg:2: .*"S -> up S down"/);
  expect(run("primes.cfg", "--algorithm", "sign-closure")).toMatchObject({ status: 2, stderr });
});

test("--json has the circuit's figures, and a circuit that cannot fit is a limit", () => {
  const { count, details } = JSON.parse(run("primes.cfg", "--algorithm", "circuit", "--json").stdout);
  expect([count, Object.keys(details)]).toEqual([1, ["depth", "size", "gappedFacts", "estimatedBytes"]]);
  const refusal = run("primes.cfg", "--algorithm", "circuit", "--memory-limit", "1k");
  expect(refusal).toMatchObject({ status: 3, stderr: expect.stringContaining("needs an estimated") });
});
