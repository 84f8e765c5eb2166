// Drives the built playground in real Chromium.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cycle, SLOW_ON_TWO_CYCLES, twoCycles } from "../support/graphs.js";
import { asText, eventually, usePlayground } from "./page.js";

const { visit, address } = usePlayground();

test("is served on loopback only", () => {
  expect(address().address).toBe("127.0.0.1");
});

test("draws the graph with its pairs, and lights a pair's shortest path beside its derivation", async () => {
  const { page, texts, shows, press } = await visit();
  // Generations of 2, 3 and 1 people lie below the top.
  await shows("#status", /^14 pairs in .* on wasm$/);
  expect((await texts(".node text")).sort()).toEqual(["ada", "bo", "cy", "dee", "eli", "fay", "gus"]);
  expect(await page.locator(".pair").count()).toBe(14);
  await press("dee to fay");
  await eventually(async () => (await texts(".node.lit text")).sort()).toEqual(["ada", "bo", "cy", "dee", "fay"]);
  expect(await page.locator(".edge.lit").count()).toBe(4);
  await shows("#walk", "dee reports_to bo reports_to ada ^reports_to cy ^reports_to fay");
  await eventually(() => texts("#derivation summary")).toEqual([
    expect.stringContaining("Peer -> reports_to Peer? ^reports_to dee to fay"),
    expect.stringContaining("bo to cy"),
  ]);
  expect(await page.locator("#plan").innerText()).toMatch(
    /^Each label's edges .* WebAssembly\.\s+Reasons.*\s+Classes.*$/,
  );
  await page.click("text=Classes of the grammar");
  expect(await page.locator("#classes").innerText()).toMatch(/Grammar\s+linear/);
});

test("every example runs without a warning, and fits a narrow window", async () => {
  const { page, texts, shows } = await visit({ viewport: { width: 360, height: 700 } });
  for (const name of (await texts("#example option:not([hidden])")).reverse()) {
    await page.selectOption("#example", name);
    await shows("#status", /^(At most )?[1-9][\d,]* pairs? in/);
    expect(await texts(".remarks li")).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  }
  await page.selectOption("#example", "Taint through calls");
  await eventually(() => texts(".edge.lit text").then((labels) => labels.sort())).toEqual([
    "call_i 1",
    "flow",
    "ret_i 1",
    "sink",
    "source",
  ]);
  // This example's one arc is long, and bows out beyond the layout's own frame.
  const [frame, arc] = await Promise.all(["#drawing svg", ".pair"].map((part) => page.locator(part).boundingBox()));
  expect(arc.y).toBeGreaterThan(frame.y);
});

test("the fields ignore spaces around their text, and errors name them", async () => {
  const { page, shows, ask } = await visit();
  await page.fill("[name=start]", " T ");
  await ask("x a y\ny a z", "S -> a\nT -> a a");
  await shows("#status", /^1 pair in/);
  await page.fill("[name=columns]", "from,");
  await page.keyboard.press("Control+Enter");
  await shows("#graph .fault", "the Columns field takes");
});

test("an error points at its line, and goes once it is mended", async () => {
  const { page, texts, shows, press, ask } = await visit();
  const selection = () => page.evaluate(() => [document.activeElement.ariaLabel, getSelection().toString()]);
  await ask("x a y", "S -> T\nT -> a )\nU -> b");
  await shows("#grammar .fault", /^line 2/);
  expect(await texts("#grammar .cm-lintRange-error")).toEqual([")"]);
  await press("Go to line 2");
  expect(await selection()).toEqual(["Grammar", ")"]);

  await ask("from label to\nx a y\nalone\ny a z", "S -> a");
  await shows("#graph .fault", "line 3");
  await press("Go to line 3");
  expect(await selection()).toEqual(["Graph", "alone"]);
  await page.keyboard.type("z a x");
  await shows("#status", /^3 pairs/);
  expect(await page.locator(".fault, .cm-lintRange").count()).toBe(0);
});

test("the user's text is never markup, for HTML or for Graphviz", async () => {
  const { page, texts, shows, ask } = await visit();
  const names = ["<b>bold</b>", "&amp;\\N\\l", '"];x->y//'];
  await ask(JSON.stringify(cycle(3, "<i>", (at) => names[at])), "S -> '<i>' | '<u>'");
  await shows("#walk", `${names[0]} <i> ${names[1]}`);
  expect(await texts(".node text")).toEqual(names);
  expect(await texts(".edge text")).toEqual(["<i>", "<i>", "<i>"]);
  await shows("#grammar .remarks", "<u>");
  await shows("#derivation", "<i>");
  expect(await page.locator("b, i, u").count()).toBe(0);
});

