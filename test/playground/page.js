// The playground for a suite: built and served as `npm run playground` does, and opened in real Chromium.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as vite from "vite";
import { afterAll, beforeAll, expect } from "vitest";
import { useChromium } from "../platforms/chromium.js";
import { root } from "../support/cli.js";

export const eventually = (read) => expect.poll(read, { timeout: 60_000 });
export const asText = (edges) => `from label to\n${edges.map((edge) => edge.join(" ")).join("\n")}`;

/** What a user does to a page, and reads from it. */
function driverOf(page) {
  async function fill(editor, text) {
    await page.focus(`${editor} .cm-content`);
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }
  /** Also runs the query, without the pause that follows typing. */
  async function write(editor, text) {
    await fill(editor, text);
    await page.keyboard.press("Control+Enter");
  }
  return {
    page,
    write,
    texts: (selector) => page.locator(selector).allTextContents(),
    shows: (selector, wanted) => eventually(() => page.locator(selector).textContent()).toMatch(wanted),
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    choose: (editor, name, buffer) => page.setInputFiles(`${editor} input`, { name, buffer, mimeType: "" }),
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
    async ask(graph, grammar) {
      await fill("#graph", graph);
      await write("#grammar", grammar);
    },
  };
}

export function usePlayground() {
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

  return {
    address: () => server.httpServer.address(),
    /** The page in a fresh browser profile, once it shows its first path. */
    async visit({ fragment = "", ...options } = {}) {
      const permissions = ["clipboard-read", "clipboard-write"];
      const page = await openPage(server.resolvedUrls.local[0] + fragment, { permissions, ...options });
      await page.waitForSelector(".edge.lit", { state: "attached" });
      return driverOf(page);
    },
  };
}
