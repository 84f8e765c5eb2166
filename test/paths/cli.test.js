import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cfpq, folderWith } from "../support/cli.js";
import { twoCycles } from "../support/graphs.js";

const rows = (edges) => edges.map((edge) => `${edge.join(" ")}\n`).join("");
const doubling = Array.from({ length: 60 }, (_, at) => `A${60 - at} -> A${59 - at} A${59 - at}\n`).join("");
const files = {
  g: rows(twoCycles(3, 2)),
  q: "S -> a S b | M\nM -> a b\n",
  loop: "0 a 0\n",
  huge: `${doubling}A0 -> a`,
};
const run = (...args) => cfpq(folderWith(files), args);

test("path prints edges, JSON, a derivation or a program", () => {
  expect(run("path", "g", "q", "2", "3").stdout).toBe("2\ta\t0\n0\tb\t3\n");
  expect(JSON.parse(run("path", "g", "q", "2", "3", "--json", "--shortest").stdout)).toEqual({
    length: 2,
    edges: [
      ["2", "a", "0"],
      ["0", "b", "3"],
    ],
  });
  expect(run("path", "g", "q", "2", "3", "--derivation").stdout).toBe(
    "S -> M  [2 to 3, length 2]\n  M -> a b  [2 to 3, length 2]\n    (2 a 0)\n    (0 b 3)\n",
  );
  expect(run("path", "g", "q", "2", "3", "--slp").stdout).toBe(
    "# length 2\nP0 = (2 a 0) (0 b 3)  # M -> a b  [2 to 3, length 2]\nP1 = P0  # S -> M  [2 to 3, length 2]\n",
  );
});

test("a named solver decides the pair, or says why it cannot", () => {
  expect(run("path", "g", "q", "2", "3", "--backend", "js").stdout).toBe("2\ta\t0\n0\tb\t3\n");
  expect(run("path", "g", "q", "2", "3", "--algorithm", "bidirected").status).toBe(2);
});

test("no path is exit code 1, and no such vertex is 2", () => {
  expect(run("path", "g", "q", "3", "0")).toEqual({
    status: 1,
    stdout: "",
    stderr: 'cfpq: no accepted path leads from "3" to "0"\n',
  });
  expect(run("path", "g", "q", "3", "9").status).toBe(2);
});

test("a path too long to list gets its length and its program", () => {
  const { status, stdout, stderr } = run("path", "loop", "huge", "0", "0", "--json");
  const { length, program, edges } = JSON.parse(stdout);
  expect([status, length, program.version, program.steps.length, edges]).toEqual([
    0,
    String(2n ** 60n),
    1,
    61,
    undefined,
  ]);
  expect(stderr).toContain("1152921504606846976 edges");
});

test("distances lists the shortest lengths", () => {
  expect(run("distances", "g", "q", "--from", "0").stdout).toBe("0\t0\t12\n0\t3\t6\n");
  const both = ["distances", "g", "q", "--to", "3", "--from", "2", "--relations", "S,M"];
  expect(run(...both).stdout).toBe("S\t2\t3\t2\nM\t2\t3\t2\n");
  expect(run(...both, "--json").stdout).toBe('{"count":2,"distances":[["S","2","3",2],["M","2","3",2]]}\n');
  expect(JSON.parse(run("distances", "loop", "huge", "--json").stdout).distances).toEqual([["0", "0", `${2n ** 60n}`]]);
});

test("paths prints a line of JSON for each pair", () => {
  const lines = run("paths", "g", "q", "--to", "3", "--shortest").stdout.trimEnd().split("\n");
  expect(lines.map((text) => JSON.parse(text).edges.length)).toEqual([6, 10, 2]);
  expect(lines[2]).toBe('{"from":"2","to":"3","length":2,"edges":[["2","a","0"],["0","b","3"]]}');
  expect(JSON.parse(run("paths", "g", "q", "--relations", "M").stdout)).toMatchObject({ relation: "M", from: "2" });
  expect(JSON.parse(run("paths", "loop", "huge").stdout).program.steps).toHaveLength(61);
  expect(run("paths", "g", "q", "--from", "3")).toMatchObject({ status: 0, stdout: "" });
});

test("the output's extension chooses JSON or DOT", () => {
  const folder = folderWith(files);
  const written = (file, ...args) => {
    expect(cfpq(folder, [...args, "-o", file]).status).toBe(0);
    return readFileSync(join(folder, file), "utf8");
  };
  expect(JSON.parse(written("path.json", "path", "g", "q", "2", "3")).length).toBe(2);
  expect(written("forest.dot", "forest", "g", "q")).toMatch(/^digraph/);
});

test("forest prints its views", () => {
  const forest = (...flags) => run("forest", "g", "q", ...flags).stdout;
  expect(JSON.parse(forest("--from", "0")).roots).toEqual([0, 1]);
  expect(forest("--spans", "M")).toBe("2\t3\t0\n");
  expect(forest("--subgraph")).toBe(files.g.replaceAll(" ", "\t"));
  expect(forest("--dot")).toMatch(/^digraph forest \{\n.*\}\n$/s);
  const paths = forest("--paths", "2", "--json").trim().split("\n").map(JSON.parse);
  expect(paths.map(({ from, to, length, edges }) => [from, to, length, edges.length])).toEqual([
    ["2", "3", 2, 2],
    ["1", "0", 4, 4],
  ]);
});
