// Searches in ascending arrays.

/** How many of the values are less than `value`. */
export function lowerBound(values: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = values.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where `value` is, or -1. */
export function positionOf(values: ArrayLike<number>, value: number): number {
  const position = lowerBound(values, value);
  return position < values.length && values[position] === value ? position : -1;
}
