// The process in which one contender meets the problems of one table. For each problem that it is sent, it tells
// contest.mjs when each phase begins, so that it can be stopped if one lasts too long, and then sends the cell.
import { sep } from "node:path";
import { median } from "../support/figures.mjs";
import { faultIn } from "./answer.mjs";
import { contenders } from "./contenders/index.mjs";
import { sample } from "./sample.mjs";

const STATUSES = {
  "unsuited-algorithm": "refused",
  "out-of-memory": "refused",
  limit: "refused",
  unavailable: "missing",
  ETIMEDOUT: "over budget",
};

/** A run that takes more than this share of the budget is sampled only once. */
const SLOW_SHARE = 1 / 4;
const MIN_SAMPLES = 3;

const begin = (phase) => new Promise((resolve) => process.send({ phase }, resolve));

async function measure({ run, answer, free, ownMs }, expected, { budgetMs, sampleMs }) {
  await begin("run");
  const began = performance.now();
  const first = await run();
  const firstMs = performance.now() - began;

  await begin("check");
  const found = await answer(first);
  free?.(first);
  const fault = expected && faultIn(found, expected);
  if (fault) return { status: "wrong", reason: fault, answer: found };

  await begin("sample");
  const ownTimes = [];
  const call = async () => {
    const output = await run();
    if (ownMs) ownTimes.push(ownMs(output));
    free?.(output);
  };
  const sampled = await sample(call, { minSamples: firstMs > SLOW_SHARE * budgetMs ? 1 : MIN_SAMPLES, sampleMs });
  const samples = ownMs ? ownTimes : sampled;
  const ms = median(samples);
  return ms > budgetMs ? { status: "over budget" } : { status: "timed", ms, firstMs, samples, answer: found };
}

async function cellOf({ kind, name, problem, tools }) {
  try {
    const entry = await contenders[kind].find((contender) => contender.name === name).prepare(problem, tools);
    const cell = await measure(entry, problem.expected, tools);
    await entry.close?.();
    return cell;
  } catch (error) {
    const status = STATUSES[error.code] ?? "failed";
    const reason = String(error.message ?? error).replaceAll(tools.scratch + sep, "");
    return status === "over budget" ? { status } : { status, reason };
  }
}

process.on("message", async (request) => process.send({ cell: await cellOf(request) }));
process.on("disconnect", () => process.exit());
