// A query's reduction to a Dyck query, as a graph and a grammar that any solver can take.

import type { DyckGraph } from "../algorithms/dyck-reduction/reduce.js";
import { narrow } from "../engine/endpoints.js";
import type { AvoidOptions, ProblemOptions } from "../engine/options.js";
import { warnAbout } from "../engine/warnings.js";
import type { GraphInput, Vertex } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { refuseSetOperators } from "../grammar/set-operators.js";
import { withTypedErrors } from "../support/errors.js";
import { Monitor } from "../support/monitor.js";
import { problemOf } from "./problem.js";

export interface ReductionOptions extends ProblemOptions, AvoidOptions {
  /** Keep a kind of bracket for each nonterminal, instead of spelling them all with two. The graph is then smaller. */
  readonly manyKinds?: boolean;
}

export interface DyckReduction {
  /** Between numbered vertices, with the labels `open_K` and `close_K` for each kind K. It can be iterated again. */
  readonly edges: Iterable<[from: number, label: string, to: number]>;
  /** The text of the Dyck grammar. */
  readonly grammar: string;
  /** The names of the n original vertices. The pair of the u-th and the v-th becomes the pair (n + u, v). */
  readonly vertices: readonly string[];
  /** The original pair that a pair of the Dyck query's answer stands for. Most stand for none. */
  originalPair(from: Vertex, to: Vertex): [from: string, to: string] | undefined;
}

const MANY_KINDS = "S -> S S | open_i S close_i | epsilon\n";
const TWO_KINDS = "S -> S S | open_0 S close_0 | open_1 S close_1 | epsilon\n";

function* edgesOf(graph: DyckGraph): Generator<[number, string, number]> {
  for (const side of ["open", "close"] as const) {
    const { from, to, index } = graph[side];
    for (let edge = 0; edge < from.length; edge++) yield [from[edge], `${side}_${index[edge]}`, to[edge]];
  }
}

/** A graph of brackets whose balanced paths answer the query. */
export async function reduceToDyck(
  graph: GraphInput,
  grammar: Grammar | string,
  options: ReductionOptions = {},
): Promise<DyckReduction> {
  const { manyKinds } = options;
  const { ground } = await import("../algorithms/ground.js");
  const { toDyck, toTwoKinds } = await import("../algorithms/dyck-reduction/reduce.js");
  return withTypedErrors(async () => {
    const whole = await problemOf(graph, grammar, options);
    const { problem } = narrow(whole);
    refuseSetOperators(problem.grammar, "the reduction to a Dyck query");
    const { vertexCount, parts } = problem.graph;
    const monitor = new Monitor(options);
    warnAbout(whole, options);
    const first = await toDyck(ground(problem, {}), vertexCount, { monitor });
    const reduced = manyKinds ? first : await toTwoKinds(first, { monitor });
    const vertices = Array.from({ length: vertexCount }, (_, vertex) => parts.vertices.nameOf(vertex));
    return {
      edges: { [Symbol.iterator]: () => edgesOf(reduced) },
      grammar: manyKinds ? MANY_KINDS : TWO_KINDS,
      vertices,
      originalPair(from, to) {
        const [source, target] = [vertices[Number(from) - vertices.length], vertices[Number(to)]];
        return source === undefined || target === undefined ? undefined : [source, target];
      },
    };
  });
}
