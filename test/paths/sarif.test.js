import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findPaths, toSarif } from "../../src/index.js";
import { runs } from "../support/arbitrary.js";
import { cfpq, folderWith } from "../support/cli.js";

const require = createRequire(import.meta.url);
const validate = new Ajv({ schemaId: "auto", format: "full" })
  .addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"))
  .compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

/** The results of a log that the published schema accepts. */
function resultsOf(log) {
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0].results;
}

const flowOf = ({ codeFlows }) => codeFlows[0].threadFlows[0].locations.map(({ location }) => location);
const placeOf = ({ physicalLocation: place }) =>
  place && [place.artifactLocation.uri, ...Object.values(place.region)].join(" ");
const resultFor = async (vertex) => resultsOf(await toSarif(findPaths([["start", "a", vertex]], "S -> a")))[0];

const edges = [
  ["app.js:3:9", "call_i", "lib/get.js:1 id", "7"],
  ["lib/get.js:1 id", "ret_i", "app.js:4:2", "7"],
  ["sink{x}", "is", "app.js:4:2"],
];
const grammar = "S -> call_i ret_i ^is";

test("a path is a code flow, shown at its last position", async () => {
  const log = await toSarif(findPaths(edges, grammar), { ruleId: "sql", message: "Input reaches SQL", level: "error" });
  const [result, ...others] = resultsOf(log);
  expect(others).toEqual([]);
  expect(log.runs[0].tool.driver.rules).toEqual([{ id: "sql", shortDescription: { text: "Input reaches SQL" } }]);
  expect(result).toMatchObject({ ruleId: "sql", level: "error" });
  expect(result.message.text).toBe("Input reaches SQL (from app.js:3:9 to sink{{x}})");
  expect(result.locations.map(placeOf)).toEqual(["app.js 4 2"]);
  expect(flowOf(result).map((step) => [placeOf(step), step.message.text])).toEqual([
    ["app.js 3 9", "from app.js:3:9"],
    ["lib/get.js 1", "call_i (7) to lib/get.js:1 id"],
    ["app.js 4 2", "ret_i (7) to app.js:4:2"],
    [undefined, "^is to sink{{x}}"],
  ]);
  expect(validate({ ...log, version: "2.0.0" })).toBe(false);
});

test.each([
  ["./src/a b#é.js:10:2", "src/a%20b%23%C3%A9.js 10 2"],
  ["src\\a.js:10", "src/a.js 10"],
  ["/home/a.js:1:0", "file:///home/a.js 1"],
  ["C:\\work\\a.cs:5:6", "file:///C:/work/a.cs 5 6"],
  ["\\\\host\\share\\a.cs:5", "file://host/share/a.cs 5"],
  ["file:///home/a%20b c.js:7", "file:///home/a%20b%20c.js 7"],
  ["node:fs:12:3", "node%3Afs 12 3"],
  ["a.js:2:3 x ? y:1", "a.js 2 3"],
  ["a.js:0", undefined],
  ["a.js:0:5", undefined],
  ["a.js:3x", undefined],
  ["<http://example.org:80>", undefined],
  ["17", undefined],
])("the vertex %s is at %s", async (vertex, place) => {
  const [location] = (await resultFor(vertex)).locations;
  expect([placeOf(location), location.logicalLocations]).toEqual([place, [{ name: vertex }]]);
});

test("any name gives a valid log", async () => {
  const piece = fc.oneof(fc.constantFrom(..."/\\:%#?[]@. 01", "C:", "http://", "//"), fc.string({ unit: "grapheme" }));
  const check = async (pieces) => flowOf(await resultFor(`${pieces.join("")}:1`)).length === 2;
  await fc.assert(fc.asyncProperty(fc.array(piece), check), runs(200));
});

test("no path, the empty path and a huge path are valid too", async () => {
  expect(resultsOf(await toSarif([]))).toEqual([]);
  const rules = Array.from({ length: 60 }, (_, at) => `A${60 - at} -> A${59 - at} A${59 - at}\n`).join("");
  const texts = async (text) =>
    flowOf(resultsOf(await toSarif(findPaths("0 a 0", text)))[0]).map(({ message }) => message.text);
  expect(await texts("S -> eps")).toEqual(["from 0"]);
  expect(await texts(`${rules}A0 -> a`)).toEqual(["from 0", `${2n ** 60n} edges, too many to list, to 0`]);
});

test("only paths can be written", async () => {
  for (const wrong of [undefined, Promise.resolve([]), [["0", "1"]], [undefined]])
    await expect(toSarif(wrong)).rejects.toMatchObject({ code: "bad-option" });
});

test("the command streams the library's log, with a rule for each relation", async () => {
  const folder = folderWith({ "g.json": JSON.stringify(edges), q: `${grammar}\nCall -> call_i\nNone -> is is` });
  const run = (...flags) => cfpq(folder, ["paths", "g.json", "q", ...flags]);
  expect(run("-o", "out.sarif", "--rule-id", "sql", "--message", "[]", "--level", "note").status).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, "out.sarif"), "utf8"))).toEqual(
    await toSarif(findPaths(edges, grammar), { ruleId: "sql", message: "[]", level: "note" }),
  );
  const log = JSON.parse(run("--format", "sarif", "--relations", "None,S,Call").stdout);
  expect(resultsOf(log).map(({ ruleId }) => ruleId)).toEqual(["S", "Call"]);
  expect(run("--level", "note")).toMatchObject({ status: 2, stderr: expect.stringContaining("add --format sarif") });
});
