import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  base: "./",
  resolve: { alias: { cfpq: fromHere("../dist/index.js") } },
  worker: { format: "es" },
  build: { outDir: fromHere("../build/playground"), emptyOutDir: true, reportCompressedSize: false },
  preview: {
    host: "127.0.0.1",
    // These isolate the page, which lets the solver use threads. It works without them too.
    headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
  },
});
