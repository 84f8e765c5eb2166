// WGSL does not promise that other invocations make progress, so no loop may wait for one.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const folder = new URL("../../../kernels/", import.meta.url);
const shaders = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".wgsl"));

test.each(shaders)("%s has no loop that is open-ended, or that ends on another invocation's word", (name) => {
  const code = readFileSync(new URL(name, folder), "utf8").replace(/\/\/.*/g, "");
  expect(code).not.toMatch(/\b(loop|while)\b|\bfor \(.*atomic/);
});
