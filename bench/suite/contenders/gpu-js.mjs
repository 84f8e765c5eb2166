// Both products as gpu.js kernels. Its numbers are 32-bit floats, so a word of bits has 24 of them.
import { createRequire } from "node:module";
import { inRoot } from "../../support/folders.mjs";
import { answerOf } from "../answer.mjs";
import { columnsIn, packed, wordsFor } from "../bits.mjs";
import { answerInEntries, coded } from "../products.mjs";

const WORD_BITS = 24;

// gpu.js compiles a kernel from its text.
const BOOLEAN = `function (left, right) {
  let sum = 0;
  for (let word = 0; word < this.constants.stride; word++) {
    const bits = left[this.thread.y][word];
    if (bits > 0) {
      for (let bit = 0; bit < ${WORD_BITS}; bit++) {
        if (((bits >> bit) & 1) > 0) sum = sum | right[word * ${WORD_BITS} + bit][this.thread.x];
      }
    }
  }
  return sum;
}`;

/** The engine's code: digits of base 16, noted after each four inner terms. */
const AGMY = `function (left, right) {
  let found = 0;
  for (let block = 0; block < this.constants.blocks; block++) {
    let sum = 0;
    for (let term = 0; term < 4; term++) {
      sum += left[this.thread.y][4 * block + term] * right[4 * block + term][this.thread.x];
    }
    found = found | sum;
  }
  let planes = 0;
  if ((found & 240) > 0) planes += 1;
  if ((found & 3840) > 0) planes += 2;
  if ((found & 61440) > 0) planes += 4;
  return planes;
}`;

/** A kernel's argument: these rows, with zeros up to the width and height. */
function matrix(input, rows, width, height) {
  const entries = new Float32Array(width * height);
  for (const [at, row] of rows.entries()) entries.set(row, at * width);
  return input(entries, [width, height]);
}

function boolean({ size, left, right }, input) {
  const stride = wordsFor(size, WORD_BITS);
  const wordsOf = ([rows]) => rows.map((row) => packed([row], stride, WORD_BITS));
  return {
    source: BOOLEAN,
    settings: { output: [stride, size], constants: { stride } },
    operands: [matrix(input, wordsOf(left), stride, size), matrix(input, wordsOf(right), stride, stride * WORD_BITS)],
    answer: (rows) => answerOf(size, (row) => columnsIn(rows[row], WORD_BITS)),
  };
}

function agmy(factors, input) {
  const { size, left, right } = factors;
  const blocks = Math.ceil(size / 4);
  return {
    source: AGMY,
    settings: { output: [size, size], constants: { blocks } },
    operands: [matrix(input, coded(left, 16), 4 * blocks, size), matrix(input, coded(right, 16), size, 4 * blocks)],
    answer: (rows) => answerInEntries(factors, rows),
  };
}

/** gpu.js looks for a browser's globals. It gets them from the package that the engine uses. */
async function offerWebGpu() {
  const { create, globals } = await import("webgpu");
  Object.assign(globalThis, globals);
  globalThis.navigator ??= {};
  navigator.gpu ??= create([]);
}

export const onGpuJs = (mode, kernel) => async (factors) => {
  if (mode === "webgpu") await offerWebGpu();
  const { GPU, input } = createRequire(inRoot("bench/package.json"))("gpu.js");
  const { source, settings, operands, answer } = { boolean, agmy }[kernel](factors, input);
  const gpu = new GPU({ mode });
  const multiply = gpu.createKernel(source, { ...settings, loopMaxIterations: factors.size + WORD_BITS });
  return {
    run: () => multiply(...operands),
    answer(rows) {
      // Where a mode cannot compile a kernel, gpu.js runs it in JavaScript.
      const ran = multiply.kernel.constructor.mode;
      if (ran !== mode) throw new Error(`gpu.js fell back to its ${ran} mode`);
      return answer(rows);
    },
    close: () => gpu.destroy(),
  };
};
