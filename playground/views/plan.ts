import type { Explanation } from "cfpq";
import { byId, type Child, element } from "./dom.js";

const entry = (term: string, ...description: Child[]): Child[] => [
  element("dt", "", term),
  element("dd", "", ...description),
];

function classesOf(verdicts: Explanation["grammarClasses"] | Explanation["graphClasses"]): Child[] {
  const items = verdicts
    .filter(({ holds }) => holds)
    .map(({ name, detail, implies }) =>
      element("div", "", element("strong", "", name), `${detail ? ` (${detail})` : ""}: ${implies}`),
    );
  return items.length > 0 ? items : ["in no special class"];
}

export function showPlan({ algorithm, backend, reasons, grammarClasses, graphClasses }: Explanation): void {
  byId("plan").replaceChildren(
    ...entry("Algorithm", element("strong", "", algorithm), `: ${reasons.algorithm}`),
    ...entry("Backend", element("strong", "", backend), `: ${reasons.backend}`),
    ...entry("GPU", reasons.gpu),
    ...entry("Grammar", ...classesOf(grammarClasses)),
    ...entry("Graph", ...classesOf(graphClasses)),
  );
}
