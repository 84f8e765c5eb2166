import { expect, test } from "vitest";
import { batch, parseGrammar } from "../../src/index.js";
import { cfpq, folderWith, root } from "../support/cli.js";

const FLOW = "in x step\nx clean step\nclean out step\nx y step\ny leak step\n";
const run = (...args) => cfpq(folderWith({ graph: FLOW, clean: "clean\n", more: "y\n", "q.re": "step step" }), args);

test("the README's property path lists each resource with all its classes", () => {
  const { stdout, stderr } = cfpq(root, ["query", "examples/rdf/graph.ttl", "-e", "a/rdfs:subClassOf*"]);
  expect(stderr).toBe("");
  expect(stdout.replaceAll("http://example.org/", "").trim().split("\n").sort()).toEqual(
    ["tom Animal", "tom Cat", "tom Mammal", "tweety Animal", "tweety Bird"].map((pair) => pair.replace(" ", "\t")),
  );
});

test("-e and --set reach the commands that show paths, and files for one name add up", () => {
  const asked = ["graph", "-e", "(step [!Clean])+", "--set", "Clean=clean"];
  expect(run("distances", ...asked, "--from", "in").stdout).toBe("in\tx\t1\nin\ty\t2\nin\tleak\t3\n");
  expect(run("path", ...asked, "in", "leak", "--set", "Clean=more").status).toBe(1);
});

test("messages name the flags", () => {
  expect(run("query", "graph", "-e", "[Clean]").stderr).toMatch(/^cfpq: -e:1: .*--set NAME=FILE/);
  expect(run("query", "graph", "step+").stderr).toContain("give -e");
  expect(run("explain", "graph", "q.re", "--grammar-format", "plain").stderr).toContain("give --head-edges");
  expect(run("query", "graph", "q.re", "--set", "Clean=clean").stderr).toContain('the set "Clean" has no effect');
});

test("the output may not replace a set's file", () => {
  expect(run("query", "graph", "-e", "[C]", "--set", "C=clean", "-o", "clean").status).toBe(2);
});

test("jobs that differ only in a set, the format or the head's edges do not share an answer", async () => {
  const tested = { grammar: "step [C]", grammarFormat: "extended" };
  const jobs = [
    { ...tested, sets: { C: ["x"] } },
    { ...tested, sets: { C: ["x", "y"] } },
    tested,
    { grammar: "step step", grammarFormat: "extended" },
    { grammar: "step step" },
    { grammar: "step step", headEdges: true },
    { grammar: parseGrammar("Start:\nstep\nProductions:\nstep -> step step;"), grammarFormat: "svf" },
  ].map((job, id) => ({ id, graph: FLOW, count: true, ...job }));
  const counts = [];
  for await (const { count, code } of batch(jobs)) counts.push(count ?? code);
  expect(counts).toEqual([1, 2, "bad-option", 4, 0, 5, 11]);
});
