// The AGMY product: 16-bit entries, 32-bit sums, eight multiplications an instruction. src/backends/agmy.ts explains
// the code, and lays out the bit planes that come in and go out.
//
// The left factor is coded once, as its blocks of four entries that are not all zero:
//   terms  where each row's blocks begin, as word offsets; then for each block, its offset in a strip and its entries
// The right factor is coded a strip of 32 columns at a time, so that it stays in the cache:
//   strip  for each two rows and each column, the two rows' entries side by side, as `dot_i16x8_s` takes them
import { Words } from "../memory/arrays";
import { allocate, release } from "../memory/heap";

const TERM_WORDS: u32 = 3;
const VECTOR: u32 = 16;
const PAIR_BYTES: u32 = 8 * VECTOR;
const BLOCK_BYTES: u32 = 2 * PAIR_BYTES;
/** Multiplying four bits by the first, then masking with the second, moves each to a 16-bit lane of its own. */
const SPREAD: u64 = 0x0000200040008001;
const LANE_ONES: u64 = 0x0001000100010001;

/** The four entries from bit `shift` on of one word of the planes, in 16-bit lanes. */
function fourEntries(word: Words, planeWords: u32, shift: u32, codes: Words): u64 {
  let entries: u64 = 0;
  for (let plane: u32 = 0; plane < 3; plane++)
    entries += ((u64((word.get(plane * planeWords) >> shift) & 15) * SPREAD) & LANE_ONES) * codes.get(plane);
  return entries;
}

function occupied(word: Words, planeWords: u32): u32 {
  return word.get(0) | word.get(planeWords) | word.get(2 * planeWords);
}

/** The left factor's terms, which the host releases. */
export function agmyTerms(planes: Words, stride: u32, codes: Words): Words {
  const side = stride << 5;
  const planeWords = side * stride;
  // Room for every block: the pages that a sparse factor leaves untouched cost nothing.
  const terms = changetype<Words>(allocate(4 * (u64(side) * (8 * stride * TERM_WORDS + 1) + 1)));
  let length = side + 1;
  for (let row: u32 = 0; row < side; row++) {
    terms.set(row, length);
    for (let at: u32 = 0; at < stride; at++) {
      const word = planes.from(row * stride + at);
      for (let rest = inline.always(occupied(word, planeWords)); rest; ) {
        const shift = ctz(rest) & ~3;
        rest &= ~(15 << shift);
        const term = changetype<usize>(terms.from(length));
        length += TERM_WORDS;
        store<u32>(term, (8 * at + (shift >> 2)) * BLOCK_BYTES);
        store<u64>(term, inline.always(fourEntries(word, planeWords, shift, codes)), 4);
      }
    }
  }
  terms.set(side, length);
  return terms;
}

function codeStrip(planes: Words, stride: u32, codes: Words): usize {
  const planeWords = 32 * stride * stride;
  const strip = allocate(16 * u64(stride) * PAIR_BYTES);
  for (let pair: u32 = 0; pair < 16 * stride; pair++) {
    const upper = planes.from(2 * pair * stride);
    const lower = upper.from(stride);
    const used = inline.always(occupied(upper, planeWords)) | inline.always(occupied(lower, planeWords));
    for (let shift: u32 = 0; shift < 32; shift += 4) {
      let entries = i64x2.splat(0);
      if ((used >> shift) & 15) {
        const above = i64x2.splat(inline.always(fourEntries(upper, planeWords, shift, codes)));
        const below = i64x2.splat(inline.always(fourEntries(lower, planeWords, shift, codes)));
        entries = v128.shuffle<i16>(above, below, 0, 8, 1, 9, 2, 10, 3, 11);
      }
      v128.store(strip + pair * PAIR_BYTES + 4 * shift, entries);
    }
  }
  return strip;
}

/** One block's sums of four products, for four columns. */
function blockSums(first: v128, second: v128, columns: usize): v128 {
  return i32x4.add(
    i32x4.dot_i16x8_s(first, v128.load(columns)),
    i32x4.dot_i16x8_s(second, v128.load(columns, PAIR_BYTES)),
  );
}

/** A bit for each of four columns whose digit under the mask is not zero. */
function detect(found: v128, mask: v128): u32 {
  return i32x4.bitmask(i32x4.ne(v128.and(found, mask), i32x4.splat(0)));
}

/** Writes word `at` of every row of the product's planes. `code` is the right factor's three codes, then the masks. */
export function agmyStrip(terms: Words, right: Words, product: Words, stride: u32, at: u32, code: Words): void {
  const side = stride << 5;
  const strip = codeStrip(right.from(at), stride, code);
  for (let row: u32 = 0; row < side; row++) {
    let found0 = i32x4.splat(0);
    let found1 = found0;
    let found2 = found0;
    let found3 = found0;
    let found4 = found0;
    let found5 = found0;
    let found6 = found0;
    let found7 = found0;
    const end = changetype<usize>(terms.from(terms.get(row + 1)));
    for (let term = changetype<usize>(terms.from(terms.get(row))); term < end; term += 4 * TERM_WORDS) {
      const block = strip + load<u32>(term);
      const first = v128.load32_splat(term, 4);
      const second = v128.load32_splat(term, 8);
      found0 = v128.or(found0, inline.always(blockSums(first, second, block)));
      found1 = v128.or(found1, inline.always(blockSums(first, second, block + VECTOR)));
      found2 = v128.or(found2, inline.always(blockSums(first, second, block + 2 * VECTOR)));
      found3 = v128.or(found3, inline.always(blockSums(first, second, block + 3 * VECTOR)));
      found4 = v128.or(found4, inline.always(blockSums(first, second, block + 4 * VECTOR)));
      found5 = v128.or(found5, inline.always(blockSums(first, second, block + 5 * VECTOR)));
      found6 = v128.or(found6, inline.always(blockSums(first, second, block + 6 * VECTOR)));
      found7 = v128.or(found7, inline.always(blockSums(first, second, block + 7 * VECTOR)));
    }
    for (let plane: u32 = 0; plane < 3; plane++) {
      const mask = i32x4.splat(code.get(3 + plane));
      let bits = inline.always(detect(found0, mask)) | (inline.always(detect(found1, mask)) << 4);
      bits |= (inline.always(detect(found2, mask)) << 8) | (inline.always(detect(found3, mask)) << 12);
      bits |= (inline.always(detect(found4, mask)) << 16) | (inline.always(detect(found5, mask)) << 20);
      bits |= (inline.always(detect(found6, mask)) << 24) | (inline.always(detect(found7, mask)) << 28);
      product.set((plane * side + row) * stride + at, bits);
    }
  }
  release(strip);
}
