// The entry of a pool's worker thread.
import { parentPort } from "node:worker_threads";
import { readGrammar, readGraph, readGraphContent } from "../../formats/read/files.js";
import { Runner } from "../runner.js";
import type { Task } from "../task.js";

const runner = new Runner({ readGraph, readGrammar, readGraphContent });
parentPort?.on("message", async (task: Task) => parentPort?.postMessage(await runner.run(task)));
