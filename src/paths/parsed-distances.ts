// All pairs of a query with their shortest lengths, by parsing from each source, or from each target if those are fewer.
import type { Context, Problem } from "../algorithms/algorithm.js";
import { reversedIfCheaper } from "../algorithms/reversed.js";
import { firstVertices } from "../graph/edges.js";
import { groupBy } from "../support/collections.js";
import { positionOf } from "../support/sorted.js";
import { anchoredIfLinear } from "./anchored.js";
import type { Length } from "./length.js";
import { Machine } from "./machine.js";
import { Parser } from "./parser.js";
import { Recursion } from "./recursion.js";

export interface ParsedDistances {
  /** The parser's items. */
  readonly itemCount: number;
  /** By ascending target. Only the problem's own sources and targets have any. */
  from(source: number): { readonly target: number; readonly length: Length }[];
}

export async function parsedDistances(
  asked: Problem,
  { monitor, memoryLimit }: Pick<Context, "monitor" | "memoryLimit">,
): Promise<ParsedDistances> {
  const reversed = reversedIfCheaper(asked);
  const { graph, grammar, sources = firstVertices(graph.vertexCount), targets } = reversed ?? asked;
  const parser = new Parser(anchoredIfLinear(new Machine(graph, grammar, new Recursion(grammar))), { memoryLimit });
  const calls = new Map(Array.from(sources, (source) => [source, parser.start(source)]));
  await parser.run(monitor);

  const isWanted = (end: number): boolean => !targets || positionOf(targets, parser.vertexOf(end)) >= 0;
  const endsOf = (call: number | undefined): number[] =>
    call === undefined ? [] : parser.endsOf(call).filter(isWanted);
  const turned = reversed && groupBy([...calls.values()].flatMap(endsOf), (end) => parser.vertexOf(end));
  return {
    itemCount: parser.items.lengths.length,
    from: (source) =>
      (turned ? (turned.get(source) ?? []) : endsOf(calls.get(source))).map((end) => ({
        target: turned ? parser.originOf(end) : parser.vertexOf(end),
        length: parser.items.lengthOf(end),
      })),
  };
}
