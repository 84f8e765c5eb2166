// What an index promises besides its pairs: its members, and what failures and overlapping calls leave behind.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { buildIndex, openIndex, parseGraph, query } from "../../src/index.js";
import { Editor } from "../../src/indexes/editor.js";
import { KeptRelation } from "../../src/indexes/incremental/relation.js";
import { line } from "../support/graphs.js";
import { pairsOf } from "../support/oracle.js";
import { abortedInProgress } from "../support/pauses.js";
import { times } from "../support/random.js";
import { checkUpdate } from "./support.js";

const BRACKETS = "S -> a S b | eps";
const chain = (length) => line("a".repeat(length));

test("it has a result's members, before and after an update", async () => {
  const graph = await parseGraph(line("aab"));
  const index = await buildIndex(graph, BRACKETS);
  expect(index).toMatchObject({ count: 5, algorithm: "closure", backend: "wasm", warnings: [], counts: undefined });
  expect([...index.hasEach(graph.numbersOf([1, 0]), graph.numbersOf([3, 3]))]).toEqual([1, 0]);

  const { added, removed } = await index.update({ insert: [[3, "b", "end"]] });
  expect([added.count, removed.count, ...added]).toEqual([2, 0, ["0", "end"], ["end", "end"]]);
  expect([index.count, index.has(0, "end"), index.has("end", 0), index.has("nowhere", 0)]).toEqual([
    7,
    true,
    false,
    false,
  ]);
  expect([index.row(0), index.column("end")]).toEqual([
    ["0", "end"],
    ["0", "end"],
  ]);
  expect([...index.hasEach(index.numbersOf([0, 1]), index.numbersOf(["end", "end"]))]).toEqual([1, 0]);
  expect(index.countBy("to").get("end")).toBe(2);
  expect([...(await index.path(0, "end"))].map(([, label]) => label).join("")).toBe("aabb");
  expect([...(await index.distances())]).toContainEqual(["0", "end", 4]);

  await index.update({ delete: [[0, "a", 1]] });
  await expect(index.path(0, "end")).rejects.toMatchObject({ code: "unknown-vertex" });
  expect((await index.path(1, 3)).length).toBe(2);
  expect([index.has(0, 0), index.row(0), graph.vertexCount]).toEqual([false, [], 4]);
  expect([...added]).toHaveLength(2);

  index.release();
  expect(() => index.has(1, 1)).toThrow(/released/);
  await expect(index.update({})).rejects.toMatchObject({ code: "released" });
  await expect(index.save()).rejects.toMatchObject({ code: "released" });
});

test("edits may be in any form that a graph may have, and start from no edges", async () => {
  const index = await buildIndex([], "S -> a+");
  await checkUpdate(index, { insert: "1 a 2\n2 a 3\n" }, ["1 2", "1 3", "2 3"]);
  await checkUpdate(index, { delete: await parseGraph([[1, "a", 2]]) }, ["2 3"]);
  await index.update({ insert: [[3, 4]] }, { label: "a" });
  await checkUpdate(index, { delete: { from: [2, 3], to: [3, 4], label: "a" } }, []);
  expect((await openIndex(await index.save())).count).toBe(0);
});

test("a row's label is its second item, even if a vertex is named as a terminal is", async () => {
  const index = await buildIndex([[1, "a", 2]], "S -> a?");
  await checkUpdate(index, { insert: [["a", "other", 2]] }, ["1 1", "1 2", "2 2", "a a"]);
});

test("deleting takes every copy of an edge, and warns of one that is not there", async () => {
  const index = await buildIndex(
    [...times(2, () => [1, "x_i", 2, 0]), [1, "x_i", 2, 5], [2, "y_0", 3]],
    "S -> x_i y_i",
  );
  const onWarning = vi.fn();
  const { removed } = await index.update(
    {
      delete: [
        [1, "x_i", 2],
        [1, "x_i", 2, 6],
      ],
    },
    { onWarning },
  );
  expect([...removed]).toEqual([["1", "3"]]);
  expect(onWarning.mock.calls).toEqual([['the graph has no edge ["1","x_i","2","6"] to delete']]);
});

test("under keepVertices, the first vertices stay", async () => {
  const index = await buildIndex("digraph { lone; 1 -> 2 [label=a] }", "S -> a?", { keepVertices: true });
  const again = await openIndex(await index.save());
  await checkUpdate(again, { delete: [[1, "a", 2]], insert: [[3, "b", 3]] }, ["1 1", "2 2", "3 3", "lone lone"]);
  await checkUpdate(again, { delete: [[3, "b", 3]] }, ["1 1", "2 2", "lone lone"]);
});

test("options that it has no use for are refused", async () => {
  await expect(buildIndex([], "S -> a", { from: 1 })).rejects.toThrow(/an index holds all pairs/);
  const index = await buildIndex([], "S -> a");
  await expect(index.update({ inserts: [] })).rejects.toThrow(/the nearest is "insert"/);
  await expect(index.update([[1, "a", 2]])).rejects.toMatchObject({ code: "bad-option" });
});

