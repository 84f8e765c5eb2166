// Soufflé's folders, which hold relations of any arity with their columns in any order.
import { expect, test } from "vitest";
import { cfpq, folderWith } from "../../support/cli.js";
import { faultIn, read } from "../support.js";

const files = { "Assign.facts": "w\tx\n", "Load.facts": "x\tfld\ty\n", "Store.facts": "y\tfld\tz\n" };
const grammar = "S -> Assign Load_i Store_i";
const ORDER = "from,index,to";

test.each([[{ Load: ORDER, "Store.facts": ORDER }], [[`Load:${ORDER}`, `Store:${ORDER}`]]])(
  "each file may have its own columns, as %j",
  async (fileColumns) =>
    expect(await read({ files }, { grammar, fileColumns })).toMatchObject({
      lines: ["w|Assign|x", "x|Load|y|fld", "y|Store|z|fld"],
      warnings: [],
    }),
);

test("a file's own columns come before those for all, and its name may hold a colon", async () => {
  const graph = { files: { "a.facts": "1\t2\n", "x:b.csv": ":P,:Q\n3,4\n" } };
  const { lines } = await read(graph, { columns: "to,from", fileColumns: ["x:b:from=:P,to=:Q"] });
  expect(lines).toEqual(["2|a|1", "3|x:b|4"]);
});

test("the advice about a field in the middle, followed file by file, gives the answer", () => {
  const folder = folderWith({
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`f/${name}`, text])),
    g: grammar,
  });
  const args = ["query", "f", "g"];
  for (const name of ["Load", "Store"]) {
    const [flag] = cfpq(folder, args).stderr.match(/--file-columns \S+/);
    expect(flag).toBe(`--file-columns ${name}:${ORDER}`);
    args.push(...flag.split(" "));
  }
  expect(cfpq(folder, args)).toEqual({ status: 0, stdout: "w\tz\n", stderr: "" });
});

test.each([
  ["names in the middle", "x\tf\ty\n", "p\tf\tq\n", 2],
  ["numbers in the middle", "1\t7\t2\n", "2\t7\t3\n", 2],
  ["names at the end", "x\ty\tf\n", "p\ty\tf\n", 0],
  ["numbers at the end", "1\t2\t1\n", "2\t3\t1\n", 0],
])("indices that are %s get %i warnings", async (_, load, store, count) => {
  const { warnings } = await read({ files: { "Load.facts": load, "Store.facts": store } }, { grammar });
  expect(warnings).toHaveLength(count);
});

test.each([
  ["an empty symbol", "v\tint\nw\t\nu\tint\n", /^T.facts:2: the "to" field is empty; the grammar does not walk/],
  ["a tab in a symbol", "v\tint\nw\ta\tb\tc\n", /^T.facts:2: .*the grammar does not walk/],
  ["a zero byte", "v\t\0\n", /^T.facts:1: .*the grammar does not walk/],
  ["four columns", "a\tb\tc\td\n", /^left out.*T.facts/],
])("%s stops only a query that walks the file", async (_, text, warning) => {
  const graph = { files: { "a.facts": "x\ty\n", "T.facts": text } };
  expect(await read(graph, { grammar: "S -> a" })).toMatchObject({
    lines: expect.arrayContaining(["x|a|y"]),
    warnings: [expect.stringMatching(warning)],
  });
  expect(await faultIn(graph, { grammar: "S -> a T" })).toMatch(/^bad-\w+: T.facts:\d/);
});

test("columns for all files leave out the facts that they do not fit", async () => {
  const graph = { files: { "Move.facts": "w\tx\tm\n", "Get.facts": "x\tf\ty\tm\n" } };
  expect(await read(graph, { grammar: "S -> Move", columns: "from,to,-" })).toMatchObject({
    lines: ["w|Move|x"],
    warnings: ["left out, as not files of edges: Get.facts"],
  });
  expect(await faultIn(graph, { grammar: "S -> Get" })).toMatch(/Get.facts:1: .*fileColumns: "Get:from,to,-,-"/);
});

test.each([
  [{ files }, ["Lod:from,to"], /names "Lod".*the nearest is "Load"/],
  [{ files }, ["from,to"], /takes a file and its columns/],
  [{ files }, { Load: "from" }, /the fileColumns option takes an order/],
  [{ files }, "Load:from,to", /fileColumns must be an object/],
  ["0 1 a", { Load: ORDER }, /is for a folder/],
])("a wrong fileColumns is refused (%#)", async (graph, fileColumns, message) =>
  expect(await faultIn(graph, { fileColumns })).toMatch(message),
);
