// A set of vertices in a file: its bitmap, in words of 32 bits, as a list of pieces. Each piece starts with a varint, which
// is four times the number of zero words before it, plus its kind.
import { lowestBit } from "../../support/bits.js";
import type { Bits } from "../rows/bits.js";
import type { ByteReader, ByteWriter } from "./bytes.js";

/** The set ends. No zero words come before this. */
const END = 0;
/** A word of one bit: a byte, with that bit's position. */
const SINGLE = 1;
/** A varint count, and so many words. */
const LITERAL = 2;
/** A varint count of words that are all ones. */
const FULL = 3;

const ALL_ONES = -1;

const kindOf = (word: number): number => (word === ALL_ONES ? FULL : (word & (word - 1)) === 0 ? SINGLE : LITERAL);

export function writeSet(bits: Bits, out: ByteWriter): void {
  for (let at = 0, next = 0; at < bits.length; ) {
    const kind = kindOf(bits[at + 1]);
    let end = at + 2;
    while (kind !== SINGLE && end < bits.length && bits[end] === bits[end - 2] + 1 && kindOf(bits[end + 1]) === kind)
      end += 2;
    out.varint(4 * (bits[at] - next) + kind);
    if (kind === SINGLE) out.byte(lowestBit(bits[at + 1]));
    else out.varint((end - at) / 2);
    for (let word = at + 1; kind === LITERAL && word < end; word += 2) out.word(bits[word]);
    next = bits[end - 2] + 1;
    at = end;
  }
  out.varint(END);
}

/** Its members must be below `size`. */
export function readSet(input: ByteReader, size: number): Bits {
  const bits: number[] = [];
  const words = Math.ceil(size / 32);
  for (let next = 0, head = input.varint(); head !== END; head = input.varint()) {
    const kind = head & 3;
    next += head >>> 2;
    const end = next + (kind === SINGLE ? 1 : input.varint());
    if (kind === END || end > words) input.fail("a row has a column that is no vertex");
    for (; next < end; next++) {
      const word = kind === SINGLE ? 1 << input.varint(32) : kind === FULL ? ALL_ONES : input.word();
      if (word !== 0) bits.push(next, word);
    }
  }
  if (bits.length > 0 && 32 * bits[bits.length - 2] + 31 - Math.clz32(bits[bits.length - 1]) >= size)
    input.fail("a row has a column that is no vertex");
  return bits;
}

export function skipSet(input: ByteReader): void {
  for (let head = input.varint(); head !== END; head = input.varint()) {
    const count = input.varint();
    if ((head & 3) === LITERAL) input.skip(4 * count);
  }
}
