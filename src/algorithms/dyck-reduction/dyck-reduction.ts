// Solves a query as the Dyck query of two bracket kinds that reduce.ts turns it into:
//   D = (open₀·D·close₀ ∪ open₁·D·close₁)*
// The answer is the part of D that leads from the entries to the original vertices.
import { copy, type Definition, product, sumOf } from "../../backends/system.js";
import { firstVertices, loopsAt } from "../../graph/edges.js";
import type { Algorithm } from "../algorithm.js";
import { ground } from "../ground.js";
import { toDyck, toTwoKinds } from "./reduce.js";

const [EMPTY_WORD, PRIME, BALANCED, ENTRIES, ORIGINALS, ENTERED, ANSWER] = [0, 1, 2, 3, 4, 5, 6];

export const dyckReduction: Algorithm = async (problem, context) => {
  const { monitor } = context;
  const { vertexCount } = problem.graph;
  const manyKinds = await toDyck(ground(problem, context), vertexCount, context);
  const { size, open, close } = await toTwoKinds(manyKinds, context);
  const originals = firstVertices(vertexCount);
  const relations: Definition[] = [];
  relations[EMPTY_WORD] = { kind: "identity" };
  relations[PRIME] = sumOf({ kind: "bracket", open, inner: BALANCED, close });
  relations[BALANCED] = sumOf(copy(EMPTY_WORD), product(PRIME, BALANCED));
  relations[ENTRIES] = { kind: "edges", edges: { from: originals, to: originals.map((v) => vertexCount + v) } };
  relations[ORIGINALS] = { kind: "edges", edges: loopsAt(originals) };
  relations[ENTERED] = sumOf(product(ENTRIES, BALANCED));
  relations[ANSWER] = sumOf(product(ENTERED, ORIGINALS));

  const backend = await context.backend();
  const [answer] = (await backend.solve({ size, relations }, [ANSWER], monitor)).matrices;
  return {
    relation: (await backend.read(answer)).resized(vertexCount),
    details: { kinds: manyKinds.kinds, vertices: size, edges: open.from.length + close.from.length },
  };
};
