import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import * as vite from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { root } from "../support/cli.js";
import { useChromium } from "./chromium.js";
import { expected } from "./expected.js";
import { project, run } from "./project.js";

const HOST = "127.0.0.1";
const ISOLATING = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const TYPES = { ".html": "text/html", ".js": "text/javascript" };

/** Serves a folder until the test ends, with no header but a file's type and those given. */
async function serve(folder, headers = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, `http://${HOST}`);
    const body = await readFile(join(folder, pathname)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(pathname)] ?? "text/plain", ...headers });
    response.end(body);
  });
  await once(server.listen(0, HOST), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://${HOST}:${server.address().port}`;
}

describe("in Chromium", () => {
  const open = useChromium();

  const outcomesOn = async (page) => JSON.parse(await page.locator("output:not(:empty)").textContent());
  const outcomesOf = async (url, names) => outcomesOn(await open(`${url}?${names}`));

  test("a page needs no bundler and no special headers", async () => {
    const names = ["auto", "wasm", "webgpu", "library", "csv", "turtle", "rdfxml", "gzip", "worker"];
    expect(await outcomesOf(`${await serve(project)}/plain.html`, names)).toEqual(expected(names));
  });

  test("threads start on a cross-origin isolated page, and end with the query", async () => {
    const page = await open(`${await serve(project, ISOLATING)}/plain.html?threads`);
    expect(await outcomesOn(page)).toEqual(expected(["threads"]));
    await expect.poll(() => page.workers(), { timeout: 30_000 }).toEqual([]);
  });

  test("threads that are asked for on any other page get a warning, and the right answer", async () => {
    expect(await outcomesOf(`${await serve(project)}/plain.html`, ["threads"])).toEqual({
      threads: { helpers: 0, wrong: [], warnings: [expect.stringContaining("cross-origin isolated")] },
    });
  });

  test.each([
    ["WebAssembly", "script-src 'self' 'unsafe-inline'", "auto", { backend: "js", count: 12 }, "plain JavaScript"],
    ["workers", "worker-src 'none'", "threads", { helpers: 0, wrong: [] }, "worker thread could not start"],
  ])("a security policy that forbids %s gets a warning, and the right answer", async (_, policy, name, wanted, why) => {
    const origin = await serve(project, { ...ISOLATING, "content-security-policy": policy });
    expect(await outcomesOf(`${origin}/plain.html`, [name])).toEqual({
      [name]: { ...wanted, warnings: [expect.stringContaining(why)] },
    });
  });

  const everything = ["wasm", "webgpu", "library", "csv", "turtle", "rdfxml", "gzip", "worker"];

  test("Vite's dev server needs no configuration", async () => {
    const server = await vite.createServer({ root: project, logLevel: "warn", server: { host: HOST, port: 0 } });
    onTestFinished(() => server.close());
    await server.listen();
    expect(await outcomesOf(server.resolvedUrls.local[0], everything)).toEqual(expected(everything));
  });

  test("nor does Vite's build, which has nothing to warn of", async () => {
    const { status, stderr } = await run(process.execPath, [join(root, "node_modules/vite/bin/vite.js"), "build"]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    const origin = await serve(join(project, "dist"));
    expect(await outcomesOf(`${origin}/index.html`, everything)).toEqual(expected(everything));
  });
});
