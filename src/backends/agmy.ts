// The product of Alon, Galil and Margalit, which finds the costs of all two-edge paths in one integer matrix product.
//
// An entry is the sum of x^(c+1) over the costs c of its edges, so multiplying entries adds costs, and digit c+2 of a
// product's entry counts its paths of cost c. Bradford takes x = 3(n+1), which outgrows any machine word. Here x = 16:
// one inner term adds at most 3 to a digit, so a block of 4 never carries. Each block's sum is normalised, by noting
// which of its digits are not zero, before the next begins. That is exact at any n.

/** Something for the edges of each cost: −1, 0 and +1. */
export type Signed<Plane> = readonly [minus: Plane, zero: Plane, plus: Plane];

/**
 * Which two-edge paths become edges:
 *   keep        those of cost −1, 0 and +1
 *   halve       those of cost −2, 0 and +2, at half their cost
 *   halve-dyck  the same, but not −1 followed by +1
 */
export type Normalisation = "keep" | "halve" | "halve-dyck";

/** What each plane adds to an entry of either factor, and the bits of a product's entry that say it has that plane. */
interface Code {
  readonly left: Signed<number>;
  readonly right: Signed<number>;
  readonly masks: Signed<number>;
}

const BASE = 16;
/** The inner terms that are summed between normalisations. The SIMD and WGSL kernels are unrolled to match. */
export const BLOCK_TERMS = 4;

const digits = (places: Signed<number>, value = 1): Signed<number> => [
  value * BASE ** places[0],
  value * BASE ** places[1],
  value * BASE ** places[2],
];
const PLAIN = digits([0, 1, 2]);

export const CODES: Readonly<Record<Normalisation, Code>> = {
  keep: { left: PLAIN, right: PLAIN, masks: digits([1, 2, 3], BASE - 1) },
  halve: { left: PLAIN, right: PLAIN, masks: digits([0, 2, 4], BASE - 1) },
  // The left factor's −1 is marked by a gap of one digit, so −1 then +1 lands among the odd costs that halving drops.
  "halve-dyck": { left: digits([0, 2, 3]), right: PLAIN, masks: digits([0, 3, 5], BASE - 1) },
};

/** What a backend multiplies. A factor, like the product, is three bit planes of 32·`stride` rows of `stride` words. */
export interface AgmyTask {
  readonly left: Uint32Array;
  readonly right: Uint32Array;
  readonly stride: number;
  readonly code: Code;
}

export const planeWords = (stride: number): number => 32 * stride * stride;
