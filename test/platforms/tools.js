// The runtimes and tools of tools/package.json, which the ordinary install leaves out.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const tool = (path) => fileURLToPath(new URL(`tools/node_modules/${path}`, import.meta.url));

/** Under CI the tests run, and fail, even if the tools are missing. */
export const hasTools = Boolean(process.env.CI) || existsSync(tool(""));
if (!hasTools)
  process.stderr.write(
    "The tests on Jest, Bun and other Nodes are left out. For them, run:\n" +
      "  npm ci --ignore-scripts --no-bin-links --prefix test/platforms/tools\n",
  );
