// Loaded by `node --import`: writes the process's peak resident bytes to descriptor 3 as it ends.
import { existsSync, readFileSync, writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const STATUS = "/proc/self/status";

/** On Linux, `maxRSS` starts from the size of the parent process. */
const peakKiB = () =>
  existsSync(STATUS) ? readFileSync(STATUS, "utf8").match(/VmHWM:\s*(\d+)/)[1] : process.resourceUsage().maxRSS;

if (isMainThread) process.on("exit", () => writeSync(3, String(1024 * peakKiB())));
