// A list of values for each key, newest first. The lists are chains of (value, next link) pairs, and link 0 ends one:
//   for (let link = map.first(key); link; link = map.next(link)) use(map.value(link));
import { Stack, Words } from "./arrays";
import { Bitmap } from "./bitmap";
import { create, destroy } from "./heap";
import { Paged } from "./paged";

@unmanaged
export class MultiMap {
  /** The keys that have values. */
  keys: Bitmap;
  private heads: Paged;
  private links: Stack;

  /** For keys below `limit`, with room for `expected` values before it has to grow. */
  static empty(limit: u32, expected: u32): MultiMap {
    const map = create<MultiMap>();
    map.keys = Bitmap.empty(limit);
    map.heads = Paged.empty(limit);
    map.links = Stack.empty();
    map.links.grow(2 * expected);
    return map;
  }

  /** From each key to its positions among `keys`. */
  static ofPositions(keys: Words, count: u32, limit: u32): MultiMap {
    const map = MultiMap.empty(limit, count);
    for (let at: u32 = 0; at < count; at++) map.add(keys.get(at), at);
    return map;
  }

  add(key: u32, value: u32): void {
    const head = this.heads.addressOf(key);
    const link = this.links.extend(2);
    store<u32>(link, value);
    store<u32>(link, load<u32>(head), 4);
    store<u32>(head, this.links.length);
    this.keys.add(key);
  }

  @inline
  first(key: u32): u32 {
    return this.heads.get(key);
  }

  @inline
  next(link: u32): u32 {
    return this.links.get(link - 1);
  }

  @inline
  value(link: u32): u32 {
    return this.links.get(link - 2);
  }

  release(): void {
    this.keys.release();
    this.heads.release();
    this.links.release();
    destroy(this);
  }
}
