/** An exact number of edges: a number up to `Number.MAX_SAFE_INTEGER`, and a bigint only above it. */
export type Length = number | bigint;

/** @internal */
export function plus(a: Length, b: Length): Length {
  if (typeof a === "number" && typeof b === "number" && a + b <= Number.MAX_SAFE_INTEGER) return a + b;
  return BigInt(a) + BigInt(b);
}

/** @internal JSON readers round large numbers, so those are written as decimal strings. */
export const lengthInJson = (length: Length): number | string => (typeof length === "number" ? length : String(length));
