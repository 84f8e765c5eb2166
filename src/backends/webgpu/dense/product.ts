// The product of dense rectangular matrices that live on the host, in panels that the device can take.
import { denseProductWgsl } from "../../../generated/kernels.js";
import type { Monitor } from "../../../support/monitor.js";
import { type Gpu, powerOfTwoBelow } from "../gpu.js";
import { kernelOf } from "../kernel.js";

export const FOUR_RUSSIANS = kernelOf("four-russians", denseProductWgsl);
/** One workgroup's share of the result. */
export const GROUP_ROWS = 128;
export const GROUP_WORDS = 32;
/** A panel's rows and columns. The product of two such panels is half of MAX_WORK. */
export const PANEL_SIDE = 8192;

/** Sizes of a product: (rows x 32·innerWords) times (32·innerWords x 32·columnWords). Words come in fours. */
export interface Shape {
  readonly rows: number;
  readonly innerWords: number;
  readonly columnWords: number;
}

/** A rectangle of words, line by line. */
interface Grid {
  readonly words: Uint32Array;
  readonly width: number;
}

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** The words that the kernel ORs, padding included, if it took them one by one. */
export const workOf = ({ rows, innerWords, columnWords }: Shape): number =>
  roundUp(rows, GROUP_ROWS) * 32 * innerWords * roundUp(columnWords, GROUP_WORDS);

/** A rectangle of a grid, padded on the right with zeros. */
function panelOf(grid: Grid, top: number, left: number, height: number, width: number): Uint32Array {
  const panel = new Uint32Array(height * width);
  const kept = Math.min(width, grid.width - left);
  for (let line = 0, at = top * grid.width + left; line < height; line++, at += grid.width)
    panel.set(grid.words.subarray(at, at + kept), line * width);
  return panel;
}

function panelShape({ maxBytes, maxGroups }: Gpu): Shape {
  const side = Math.min(PANEL_SIDE, powerOfTwoBelow(Math.sqrt(8 * maxBytes)));
  const columnWords = GROUP_WORDS * Math.min(Math.ceil(side / 32 / GROUP_WORDS), maxGroups);
  const lines = Math.max(GROUP_ROWS, Math.min(side, maxBytes / 4 / columnWords));
  return { rows: Math.min(lines, GROUP_ROWS * maxGroups), innerWords: lines / 32, columnWords };
}

/** Block b of row r is the four words from `left[4·(b·rows + r)]`. `right` and the result are stored row by row. */
export async function denseProduct(
  gpu: Gpu,
  shape: Shape,
  left: Uint32Array,
  right: Uint32Array,
  monitor?: Monitor,
): Promise<Uint32Array> {
  const most = panelShape(gpu);
  const result = new Uint32Array(shape.rows * shape.columnWords);
  for (let top = 0; top < shape.rows; top += most.rows)
    for (let start = 0; start < shape.columnWords; start += most.columnWords) {
      const height = Math.min(most.rows, shape.rows - top);
      const width = Math.min(most.columnWords, shape.columnWords - start);
      const [rows, columnWords] = [roundUp(height, GROUP_ROWS), roundUp(width, GROUP_WORDS)];
      const sum = gpu.allocate(4 * rows * columnWords);
      for (let inner = 0; inner < shape.innerWords; inner += most.innerWords) {
        const innerWords = Math.min(most.innerWords, shape.innerWords - inner);
        const operands = [
          panelOf({ words: left, width: 4 * shape.rows }, inner / 4, 4 * top, innerWords / 4, 4 * rows),
          panelOf({ words: right, width: shape.columnWords }, 32 * inner, start, 32 * innerWords, columnWords),
        ].map((panel) => gpu.upload(panel));
        gpu.dispatch({
          kernel: FOUR_RUSSIANS,
          parameters: [0, innerWords, columnWords / 4, 1, rows],
          buffers: [...operands, sum],
          groups: [columnWords / GROUP_WORDS, rows / GROUP_ROWS],
          work: workOf({ rows, innerWords, columnWords }),
        });
        for (const buffer of operands) gpu.release(buffer);
        await gpu.flush(monitor);
      }
      const [panel] = await gpu.read([{ buffer: sum, words: height * columnWords }], monitor);
      gpu.release(sum);
      for (let row = 0; row < height; row++)
        result.set(
          panel.subarray(row * columnWords, row * columnWords + width),
          (top + row) * shape.columnWords + start,
        );
    }
  return result;
}
