/** Where each key's run would start if the keys were sorted. The last entry, at `range`, is their number. */
export function runStarts(keys: Uint32Array, range: number): Uint32Array {
  const starts = new Uint32Array(range + 1);
  for (let at = 0; at < keys.length; at++) starts[keys[at] + 1]++;
  for (let key = 0; key < range; key++) starts[key + 1] += starts[key];
  return starts;
}

/** The positions of `keys`, which are all below `range`, sorted by key. Equal keys keep their places in `order`. */
export function sortedBy(keys: Uint32Array, range: number, order?: Uint32Array): Uint32Array {
  const next = runStarts(keys, range);
  const sorted = new Uint32Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const position = order ? order[at] : at;
    sorted[next[keys[position]]++] = position;
  }
  return sorted;
}

/** The values at these positions. A loop is several times quicker than `map`. */
export function gather(values: Uint32Array, positions: Uint32Array): Uint32Array {
  const gathered = new Uint32Array(positions.length);
  for (let at = 0; at < positions.length; at++) gathered[at] = values[positions[at]];
  return gathered;
}
