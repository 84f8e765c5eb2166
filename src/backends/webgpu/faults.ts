// WebGPU reports failure late and on the side, and a failed dispatch leaves zeros, which a fixpoint would take for
// convergence. So every call to the device goes through `watch`, and nothing read back is used before `check`.
import { getOrInsert } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import { withoutSpinning } from "./polling.js";

const FILTERS: readonly GPUErrorFilter[] = ["validation", "internal", "out-of-memory"];

/** One listener for each device: a listener for each query would pile up for as long as the device lives. */
const losses = new WeakMap<GPUDevice, { message?: string }>();

function watchForLoss(device: GPUDevice): { message?: string } {
  const loss: { message?: string } = {};
  device.lost.then(({ reason, message }) => {
    loss.message = message.trim() || reason;
  });
  return loss;
}

export const deviceError = (what: string, cause?: unknown): CfpqError =>
  new CfpqError("device", `the WebGPU device ${what}`, { cause });

function errorOf(filter: GPUErrorFilter, cause: GPUError): CfpqError {
  const [summary] = cause.message.trim().split("\n");
  return filter === "out-of-memory"
    ? new CfpqError("out-of-memory", `out of memory on the WebGPU device (${summary})`, { cause })
    : deviceError(`failed with a ${filter} error (${summary})`, cause);
}

export class Faults {
  readonly #loss: { message?: string };
  /** The earliest fault so far. Later ones tend to be its echoes. */
  #first: Promise<CfpqError | undefined> = Promise.resolve(undefined);

  constructor(private readonly device: GPUDevice) {
    this.#loss = getOrInsert(losses, device, () => watchForLoss(device));
  }

  /** `calls` must not wait: error scopes are one stack, shared with other queries and with the application. */
  watch<T>(calls: () => T): T {
    for (const filter of FILTERS) this.device.pushErrorScope(filter);
    try {
      return calls();
    } catch (cause) {
      throw deviceError(`refused a call (${cause})`, cause);
    } finally {
      for (const filter of FILTERS.toReversed()) {
        const fault = this.device.popErrorScope().then(
          (error) => (error ? errorOf(filter, error) : undefined),
          (cause) => deviceError(`stopped answering (${cause})`, cause),
        );
        this.#first = this.#first.then((earlier) => earlier ?? fault);
      }
    }
  }

  /** Waits for `pending`, then throws if it or anything watched so far has failed. */
  async check(pending: Promise<unknown>): Promise<void> {
    const rejection = await withoutSpinning(pending).then(
      () => undefined,
      (cause) => deviceError(`was lost or stopped answering (${cause})`, cause),
    );
    const fault = (await this.#first) ?? rejection;
    if (this.#loss.message !== undefined) throw deviceError(`was lost (${this.#loss.message})`, fault);
    if (fault) throw fault;
  }
}
