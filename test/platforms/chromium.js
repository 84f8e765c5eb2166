// Real headless Chromium for a suite: the one from npm on Linux x64, and elsewhere the machine's Chrome.
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { chromiumOptions, hasSoftwareGpu } from "../../scripts/software-gpu.mjs";

/** Gives a function that opens a page for one test. The test fails if the page throws or logs an error. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch(hasSoftwareGpu ? chromiumOptions() : { channel: "chrome" });
  });
  afterAll(() => browser?.close());

  return async (url, options) => {
    const page = await browser.newPage(options);
    const errors = [];
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => {
      // The browser logs each thing that a test's own policy blocks.
      if (message.type() === "error" && !/Content Security Policy/i.test(message.text())) errors.push(message.text());
    });
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}
