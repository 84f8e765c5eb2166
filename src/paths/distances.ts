// The shortest length of every pair, a row at a time. The lengths of the calls are found once (product/summaries.ts),
// and each row is then one search, made when the row is read. So memory follows the calls, and not the pairs.
import type { Context, Problem } from "../algorithms/algorithm.js";
import { reversedIfCheaper } from "../algorithms/reversed.js";
import { isExhausted } from "../support/errors.js";
import { mostBytes } from "./items.js";
import type { Length } from "./length.js";
import { Machine } from "./machine.js";
import { parsedDistances } from "./parsed-distances.js";
import { Product } from "./product/product.js";
import { Search } from "./product/search.js";
import { Summaries } from "./product/summaries.js";
import { Recursion } from "./recursion.js";

/** Rows that are found from the targets must all be held to be turned round, in at most this share of the memory. */
const TURNED_SHARE = 1 / 8;
const BYTES_PER_TURNED_PAIR = 16;

/** The lengths from a source to some of its targets, in their order. Each must be a pair of the answer. */
export type Distances = (source: number, targets: Uint32Array) => ArrayLike<Length>;

/** A problem with its answer, which says where to search from. */
export interface Answered extends Problem {
  /** Those that have pairs, ascending. */
  readonly sources: Uint32Array;
  readonly count: number;
  /** Ascending. */
  targetsOf(source: number): Uint32Array;
}

type Limits = Pick<Context, "monitor" | "memoryLimit">;

function searched(summaries: Summaries): Distances {
  const { product } = summaries;
  const search = new Search(summaries);
  const byVertex = new Float64Array(product.machine.graph.vertexCount);
  return (source, targets) => {
    search.start(product.nodeAt(product.machine.root.start, source));
    search.run();
    const ends = search.ends.view();
    for (let at = 0; at < ends.length; at++) byVertex[product.vertexOf(ends[at])] = search.lengths[ends[at]];
    const lengths: number[] = new Array(targets.length);
    for (let at = 0; at < targets.length; at++) lengths[at] = byVertex[targets[at]];
    return lengths;
  };
}

/** Reads every row of the reversed problem, and holds the lengths by source. */
async function turned(asked: Answered, reversed: Distances, { monitor }: Limits): Promise<Distances> {
  const { graph, sources, count, targetsOf } = asked;
  const sourcesOf = new Map(Array.from(asked.targets ?? [], (target) => [target, [] as number[]]));
  const ends = new Uint32Array(graph.vertexCount);
  let filled = 0;
  for (const source of sources) {
    ends[source] = filled;
    const targets = targetsOf(source);
    for (const target of targets) sourcesOf.get(target)?.push(source);
    filled += targets.length;
  }
  const lengths = new Float64Array(count);
  for (const [target, its] of sourcesOf) {
    const column = reversed(target, Uint32Array.from(its));
    for (let at = 0; at < its.length; at++) lengths[ends[its[at]]++] = column[at] as number;
    if (monitor.due) await monitor.pause();
  }
  return (source, targets) => lengths.subarray(ends[source] - targets.length, ends[source]);
}

/** Undefined if the summaries give up. */
async function bySummaries(asked: Answered, limits: Limits, pairCount: number): Promise<Distances | undefined> {
  const { monitor, memoryLimit } = limits;
  const fitsTurned = asked.count * BYTES_PER_TURNED_PAIR <= TURNED_SHARE * mostBytes(memoryLimit);
  const reversed = fitsTurned ? reversedIfCheaper(asked) : undefined;
  const { graph, grammar, sources = [] } = reversed ?? asked;
  const product = new Product(new Machine(graph, grammar, new Recursion(grammar)), memoryLimit);
  const summaries = new Summaries(product, { memoryLimit, pairCount });
  if (!(await summaries.solveFrom(sources, monitor))) return undefined;
  return reversed ? turned(asked, searched(summaries), limits) : searched(summaries);
}

async function byParser(asked: Answered, limits: Limits): Promise<Distances> {
  const parsed = await parsedDistances(asked, limits);
  return (source) => parsed.from(source).map(({ length }) => length);
}

/** The parser takes over where lengths pass 2⁵³, or where it is quicker and fits: it holds every partial result. */
export async function findDistances(asked: Answered, limits: Limits): Promise<Distances> {
  const distances = await bySummaries(asked, limits, asked.count);
  try {
    return distances ?? (await byParser(asked, limits));
  } catch (error) {
    const slowly = isExhausted(error) && (await bySummaries(asked, limits, Infinity));
    if (slowly) return slowly;
    throw error;
  }
}
