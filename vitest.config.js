import { defineConfig } from "vitest/config";
import { gpuEnvironment, hasSoftwareGpu } from "./scripts/software-gpu.mjs";

// The loader reads its library path when a process starts, so tests run in forks of this one. Wherever there is no
// adapter even so, the WebGPU tests fail: none is ever skipped.
if (hasSoftwareGpu) Object.assign(process.env, gpuEnvironment());

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    pool: "forks",
    maxWorkers: "100%",
    setupFiles: ["test/support/seed.js"],
    expect: { requireAssertions: true },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
