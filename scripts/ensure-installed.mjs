// Lets `npm start` and `npm test` be the very first command in a fresh clone.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// Lifecycle scripts are skipped: `prepare` would only build, which the caller does next.
if (!existsSync("node_modules/assemblyscript")) execSync("npm ci --include=dev --ignore-scripts", { stdio: "inherit" });
