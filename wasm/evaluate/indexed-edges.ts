import { Words } from "../memory/arrays";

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
