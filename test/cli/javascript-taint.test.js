// The example in examples/javascript-taint/, run as a user would run it.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, root } from "../support/cli.js";

const example = join(root, "examples/javascript-taint");

function taint(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(example, "taint.mjs"), ...args], {
    cwd,
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

const headingsOf = (report) => report.match(/^\S.*/gm) ?? [];

test("the sample application has the two flows that the docs show", () => {
  const report = taint(example, "app");
  expect(headingsOf(report)).toEqual([
    "confirmed: app/server.js:5 reaches app/server.js:6",
    "possible: app/server.js:12 reaches app/server.js:13",
  ]);
  expect(readFileSync(join(root, "docs/taint.md"), "utf8")).toContain(report);
});

test("in SARIF, each flow ends at its sink", () => {
  const { results } = JSON.parse(taint(example, "--sarif", "app")).runs[0];
  expect(results.map(({ locations }) => locations[0].physicalLocation)).toMatchObject([
    { artifactLocation: { uri: "app/server.js" }, region: { startLine: 6, startColumn: 8 } },
    { artifactLocation: { uri: "app/server.js" }, region: { startLine: 13, startColumn: 8 } },
  ]);
});

/** The bodies of handlers, each with what is reported of it. */
const CASES = [
  ["confirmed", "const { a: { b } } = req.body; exec(b)"],
  ["confirmed", "const o = { a: {} }; o.a.b = req.url; exec(o.a.b)"],
  ["confirmed", "const parts = []; parts.push(req.url); for (const part of parts) exec(part)"],
  ["confirmed", "const join = (...all) => all.join(' '); exec(join('ls', req.url))"],
  ["confirmed", "let kept; function keep(x) { kept = x } function take() { return kept } keep(req.url); exec(take())"],
  ["confirmed", "class A { start() { exec(this.line) } } const a = new A(); a.line = req.url; a.start()"],
  ["confirmed", "(function (line = req.url) { exec(line) })()"],
  ["possible", "const wrap = (x) => ({ x }); const unwrap = (o) => o.x; exec(unwrap(wrap(req.url)))"],
  [undefined, "const same = (x) => x; same(req.url); exec(same('ls'))"],
  [undefined, "const pair = (a, b) => ({ a, b }); exec(pair(req.url, 'ls').b)"],
  [undefined, "exec(Number(req.query.count))"],
  [undefined, "const line = req.url; function inner(line) { exec(line) } inner('ls')"],
  [undefined, "exec(req.url === '/' ? 'ls' : 'pwd')"],
];

test("calls, fields, scopes and sanitizers are told apart", () => {
  const text = CASES.map(([, body], at) => `function handler${at}(req) { ${body} }\n`).join("");
  expect(headingsOf(taint(folderWith({ "a.js": text }), "a.js"))).toEqual(
    CASES.flatMap(([verdict], at) => (verdict ? `${verdict}: a.js:${at + 1} reaches a.js:${at + 1}` : [])),
  );
});

test("in Vite's server, it follows a request's URL to a file that is read", { timeout: 120_000 }, () => {
  const flows = taint(root, "node_modules/vite/dist/node").split(/^(?=\S)/m);
  const lineAt = (step) => {
    const [, file, line] = /^ {2}\w+ +(\S+):(\d+):\d+ /.exec(step);
    return readFileSync(join(root, file), "utf8").split("\n")[line - 1];
  };
  const ends = flows.map((flow) => flow.trim().split("\n")).map((steps) => [lineAt(steps[1]), lineAt(steps.at(-1))]);
  expect(ends).toContainEqual([expect.stringContaining("req.url"), expect.stringContaining("readFile")]);
});
