// The AGMY product in plain integer arithmetic. ../agmy.ts explains the code.
import { lowestBit } from "../../support/bits.js";
import type { Monitor } from "../../support/monitor.js";
import { type AgmyTask, BLOCK_TERMS, planeWords, type Signed } from "../agmy.js";

/** The integer matrix, row by row. */
function encode(bits: Uint32Array, stride: number, codes: Signed<number>): Uint16Array {
  const words = planeWords(stride);
  const entries = new Uint16Array(32 * words);
  codes.forEach((code, plane) => {
    for (let word = 0; word < words; word++)
      for (let rest = bits[plane * words + word]; rest !== 0; rest &= rest - 1)
        entries[32 * word + lowestBit(rest)] += code;
  });
  return entries;
}

/** One row of the product, in which a digit is not zero if it was not zero in some block's sum. */
function multiplyRow(row: Uint16Array, right: Uint16Array): Uint32Array {
  const side = row.length;
  const found = new Uint32Array(side);
  for (let first = 0; first < side; first += BLOCK_TERMS) {
    if (row.subarray(first, first + BLOCK_TERMS).every((entry) => entry === 0)) continue;
    for (let column = 0; column < side; column++) {
      let sum = 0;
      for (let inner = first; inner < first + BLOCK_TERMS; inner++) sum += row[inner] * right[inner * side + column];
      found[column] |= sum;
    }
  }
  return found;
}

export async function agmyProduct({ left, right, stride, code }: AgmyTask, monitor: Monitor): Promise<Uint32Array> {
  const side = 32 * stride;
  const leftEntries = encode(left, stride, code.left);
  const rightEntries = encode(right, stride, code.right);
  const bits = new Uint32Array(left.length);
  for (let from = 0; from < side; from++) {
    const found = multiplyRow(leftEntries.subarray(from * side, (from + 1) * side), rightEntries);
    code.masks.forEach((mask, plane) => {
      const row = plane * planeWords(stride) + from * stride;
      for (let to = 0; to < side; to++) if (found[to] & mask) bits[row + (to >>> 5)] |= 1 << to;
    });
    if (monitor.due) await monitor.pause();
  }
  return bits;
}
