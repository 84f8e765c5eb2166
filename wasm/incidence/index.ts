// For src/graph/edge-passes.ts. The module has no data of its own, so the host lays out the memory.

/** Writes the least and the greatest word of each block, for `count` blocks at address 0. `bytes` is a multiple of 64. */
export function findSpans(count: u32, bytes: usize, spans: usize): void {
  for (let at: usize = 0; count > 0; count--, spans += 8) {
    let low = v128.load(at);
    let high = low;
    for (const end = at + bytes; at < end; at += 64) {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const c = v128.load(at, 32);
      const d = v128.load(at, 48);
      low = i32x4.min_u(low, i32x4.min_u(i32x4.min_u(a, b), i32x4.min_u(c, d)));
      high = i32x4.max_u(high, i32x4.max_u(i32x4.max_u(a, b), i32x4.max_u(c, d)));
    }
    low = i32x4.min_u(low, i32x4.shuffle(low, low, 2, 3, 0, 1));
    high = i32x4.max_u(high, i32x4.shuffle(high, high, 2, 3, 0, 1));
    store<u32>(spans, min<u32>(i32x4.extract_lane(low, 0), i32x4.extract_lane(low, 1)));
    store<u32>(spans, max<u32>(i32x4.extract_lane(high, 0), i32x4.extract_lane(high, 1)), 4);
  }
}

/** Replaces each of `count` ends at address 0 by the next edge with that end. Each vertex's first edge follows them. */
export function linkAll(count: u32, size: u32): void {
  const first: usize = 4 * count;
  memory.fill(first, 0xff, 4 * size);
  for (let edge = count; edge-- > 0; ) {
    const place = first + 4 * load<u32>(4 * edge);
    store<u32>(4 * edge, load<u32>(place));
    store<u32>(place, edge);
  }
}
