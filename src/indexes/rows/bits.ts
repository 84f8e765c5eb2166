// Sets of vertices as sparse bitmaps. Each operation leaves its operands alone, and may return one of them.
import { countBits, lowestBit } from "../../support/bits.js";

/**
 * The words of a bitmap that are not zero, each after its number: `[0, 0b101, 2, 0b1]` is {0, 2, 64}. Numbers ascend.
 * It is a plain array because most are short-lived and tiny, and a typed array takes far longer to allocate.
 */
export type Bits = readonly number[];

export const EMPTY: Bits = [];

export const singleton = (vertex: number): Bits => [vertex >>> 5, 1 << vertex];

/** Adds some bits to the last word, or to a later one. */
function append(bits: number[], number: number, word: number): void {
  if (bits.length > 0 && bits[bits.length - 2] === number) bits[bits.length - 1] |= word;
  else if (word !== 0) bits.push(number, word);
}

/** The vertices must not descend, and may repeat. */
export function bitsOf(vertices: ArrayLike<number>): Bits {
  const bits: number[] = [];
  for (let at = 0; at < vertices.length; at++) append(bits, vertices[at] >>> 5, 1 << vertices[at]);
  return bits;
}

/** Ascending. */
export function membersOf(bits: Bits): number[] {
  const vertices: number[] = [];
  for (let at = 0; at < bits.length; at += 2)
    for (let left = bits[at + 1]; left !== 0; left &= left - 1) vertices.push(32 * bits[at] + lowestBit(left));
  return vertices;
}

export function countOf(bits: Bits): number {
  let count = 0;
  for (let at = 1; at < bits.length; at += 2) count += countBits(bits[at]);
  return count;
}

/** The first position, from `start` on, whose word's number is at least `number`. */
function seek(bits: Bits, number: number, start: number): number {
  if (start >= bits.length || bits[start] >= number) return start;
  let low = (start >>> 1) + 1;
  // Numbers are distinct, so the position is no further on than their difference.
  for (let high = Math.min(bits.length >>> 1, low + number - bits[start]); low < high; ) {
    const middle = (low + high) >>> 1;
    if (bits[2 * middle] < number) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

export function includes(bits: Bits, vertex: number): boolean {
  const at = seek(bits, vertex >>> 5, 0);
  return at < bits.length && bits[at] === vertex >>> 5 && ((bits[at + 1] >>> vertex) & 1) === 1;
}

function merge(left: Bits, right: Bits, keepsCommon: boolean): Bits {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  const bits: number[] = [];
  let inLeft = 0;
  let inRight = 0;
  while (inLeft < left.length && inRight < right.length) {
    const number = Math.min(left[inLeft], right[inRight]);
    let word = 0;
    if (left[inLeft] === number) {
      word = left[inLeft + 1];
      inLeft += 2;
    }
    if (right[inRight] === number) {
      word = keepsCommon ? word | right[inRight + 1] : word ^ right[inRight + 1];
      inRight += 2;
    }
    if (word !== 0) bits.push(number, word);
  }
  while (inLeft < left.length) bits.push(left[inLeft++]);
  while (inRight < right.length) bits.push(right[inRight++]);
  return bits;
}

export const union = (left: Bits, right: Bits): Bits => merge(left, right, true);

/** The symmetric difference. */
export const toggled = (left: Bits, right: Bits): Bits => merge(left, right, false);

/** It takes little time if `left` is short, however long `right` is. */
function select(left: Bits, right: Bits, keepsCommon: boolean): Bits {
  if (right.length === 0) return keepsCommon ? EMPTY : left;
  const bits: number[] = [];
  for (let inLeft = 0, inRight = 0; inLeft < left.length; inLeft += 2) {
    const number = left[inLeft];
    inRight = seek(right, number, inRight);
    const other = inRight < right.length && right[inRight] === number ? right[inRight + 1] : 0;
    const word = left[inLeft + 1] & (keepsCommon ? other : ~other);
    if (word !== 0) bits.push(number, word);
  }
  return bits;
}

export const intersection = (left: Bits, right: Bits): Bits => select(left, right, true);

export const difference = (left: Bits, right: Bits): Bits => select(left, right, false);

/** The function under which vertex `kept[k]` becomes k, and the other vertices below `size` are left out. `kept` ascends. */
export function renumbering(kept: Uint32Array, size: number): (bits: Bits) => Bits {
  const numbers = new Int32Array(size + 32).fill(-1);
  for (let number = 0; number < kept.length; number++) numbers[kept[number]] = number;
  return (bits) => {
    const moved: number[] = [];
    for (let at = 0; at < bits.length; at += 2) {
      const start = 32 * bits[at];
      const first = numbers[start];
      // A word whose vertices are all kept moves as one.
      if (first >= 0 && numbers[start + 31] === first + 31) {
        append(moved, first >>> 5, bits[at + 1] << first);
        if (first & 31) append(moved, (first >>> 5) + 1, bits[at + 1] >>> -first);
      } else
        for (let left = bits[at + 1]; left !== 0; left &= left - 1) {
          const number = numbers[start + lowestBit(left)];
          if (number >= 0) append(moved, number >>> 5, 1 << number);
        }
    }
    return moved;
  };
}
