/** Seeded choices, the same on every machine. The generator is Mulberry32. */
export function randomOf(seed) {
  let state = seed;
  function below(bound) {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  }
  return { below, pick: (list) => list[below(list.length)] };
}

/** Shuffles a list in place. */
export function shuffled(items, { below }) {
  for (let at = items.length - 1; at > 0; at--) {
    const other = below(at + 1);
    [items[at], items[other]] = [items[other], items[at]];
  }
  return items;
}

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
