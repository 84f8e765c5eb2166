// How the query was solved: in plain words first, with the library's own reasons and classes folded below.
import type { AlgorithmName, BackendName, Explanation } from "cfpq";
import type { Solved } from "../workers/solver.js";
import { byId, type Child, element } from "./dom.js";

export const ALGORITHMS: Readonly<Record<AlgorithmName, string>> = {
  closure:
    "Each label's edges became a Boolean matrix, and these were multiplied as the rules say until no new pair appeared.",
  linear: "The grammar is linear, so each pair was grown outwards from a shorter one, an edge at a time.",
  bidirected: "Every bracket edge also runs backwards, so vertices were merged into groups in which all are paired.",
  gll: "A top-down parser walked the graph from each vertex, and shared its work between paths.",
  "sign-closure":
    "The grammar counts one kind of bracket, so paths were doubled in length while their balance was tracked.",
  circuit: "The query became a shallow circuit, whose layers were evaluated with matrix products.",
  grid: "The query became implications between pairs of vertices, which were followed with matrix products.",
  "dyck-reduction": "The query was rewritten as the matching of brackets on a larger graph, and solved there.",
};

const REFINEMENT =
  "The two grammars took turns to drop the edges that lie on none of their paths, until no more went. " +
  "The pairs that both still join include every pair that one path joins in both languages, and perhaps others.";

const BACKENDS: Readonly<Record<BackendName, string>> = {
  wasm: "It ran on the processor, in WebAssembly.",
  js: "It ran on the processor, in plain JavaScript.",
  webgpu: "It ran through WebGPU.",
};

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

export function showPlan({ plan, remaining }: Solved): void {
  const { algorithm, backend, reasons } = plan;
  const isRefinement = remaining !== undefined;
  byId("gist").textContent = `${isRefinement ? REFINEMENT : ALGORITHMS[algorithm]} ${BACKENDS[backend]}`;
  byId("reasons").replaceChildren(
    ...entry(
      "Algorithm",
      element("strong", "", algorithm),
      `: ${isRefinement ? "refinement is built on it" : reasons.algorithm}`,
    ),
    ...entry("Backend", element("strong", "", backend), `: ${reasons.backend}`),
    ...entry("GPU", reasons.gpu),
    ...entry("Strategy", plan.strategy),
    ...entry(isRefinement ? "First grammar" : "Equations", ...plan.equations.map((each) => element("code", "", each))),
  );
  byId("classes").replaceChildren(
    ...entry(isRefinement ? "First grammar" : "Grammar", ...classesOf(plan.grammarClasses)),
    ...entry("Graph", ...classesOf(plan.graphClasses)),
  );
}
