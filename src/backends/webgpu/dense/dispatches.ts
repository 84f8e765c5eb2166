// Turns a step into dispatches of the kernels in kernels/dense/.
import * as wgsl from "../../../generated/kernels.js";
import { Uint32List } from "../../../support/collections.js";
import { runStarts, sortedBy } from "../../../support/sort.js";
import { type Dispatch, type Groups, MAX_WORK } from "../commands.js";
import { kernelOf } from "../kernel.js";
import { FOUR_RUSSIANS, GROUP_ROWS, GROUP_WORDS, roundUp, workOf } from "./product.js";
import type { Grid, Step } from "./steps.js";

export const DENSE_KERNELS = {
  gather: kernelOf("gather", wgsl.denseGatherWgsl),
  transpose: kernelOf("transpose", wgsl.denseTransposeWgsl),
  combine: kernelOf("combine", wgsl.denseCombineWgsl),
  repeat: kernelOf("repeat", wgsl.denseRepeatWgsl),
};

/** A workgroup of the kernels here is this many invocations along a row, by this many down. */
const [ACROSS, DOWN] = [8, 8];
/** The most edges that one invocation gathers along, and the most words of inner columns in one product's dispatch. */
const MAX_RUN = 1024;
const MAX_INNER_WORDS = 256;
const COMBINATIONS = ["copy", "loopless", "intersection", "difference"];

/** A grid is stored row by row, and padded to whole workgroups of the product. */
export const heightOf = ({ rows }: Grid): number => roundUp(Math.max(1, rows), GROUP_ROWS);
export const widthOf = ({ columns }: Grid): number => roundUp(Math.max(1, columns) / 32, GROUP_WORDS);
export const wordsIn = (grid: Grid): number => heightOf(grid) * widthOf(grid);

export interface Buffers {
  of(grid: Grid): GPUBuffer;
  upload(words: Uint32Array): GPUBuffer;
  /** Its first word is set when a copy adds a bit. */
  readonly progress: GPUBuffer;
}

export type Sized = Dispatch & { readonly groups: Groups };

/** A row with many edges has them cut into runs, and each dispatch takes one run of each row. */
function gathering({ into, source, edges, spans }: Extract<Step, { kind: "gather" }>, buffers: Buffers): Sized[] {
  const starts = runStarts(edges.from, into.rows);
  const listed = new Uint32Array(4 * edges.from.length);
  sortedBy(edges.from, into.rows).forEach((edge, at) => {
    listed[4 * at] = edges.to[edge];
    listed[4 * at + 1] = spans ? spans.first[edge] : 0;
    listed[4 * at + 2] = spans ? spans.end[edge] : into.columns;
  });
  const layers: Uint32List[] = [];
  for (let row = 0; row < into.rows; row++)
    for (let first = starts[row], layer = 0; first < starts[row + 1]; first += MAX_RUN, layer++) {
      layers[layer] ??= new Uint32List();
      for (const word of [row, first, Math.min(MAX_RUN, starts[row + 1] - first)]) layers[layer].push(word);
    }
  const edgeBuffer = buffers.upload(listed);
  return layers.map((runs) => ({
    kernel: DENSE_KERNELS.gather,
    parameters: [widthOf(into) / 4, runs.length / 3],
    buffers: [buffers.upload(runs.view()), edgeBuffer, buffers.of(source), buffers.of(into)],
    groups: [widthOf(into) / 4 / ACROSS, Math.ceil(runs.length / 3 / DOWN)],
    work: Math.min(edges.from.length, (MAX_RUN * runs.length) / 3) * widthOf(into),
  }));
}

function multiplying(into: Grid, left: Grid, right: Grid, buffers: Buffers): Sized[] {
  const [rows, columnWords, allWords] = [heightOf(into), widthOf(into), heightOf(right) / 32];
  const span = Math.min(
    MAX_INNER_WORDS,
    Math.max(1, Math.floor(MAX_WORK / workOf({ rows, innerWords: 1, columnWords }))),
  );
  return Array.from({ length: Math.ceil(allWords / span) }, (_, part) => {
    const innerWords = Math.min(span, allWords - part * span);
    return {
      kernel: FOUR_RUSSIANS,
      parameters: [part * span, innerWords, columnWords / 4, widthOf(left) / 4, 1],
      buffers: [left, right, into].map(buffers.of),
      groups: [columnWords / GROUP_WORDS, rows / GROUP_ROWS],
      work: workOf({ rows, innerWords, columnWords }),
    };
  });
}

export function dispatchesOf(step: Step, buffers: Buffers): Sized[] {
  const { into } = step;
  if (step.kind === "gather") return gathering(step, buffers);
  if (step.kind === "product") return multiplying(into, step.left, step.right, buffers);
  const work = wordsIn(into);
  if (step.kind === "transpose") {
    const [across, down] = [heightOf(into) / 32, heightOf(step.source) / 32];
    const parameters = [across, down, widthOf(step.source), widthOf(into)];
    const groups = [Math.ceil(across / ACROSS), Math.ceil(down / DOWN)] as const;
    return [
      { kernel: DENSE_KERNELS.transpose, parameters, buffers: [step.source, into].map(buffers.of), groups, work },
    ];
  }
  return [
    {
      kernel: DENSE_KERNELS.combine,
      parameters: [widthOf(into) / 4, COMBINATIONS.indexOf(step.kind)],
      buffers: [...[step.left, step.right, into].map(buffers.of), buffers.progress],
      groups: [widthOf(into) / 4 / ACROSS, heightOf(into) / DOWN],
      work,
    },
  ];
}
