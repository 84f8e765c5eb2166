// Lets `npm start` and `npm test` be the very first command in a fresh clone, or after a pull that adds a package.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const isInstalled = Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
  existsSync(`node_modules/${name}`),
);

// Lifecycle scripts are skipped: `prepare` would only build, which the caller does next.
if (!isInstalled) execSync("npm ci --include=dev --ignore-scripts", { stdio: "inherit" });
