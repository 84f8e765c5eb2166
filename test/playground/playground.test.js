// Drives the built playground in real Chromium, served as `npm run playground` serves it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as vite from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { useChromium } from "../platforms/chromium.js";
import { root } from "../support/cli.js";
import { cycle, SLOW_ON_TWO_CYCLES, twoCycles } from "../support/graphs.js";

const outDir = mkdtempSync(join(tmpdir(), "cfpq-playground-"));
const config = { root: join(root, "playground"), logLevel: "error", build: { outDir }, preview: { port: 0 } };
const openPage = useChromium();
let server;

beforeAll(async () => {
  await vite.build(config);
  server = await vite.preview(config);
});

afterAll(async () => {
  await server?.close();
  rmSync(outDir, { recursive: true });
});

const eventually = (read) => expect.poll(read, { timeout: 60_000 });
const asText = (edges) => `from label to\n${edges.map((edge) => edge.join(" ")).join("\n")}`;

/** The page, once it shows its first example. */
async function visit(options) {
  const page = await openPage(server.resolvedUrls.local[0], options);
  const texts = (selector) => page.locator(selector).allTextContents();
  const shows = (selector, wanted) => eventually(() => page.locator(selector).textContent()).toMatch(wanted);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const choose = (editor, name, buffer) => page.setInputFiles(`${editor} input`, { name, buffer, mimeType: "" });
  async function ask(graph, grammar) {
    await page.fill("#graph-text", graph);
    await page.fill("#grammar-text", grammar);
    await page.keyboard.press("Control+Enter");
  }
  await page.waitForSelector(".edge.lit", { state: "attached" });
  return { page, texts, shows, press, choose, ask };
}

test("is served on loopback only", () => {
  expect(server.httpServer.address().address).toBe("127.0.0.1");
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
  await shows("#plan", /Backendwasm: .*Grammarlinear/);
});

test("every example runs without a warning, and fits a narrow window", async () => {
  const { page, texts, shows } = await visit({ viewport: { width: 360, height: 700 } });
  for (const name of (await texts("#example option:not([hidden])")).reverse()) {
    await page.selectOption("#example", name);
    await shows("#status", /^[1-9][\d,]* pairs? in/);
    expect(await texts("#warnings li")).toEqual([]);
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
});

test("a long arc is not cut off by the drawing's frame", async () => {
  const { page, shows } = await visit();
  await page.selectOption("#example", "Taint through calls");
  await shows("#status", /^1 pair in/);
  const [frame, arc] = await Promise.all(["#drawing svg", ".pair"].map((part) => page.locator(part).boundingBox()));
  expect(arc.y).toBeGreaterThan(frame.y);
});

test("the fields ignore spaces around their text, and errors name them", async () => {
  const { page, shows, ask } = await visit();
  await page.fill("[name=start]", " T ");
  await ask("x a y\ny a z", "S -> a\nT -> a a");
  await shows("#status", /^1 pair in/);
  await page.fill("[name=columns]", "from,");
  await shows("#graph .fault", "the Columns field takes");
});

test("an error points at its line, and goes once it is mended", async () => {
  const { page, shows, press, ask } = await visit();
  const selection = () =>
    page.evaluate(() => {
      const { id, value, selectionStart, selectionEnd } = document.activeElement;
      return [id, value.slice(selectionStart, selectionEnd)];
    });
  await ask("x a y", "S -> T\nT -> a )\nU -> b");
  await shows("#grammar .fault", "line 2");
  await press("Go to line 2");
  expect(await selection()).toEqual(["grammar-text", "T -> a )"]);

  await ask("from label to\nx a y\nalone\ny a z", "S -> a");
  await shows("#graph .fault", "line 3");
  await press("Go to line 3");
  expect(await selection()).toEqual(["graph-text", "alone"]);
  await page.keyboard.type("z a x");
  await shows("#status", /^3 pairs/);
  expect(await page.locator(".fault:visible").count()).toBe(0);
});

test("the user's text is never markup, for HTML or for Graphviz", async () => {
  const { page, texts, shows, ask } = await visit();
  const names = ["<b>bold</b>", "&amp;\\N\\l", '"];x->y//'];
  await ask(JSON.stringify(cycle(3, "<i>", (at) => names[at])), "S -> '<i>' | '<u>'");
  await shows("#walk", `${names[0]} <i> ${names[1]}`);
  expect(await texts(".node text")).toEqual(names);
  expect(await texts(".edge text")).toEqual(["<i>", "<i>", "<i>"]);
  await shows("#warnings", "<u>");
  await shows("#derivation", "<i>");
  expect(await page.locator("b, i, u").count()).toBe(0);
});

test("a large dropped file gets paged tables", async () => {
  const { page, texts, shows, press } = await visit();
  await page.fill("#grammar-text", "S -> next+");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], "ring.txt.gz"));
      return transfer;
    },
    [...gzipSync(asText(cycle(1000, "next")))],
  );
  await page.dispatchEvent("#graph-text", "drop", { dataTransfer });
  await shows("#status", /^1,000,000 pairs/);
  expect(await page.locator("#drawing").isVisible()).toBe(false);
  await press("Next page of edges");
  await shows("#edges .range", "51–100 of 1,000");
  expect(await texts("#edges tbody tr:first-child td")).toEqual(["50", "next", "51"]);
  await press("Next page of pairs");
  await shows("#pairs .range", "51–100 of 1,000,000");
  await page.fill("#from", "700");
  await shows("#pairs .range", /^1–50 of 1,000$/);
  await press("700 to 5");
  await shows("#length", "305 edges");
  await shows("#walk", /and 105 more$/);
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
  const { page, shows, press, choose, ask } = await visit();
  await page.selectOption("[name=algorithm]", "closure");
  await page.selectOption("[name=backend]", "js");
  await page.fill("#grammar-text", SLOW_ON_TWO_CYCLES);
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

test("works from the keyboard, up to a race of all three backends", async () => {
  const { page, texts, shows } = await visit();
  async function tabTo(selector) {
    for (let stops = 0; stops < 30 && (await page.locator(`${selector}:focus`).count()) === 0; stops++)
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
});
