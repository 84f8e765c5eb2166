// What leaves the page or outlives it: kept edits, links and downloads.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { eventually, usePlayground } from "./page.js";

const { visit } = usePlayground();

const GRAPH = "from label to\né a 😀\n😀 a z";
const packed = (text) => `#v1=${gzipSync(text).toString("base64url")}`;
const linkTo = (draft) => packed(JSON.stringify(draft));
const follow = (page, fragment) => page.evaluate((hash) => location.assign(hash), fragment);

test("edits outlive a reload, an example and a link", async () => {
  const { page, texts, shows, ask } = await visit();
  await page.fill("[name=start]", "T");
  await page.selectOption("[name=backend]", "js");
  await ask(GRAPH, "S -> a\nT -> a a");
  await page.reload();
  await shows("#status", /^1 pair .* on js$/);
  expect(await texts("#graph .cm-line")).toEqual(GRAPH.split("\n"));

  await page.selectOption("#example", "Two cycles");
  await page.reload();
  await shows("#status", /^12 pairs .* on wasm$/);
  await follow(page, linkTo({ graph: { text: GRAPH }, grammar: { text: "S -> a+" } }));
  await shows("#status", /^3 pairs/);
  await page.selectOption("#example", "Your own");
  await shows("#status", /^1 pair .* on js$/);
  expect(new URL(page.url()).hash).toBe("");
});

test("works with damaged storage, and says when storage is full", async () => {
  const { page, shows, write } = await visit();
  await page.evaluate(() => sessionStorage.setItem("cfpq-playground:v1", '{"own":{"graph":7}}'));
  await page.reload();
  await shows("#status", /^14 pairs/);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await write("#grammar", "S -> reports_to");
  await shows("#notice", "will not store your edits");
  await shows("#status", /^6 pairs/);
});

test("a copied link gives someone else the same query, until they edit it", async () => {
  const sender = await visit();
  await sender.page.selectOption("[name=backend]", "js");
  await sender.ask(GRAPH, "S -> a+");
  await sender.press("Refine");
  await sender.write("#second", "S -> a a");
  await sender.press("Copy link");
  await sender.shows("#notice", "The link is copied");

  const { page, texts, shows, press } = await visit({ fragment: new URL(await sender.clipboard()).hash });
  await shows("#status", /^At most 1 pair .* on js$/);
  expect(await texts("#pairs td")).toEqual(["é", "z"]);
  await press("Remove");
  await page.reload();
  await shows("#status", /^3 pairs/);
});

test("a link is only ever text, and a bad one is refused with the reason", async () => {
  const markup = "<b>bold</b>";
  const graph = { text: JSON.stringify([[markup, "a", "<i>"]]), file: `${markup}.json` };
  const draft = { graph, grammar: { text: "S -> a" } };
  const { page, texts, shows } = await visit({ fragment: linkTo({ ...draft, backend: markup, from: "nobody" }) });
  expect(await texts("#pairs td, #graph .file")).toEqual([graph.file, markup, "<i>"]);
  await follow(page, linkTo({ ...draft, start: markup }));
  await shows("#grammar .fault", markup);
  expect(await page.locator("b, i").count()).toBe(0);

  for (const [fragment, reason] of [
    [linkTo(draft).slice(0, -9), "damaged or cut short"],
    ["#v2=abc", "a later version"],
    ["#v1=%%%", "damaged or cut short"],
    [packed(" ".repeat(2 ** 24)), "at most 1 MiB"],
    [packed("null"), "no query"],
    [linkTo({ ...draft, grammar: { text: ["S -> a"] } }), "is not a string"],
  ]) {
    await follow(page, fragment);
    await shows("#status", new RegExp(`^This link cannot be opened: .*${reason}`));
  }
  await page.selectOption("#example", "Same generation");
  await shows("#status", /^14 pairs/);
});

test("downloads every pair as CSV, in which no name is a formula", async () => {
  const { page, shows, press, ask } = await visit();
  const targets = Array.from({ length: 60 }, (_, at) => `t${at}`);
  await ask(JSON.stringify([["=1+1", "a", 'x,"y"'], ...targets.map((to) => ["s", "a", to])]), "S -> a");
  await shows("#status", /^61 pairs/);
  const [download] = await Promise.all([page.waitForEvent("download"), press("Download")]);
  expect(download.suggestedFilename()).toBe("pairs.csv");
  const rows = ["from,to", `"'=1+1","x,""y"""`, ...targets.map((to) => `s,${to}`), ""];
  await eventually(async () => readFileSync(await download.path(), "utf8").split("\n")).toEqual(rows);
});
