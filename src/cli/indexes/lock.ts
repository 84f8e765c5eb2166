// Lets one process at a time replace an index, so that two updates never start from the same version of it.
//
// Node has no file locks, and a single lock file cannot safely be taken from a process that was killed: two others might
// each remove it, the second after the first has made a new one. So each contender makes a file of its own name, and then
// looks for the others' files. If it finds none, it has the lock, since whoever comes later will find its file. If it does,
// it withdraws and tries again. A dead process's file can be removed by anyone, because nobody makes that name again.
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync, readlinkSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { causeOf } from "../../formats/read/files.js";
import { CfpqError, located } from "../../support/errors.js";
import { hiddenPrefix, removeOnStop } from "../replace-file.js";
import { warn } from "../terminal.js";

/** The wait between tries is random, so that contenders fall out of step. Its bound doubles up to this. */
const LONGEST_WAIT_MS = 250;
/** After this long, the user is told what the command is waiting for. */
const PATIENCE_MS = 3000;

/** After the prefix: the process's number, its machine, when it started, and what makes the name unique. */
const LOCK = /^(\d+)\.(\w+)\.(\d*)\.[\w-]+\.lock$/;

function orElse<T>(fallback: T, read: () => T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

/** Process numbers mean something only within one machine, and one container on it. */
const thisMachine = (): string =>
  createHash("sha256")
    .update(hostname() + orElse("", () => readlinkSync("/proc/self/ns/pid")))
    .digest("hex")
    .slice(0, 12);

/** Linux tells a process's state, and its start, which no later process of the same number shares. */
function statusOf(pid: number): { state?: string; start?: string } {
  const line = orElse("", () => readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  return line === "" ? {} : { state: fields[0], start: fields[19] };
}

function hasEnded(pid: number, itsStart: string): boolean {
  const { state, start } = statusOf(pid);
  if (state !== undefined && itsStart !== "") return state === "Z" || start !== itsStart;
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** The lock of another process that may be alive. What dead ones have left is removed on the way, drafts included. */
function rivalOf(own: string, target: string, machine: string): string | undefined {
  const [folder, prefix] = [dirname(target), hiddenPrefix(target)];
  const names = readdirSync(folder).filter((name) => name.startsWith(prefix));
  for (const name of names) {
    const [, pid, itsMachine, start] = LOCK.exec(name.slice(prefix.length)) ?? [];
    if (pid === undefined || join(folder, name) === own) continue;
    if (itsMachine !== machine || !hasEnded(Number(pid), start)) return join(folder, name);
    const drafts = names.filter((other) => other.startsWith(`${prefix}${pid}.`) && other.endsWith(".part"));
    for (const left of [...drafts, name]) orElse(undefined, () => rmSync(join(folder, left)));
  }
  return undefined;
}

async function acquire(file: string): Promise<() => void> {
  const target = orElse(file, () => realpathSync(file));
  const machine = thisMachine();
  const name = [process.pid, machine, statusOf(process.pid).start ?? "", randomUUID(), "lock"].join(".");
  const own = join(dirname(target), hiddenPrefix(target) + name);
  let warnAt = Date.now() + PATIENCE_MS;
  for (let bound = 8; ; bound = Math.min(2 * bound, LONGEST_WAIT_MS)) {
    writeFileSync(own, "");
    const release = removeOnStop(own);
    const rival = rivalOf(own, target, machine);
    if (rival === undefined) return release;
    release();
    if (Date.now() >= warnAt) {
      warnAt = Infinity;
      warn(located(`waiting for another process that is writing this; if there is none, remove ${rival}`, { file }));
    }
    await setTimeout(Math.random() * bound);
  }
}

export async function withLock<T>(file: string, act: () => Promise<T>): Promise<T> {
  const release = await acquire(file).catch((cause) => {
    throw new CfpqError("device", `cannot lock the index: ${causeOf(cause)}`, { file, cause });
  });
  try {
    return await act();
  } finally {
    release();
  }
}
