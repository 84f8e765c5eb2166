import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./cli.js";

/** The `deno` package links its binary in an install script, which `--ignore-scripts` leaves out. */
export function denoBinary() {
  const scope = join(root, "node_modules/@deno");
  const build = readdirSync(scope)
    .sort()
    .find((name) => name.startsWith(`${process.platform}-${process.arch}`));
  return join(scope, build, process.platform === "win32" ? "deno.exe" : "deno");
}
