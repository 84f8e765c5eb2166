import fc from "fast-check";
import { expect, test } from "vitest";
import { graphClasses } from "../../src/graph/classes/classes.js";
import { parseGrammar, parseGraph } from "../../src/index.js";
import { graphsOf, runs } from "../support/arbitrary.js";
import { line } from "../support/graphs.js";
import { oracle } from "../support/oracle.js";

const verdicts = async (edges, grammar) => graphClasses(await parseGraph(edges), parseGrammar(grammar));
const holding = async (edges, grammar) =>
  (await verdicts(edges, grammar)).filter(({ holds }) => holds).map(({ name }) => name);

test("cycles are found where the oracle finds them, and a vertex on one is named", () =>
  fc.assert(
    fc.asyncProperty(graphsOf(8, 14), async (edges) => {
      const walks = { S: ["+", ["|", "a", "^b"]] };
      const loopless = edges.filter(([from, , to]) => from !== to);
      const onCycles = (some) =>
        oracle(some, walks).flatMap((pair) => (pair.split(" ")[0] === pair.split(" ")[1] ? pair.split(" ")[0] : []));
      const [acyclic, ordered] = await verdicts(edges, "S -> a S? ^b");
      expect([acyclic.holds, ordered.holds]).toEqual([onCycles(edges).length === 0, onCycles(loopless).length === 0]);
      if (!ordered.holds) expect(onCycles(loopless)).toContain(/vertex (\d+)/.exec(ordered.detail)[1]);
    }),
    runs(300),
  ));

test("a class is one of the edges as the grammar walks them", async () => {
  expect(await holding(line("aab"), "S -> a S? b")).toEqual(["acyclic", "partially-ordered"]);
  expect(await holding([...line("aab"), [1, "a", 1]], "S -> a S? b")).toEqual(["partially-ordered"]);
  expect(await holding(line("aab"), "S -> (a S ^a)*")).toEqual(["bidirected"]);
});
