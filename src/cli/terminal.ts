// Warnings and progress, on standard error.
import type { Progress, Watch } from "../support/monitor.js";
import { isTerminal } from "./standard-output.js";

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

/** Messages name the library's options, which are flags here. */
export const withFlags = (message: string): string =>
  message
    .replace(/the (columns|label|delimiter|charset|start|from|to) option/g, "--$1")
    .replace(/the ([a-z]+)([A-Z][a-z]+) option/g, (_, first, second) => `--${first}-${second.toLowerCase()}`)
    .replace("the sets option", "--set NAME=FILE")
    .replace(/fileColumns: (?:"([\w:,-]+)"|("[^"]+"))/g, "--file-columns $1$2")
    .replace(/columns: "([\w,=]+)"/g, "--columns $1")
    .replace(/columns: ("[^"]+")/g, "--columns $1")
    .replace("give header: true", "give --header")
    .replace("give header: false", "give --no-header");

export const warnWithFlags = (message: string): void => warn(withFlags(message));

export const terminalWatch = (): Watch => ({
  onWarning: warnWithFlags,
  onProgress: isTerminal("stderr") ? showProgress : undefined,
});
