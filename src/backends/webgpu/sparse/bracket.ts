// A bracket's edges as kernels/sparse/bracket.wgsl searches them. They are one run of the program's words:
//   for each vertex, where its opening edges start, and one more entry to end the last
//   for each word of columns, where its closing edges start and the parts of their longest run, and one more start
//   the opening edges by head, each (index, tail)
//   the closing edges by the word of their tail and then by index, each (index, the tail's bit, head)
import type { IndexedEdges } from "../../../graph/edges.js";
import { runStarts, sortedBy } from "../../../support/sort.js";
import { strideOf } from "../words.js";

/** The closing edges in one part of a run. */
const PART = 32;

/**
 * The words, which will lie at `offset` in the program, and the most pairs of an opening edge and a part in one item.
 */
export function bracketOf(size: number, open: IndexedEdges, close: IndexedEdges, offset: number) {
  const stride = strideOf(size);
  const ofWords = size + 1;
  const openings = ofWords + 2 * stride + 1;
  const closings = openings + 2 * open.to.length;
  const words = new Uint32Array(closings + 3 * close.to.length);

  const openStarts = runStarts(open.to, size);
  words.set(openStarts.map((start) => offset + openings + 2 * start));
  sortedBy(open.to, size).forEach((edge, at) => {
    words[openings + 2 * at] = open.index[edge];
    words[openings + 2 * at + 1] = open.from[edge];
  });

  const tailWords = close.from.map((tail) => tail >>> 5);
  runStarts(tailWords, stride).forEach((start, word) => {
    words[ofWords + 2 * word] = offset + closings + 3 * start;
  });
  const indices = 1 + close.index.reduce((most, index) => Math.max(most, index), 0);
  let [run, mostParts] = [0, 0];
  sortedBy(tailWords, stride, sortedBy(close.index, indices)).forEach((edge, at, order) => {
    const last = order[at - 1];
    run = tailWords[last] === tailWords[edge] && close.index[last] === close.index[edge] ? run + 1 : 1;
    const parts = ofWords + 2 * tailWords[edge] + 1;
    words[parts] = Math.max(words[parts], Math.ceil(run / PART));
    mostParts = Math.max(mostParts, words[parts]);
    words[closings + 3 * at] = close.index[edge];
    words[closings + 3 * at + 1] = 1 << close.from[edge];
    words[closings + 3 * at + 2] = close.to[edge];
  });
  const mostOpenings = open.to.reduce((most, head) => Math.max(most, openStarts[head + 1] - openStarts[head]), 0);
  return { words, widest: mostOpenings * mostParts };
}