test("a small edit is incremental, and one that changes most pairs is not", async () => {
  const index = await buildIndex(chain(3000), "S -> a+");
  expect(await index.update({ insert: [["x", "a", 2990]] })).toMatchObject({
    added: { count: 11 },
    isIncremental: true,
  });
  const cut = await index.update({ delete: [[1499, "a", 1500]] });
  expect(cut).toMatchObject({ added: { count: 0 }, removed: { count: 1500 * 1501 }, isIncremental: false });
  expect(cut.removed[Symbol.iterator]().next().value).toEqual(["0", "1500"]);
  expect(await index.update({ delete: [["x", "a", 2990]] })).toMatchObject({
    removed: { count: 11 },
    isIncremental: true,
  });
});

describe("an update that fails leaves the index as it was", () => {
  async function checkFailure(index, fail) {
    const [count, bytes] = [index.count, await index.save()];
    await fail();
    expect([index.count, index.has("new", "new"), Buffer.compare(await index.save(), bytes)]).toEqual([
      count,
      false,
      0,
    ]);
    const { added } = await index.update({ insert: [["new", "a", "newer"]] });
    expect([pairsOf(added), index.count]).toEqual([["new new", "new newer", "newer newer"], count + 3]);
  }

  test("if an edge cannot be read", async () => {
    const index = await buildIndex(chain(5), "S -> a*");
    const edits = {
      delete: [[0, "a", 1]],
      insert: [
        ["new", "a", 0],
        [null, "a", 0],
      ],
    };
    await checkFailure(index, () => expect(index.update(edits)).rejects.toMatchObject({ code: "bad-graph" }));
  });

  test("if a label makes the grammar ambiguous", async () => {
    const index = await buildIndex([...chain(5), [0, "<http://x.org/p>", 1]], "S -> a* | p");
    const edits = { insert: [["new", "<http://y.org/p>", 0]] };
    await checkFailure(index, () => expect(index.update(edits)).rejects.toThrow(/stands for both/));
  });

  test.each([
    ["incremental", { insert: [[300, "a", "new"]] }],
    ["from scratch", { delete: chain(300), insert: [["new", "b", 0]] }],
  ])("if it is aborted, %s", async (_, edits) => {
    const index = await buildIndex(chain(300), "S -> a*");
    await checkFailure(index, () =>
      expect(index.update(edits, abortedInProgress())).rejects.toMatchObject({ name: "AbortError" }),
    );
  });

  test("if it passes the memory limit", async () => {
    const index = await buildIndex(chain(5), "S -> a*", { backend: "js", memoryLimit: 100_000 });
    const edits = { insert: [["new", "a", 0], ...chain(2000)] };
    await checkFailure(index, () => expect(index.update(edits)).rejects.toMatchObject({ code: "out-of-memory" }));
  });

  test("if an allocation fails halfway", async () => {
    const index = await buildIndex(chain(5), "S -> a*");
    const column = vi.spyOn(KeptRelation.prototype, "column").mockImplementationOnce(() => new Uint8Array(2 ** 50));
    onTestFinished(() => column.mockRestore());
    const edits = { insert: [[5, "a", "new"]] };
    await checkFailure(index, () => expect(index.update(edits)).rejects.toMatchObject({ code: "out-of-memory" }));
  });
});

test("overlapping calls take effect in their order, and readers see only finished updates", async () => {
  const index = await buildIndex(chain(300), "S -> a+");
  const seen = new Set();
  const { onProgress } = abortedInProgress(() => !seen.add([index.count, index.has(0, "end")].join()));
  const reused = [[300, "a", "end"]];
  const first = index.update({ insert: reused }, { onProgress });
  reused[0] = ["end", "a", "further"];
  const calls = [
    first,
    index.update({ insert: [[1]] }),
    index.update({ insert: reused }),
    index.save(),
    index.update({ delete: reused }),
  ];
  const [one, bad, two, bytes, three] = (await Promise.allSettled(calls)).map(({ value, reason }) => value ?? reason);
  expect([one.added.count, bad.code, two.added.count, three.removed.count]).toEqual([301, "bad-graph", 302, 302]);
  expect([...seen]).toEqual([`${150 * 301},false`]);
  expect((await openIndex(bytes)).count).toBe(index.count + 302);
});

test("the pairs can be listed while the index is updated", async () => {
  const index = await buildIndex(chain(4), "S -> a+");
  const listed = [];
  for (const [from, to] of index) {
    listed.push([from, to]);
    await index.update({ delete: [[from, "a", to]], insert: [[3, "a", `${from}${to}`]] });
  }
  expect(pairsOf(listed)).toEqual(pairsOf(await query(chain(4), "S -> a+")));
});

test("names and edges that have come and gone are let go", async () => {
  const apply = vi.spyOn(Editor.prototype, "apply");
  onTestFinished(() => apply.mockRestore());
  const index = await buildIndex(
    [
      [0, "x_i", 1, 0],
      [1, "y_i", 2, 0],
    ],
    "S -> x_i y_i | eps",
  );
  const edgesOf = (step) => [
    [`u${step}`, "x_i", 1, `i${step}`],
    [1, "y_i", `v${step}`, `i${step}`],
    [0, `l${step}`, 0],
  ];
  for (let step = 1; step <= 2000; step++) await index.update({ delete: edgesOf(step - 1), insert: edgesOf(step) });
  expect(pairsOf(index)).toEqual(["0 0", "0 2", "1 1", "2 2", "u2000 u2000", "u2000 v2000", "v2000 v2000"]);
  // Without compaction, each step would leave seven.
  expect(Math.max(...apply.mock.contexts.map(({ graph }) => graph.footprint))).toBeLessThan(5000);
});
