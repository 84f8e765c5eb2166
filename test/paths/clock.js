import { onTestFinished, vi } from "vitest";

/** Until the test ends, each look at the clock finds it this much later, whatever the machine's speed. */
export function tickBy(ms) {
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += ms));
  onTestFinished(() => clock.mockRestore());
}
