import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const inRoot = (...parts) => join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);

/** A new folder, removed when the process ends or is interrupted. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "cfpq-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(128 + constants.signals[signal]));
  return folder;
}

/** Writes a file, and the folders above it. Returns its path. */
export function save(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}
