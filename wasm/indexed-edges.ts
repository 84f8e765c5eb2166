import { Words } from "./arrays";

/** As the host lays them out: the count, then three arrays of that many words: sources, targets and indices. */
@unmanaged
export class IndexedEdges {
  count: u32;

  @inline
  get from(): Words {
    return changetype<Words>(this).from(1);
  }

  @inline
  get to(): Words {
    return this.from.from(this.count);
  }

  @inline
  get index(): Words {
    return this.from.from(this.count << 1);
  }

  /** One more than the largest index. */
  indexLimit(): u32 {
    let limit: u32 = 0;
    for (let edge: u32 = 0; edge < this.count; edge++) limit = max(limit, this.index.get(edge) + 1);
    return limit;
  }
}

/**
 * Chains the edges with equal keys. Returns each key's first link, and writes each edge's next one to `next`.
 * A link is an edge's number plus one, or 0 at the end.
 */
export function chain(keys: Words, count: u32, keyCount: u32, next: Words): Words {
  const first = Words.zeroed(keyCount).expectWrites(keyCount, count);
  for (let edge: u32 = 0; edge < count; edge++) {
    next.set(edge, first.get(keys.get(edge)));
    first.set(keys.get(edge), edge + 1);
  }
  return first;
}