test("a large dropped file gets paged pairs and the ends of a path, and is asked for again after a reload", async () => {
  const { page, texts, shows, press, write } = await visit();
  await write("#grammar", "S -> next+");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], "ring.txt.gz"));
      return transfer;
    },
    [...gzipSync(asText(cycle(1000, "next")))],
  );
  await page.dispatchEvent("#graph .cm-content", "drop", { dataTransfer });
  await shows("#status", /^1,000,000 pairs/);
  await press("Next page of pairs");
  await shows("#pairs .range", "51–100 of 1,000,000");
  await page.fill("#from", "700");
  await shows("#pairs .range", /^1–50 of 1,000$/);
  await press("700 to 5");
  await shows("#length", "305 edges");
  await shows("#walk", /and 105 more$/);
  await shows("#size", "1,000 edges; showing the path less 289 middle edges");
  await eventually(async () => (await texts(".node.end text")).sort()).toEqual(["5", "700"]);
  expect(await page.locator(".edge.lit").count()).toBe(16);
  await press("Copy link");
  await shows("#notice", "they do not show ring.txt.gz");
  await page.reload();
  await shows("#graph .fault", /^ring.txt.gz: .*open it again/);
});

test("a large graph is drawn round the chosen path, and a hub leaves room for other neighbours", async () => {
  const { page, texts, shows, ask } = await visit();
  const spokes = Array.from({ length: 200 }, (_, at) => ["hub", "spoke", `s${at}`]);
  const graph = asText([...spokes, ["x", "a", "hub"], ["y", "b", "hub"], ["y", "z", "near"], ["near", "z", "far"]]);
  await ask(graph, "S -> a ^b");
  await shows("#size", "showing the path, with 16 of 201 edges beside it");
  await eventually(async () => (await texts(".node.lit text")).sort()).toEqual(["hub", "x", "y"]);
  expect((await texts(".edge.lit text")).sort()).toEqual(["a", "b"]);
  expect(await texts(".node text")).toContain("near");
  expect(await texts(".node text")).not.toContain("far");
  await ask(graph, "S -> a b");
  await shows("#size", "showing the first vertex, with 16 of 202 edges");
  expect(await page.locator(".lit").count()).toBe(0);
});

test("long names keep a pair on one line, with both their ends in sight", async () => {
  const { page, texts, shows, ask } = await visit();
  const names = [`http://example.org/${"deep/".repeat(40)}Cat`, `${"org.example.".repeat(20)}Main.run`];
  await ask(asText([[names[0], "a", names[1]]]), "S -> a");
  await shows("#walk", "…/Cat a org.exam…le.Main.run");
  expect(await texts("#pairs td")).toEqual(names);
  const [row, tail] = await Promise.all(
    ["tbody tr", "td:last-child .name > :last-child"].map((part) => page.locator(`#pairs ${part}`).boundingBox()),
  );
  expect(row.height).toBeLessThan(30);
  expect(tail.x + tail.width).toBeLessThanOrEqual(row.x + row.width);
});

test("the grammar is highlighted by its own syntax, which the help explains", async () => {
  const { page, texts, shows, press, write } = await visit();
  await write("#grammar", "S->a/b T* # why\nT -> 'x y' | eps");
  // The warnings' underlines redraw the lines, and cut a token in pieces.
  await eventually(() => texts("#grammar .cm-lintRange-warning")).toContain("x y");
  const tokens = async (kind) => (await texts(`#grammar .token-${kind}`)).join("");
  expect(await Promise.all(["head", "name", "operator", "comment", "quoted", "keyword"].map(tokens))).toEqual([
    "STT",
    "a/b",
    "->*->|",
    "# why",
    "'x y'",
    "eps",
  ]);
  await press("Syntax");
  await write("#grammar", "%extended\nreports_to/boss");
  expect(await tokens("operator")).toBe("/");
  await shows("#grammar .cm-lintRange-warning", /^boss$/);
  expect(await page.getByText("A SPARQL property path, which").isVisible()).toBe(true);
  await page.keyboard.press("Escape");
  expect(await page.locator("#help").isVisible()).toBe(false);
});

