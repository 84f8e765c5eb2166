// Warnings and progress, on standard error.
import type { Progress, Watch } from "../support/monitor.js";

/** A solve shorter than this shows no progress. */
const QUIET_MS = 500;
const ERASE_LINE = "\r\x1b[K";

let isShown = false;

export function showStatus(status: string): void {
  process.stderr.write(ERASE_LINE + status);
  isShown = true;
}

function showProgress({ rounds, elapsedMs }: Progress): void {
  if (elapsedMs >= QUIET_MS) showStatus(`solving: round ${rounds}, ${(elapsedMs / 1000).toFixed(1)} s`);
}

export function clearProgress(): void {
  if (isShown) process.stderr.write(ERASE_LINE);
  isShown = false;
}

export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`cfpq: warning: ${message}\n`);
}

export const terminalWatch = (): Watch => ({
  onWarning: warn,
  onProgress: process.stderr.isTTY ? showProgress : undefined,
});
