// The entry of a pool's worker thread.
import { parentPort } from "node:worker_threads";
import { readGrammar, readGraph } from "../../formats/read/files.js";
import type { Parcel } from "../parcel.js";
import { Runner } from "../runner.js";

const runner = new Runner({ readGraph, readGrammar });
parentPort?.on("message", async (parcel: Parcel) => parentPort?.postMessage(await runner.run(parcel)));