test("a difference has pairs but no path, and a refinement has its own editor", async () => {
  const { page, texts, shows, press, write } = await visit();
  await page.selectOption("#example", "Cousins, by difference");
  await shows("#walk", "no single path");
  expect((await texts("#pairs td")).join(" ")).toBe("dee fay eli fay fay dee fay eli");
  await page.selectOption("#example", "Calls and fields, by refinement");
  await shows("#status", /^At most 2 pairs/);
  expect(await texts("#pairs td")).toEqual(["x", "y", "x", "v"]);
  expect(await texts(".edge.dropped text")).toEqual(["load_i g"]);
  await write("#second", "S -> store_i lod_i");
  await shows("#second .warning", /^line 1: .*lod_i/);
  await write("#second", "S -> a\nS -> (");
  await shows("#second .fault", /^line 2/);
  await press("Remove");
  await shows("#status", /^\d+ pairs/);
  await press("Refine");
  await shows("#status", "The second grammar has an error");
});

test("takes chosen files: Turtle in UTF-16, and its grammar", async () => {
  const { texts, choose } = await visit();
  await choose("#grammar", "knows.cfg", Buffer.from("S -> knows knows"));
  await choose(
    "#graph",
    "people.ttl",
    Buffer.from("\ufeff@prefix : <urn:x/> .\n:é :knows :b . :b :knows :c .", "utf16le"),
  );
  await eventually(() => texts("#pairs td")).toEqual(["urn:x/é", "urn:x/c"]);
});

test("a path too long to list is still measured and lit", async () => {
  const { page, shows, ask } = await visit();
  const doubling = Array.from({ length: 60 }, (_, at) => `N${at} -> N${at + 1} N${at + 1}`);
  await ask("from label to\nx a x", [...doubling, "N60 -> a"].join("\n"));
  await shows("#length", `${(2n ** 60n).toLocaleString("en")} edges`);
  await eventually(() => page.locator(".edge.lit").count()).toBe(1);
});

test("a long solve leaves the page alive, and can be cancelled", async () => {
  const { page, shows, press, choose, ask, write } = await visit();
  await page.selectOption("[name=algorithm]", "closure");
  await page.selectOption("[name=backend]", "js");
  await write("#grammar", SLOW_ON_TWO_CYCLES);
  // This takes billions of rounds.
  await choose("#graph", "cycles.txt", Buffer.from(asText(twoCycles(50_000, 50_001))));
  await shows("#graph .file", "cycles.txt");
  await press("Run");
  await shows("#status", "Solving");
  await press("Cancel");
  await shows("#status", "Cancelled");
  await eventually(() => page.workers().filter((worker) => worker.url().includes("solver"))).toEqual([]);
  await ask(asText(twoCycles(2, 3)), "S -> a S? b");
  await shows("#status", /^6 pairs .* by closure on js$/);
});

test("works from the keyboard, up to a race of all three backends and its report", async () => {
  const { page, texts, shows, clipboard } = await visit();
  async function tabTo(selector) {
    for (let stops = 0; stops < 40 && (await page.locator(`${selector}:focus`).count()) === 0; stops++)
      await page.keyboard.press("Tab");
  }
  await tabTo("#pairs tbody button");
  await page.keyboard.press("ArrowDown");
  await shows("#walk", "cy reports_to ada ^reports_to bo");
  await tabTo("#race");
  // With the page's clock stopped, no backend runs into the race's time limit.
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(2 ** 30);
  await page.keyboard.press("Enter");
  await eventually(() => texts("#standings li")).toEqual(
    ["wasm", "js", "webgpu"].map((backend) => expect.stringMatching(`^${backend}[\\d.]+ m?s14 pairs; best of`)),
  );
  await tabTo("#copy-report");
  await page.keyboard.press("Enter");
  await shows("#notice", "The report is copied");
  const report = await clipboard();
  expect(report).toBe(await page.textContent("#report"));
  expect(report).toMatch(/^cfpq +\d.*\nruntime .*Chrome.*\nthreads .*with shared memory.*\nadapter +(?!none)\S/);
  expect(report.match(/^\w+(?= +ok: )/gm)).toEqual(["wasm", "js", "webgpu"]);
  expect(report.match(/race, 6 edges +14 pairs/g)).toHaveLength(3);
});
