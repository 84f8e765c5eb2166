// Pauses that do not depend on the clock.
import { onTestFinished, vi } from "vitest";
import { Monitor } from "../../src/support/monitor.js";

/**
 * Options that abort a call from its own progress callback, at the first pause for which `when(progress)` holds. For the
 * rest of the test a pause is always due, so the call need not take any time.
 */
export function abortedInProgress(when = () => true) {
  const due = vi.spyOn(Monitor.prototype, "due", "get").mockReturnValue(true);
  onTestFinished(() => due.mockRestore());
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (progress) => when(progress) && controller.abort() };
}

/** Until the test ends, each look at the clock finds it this much later, whatever the machine's speed. */
export function tickBy(ms) {
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += ms));
  onTestFinished(() => clock.mockRestore());
}
