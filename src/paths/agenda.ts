// A priority queue for searches by length. Items of one length are one level, so an item costs constant time, as in a
// breadth-first search, and only the distinct lengths go through a heap.
import type { Length } from "./length.js";

export class Agenda<Item> {
  /** The length of the item that was taken last. No shorter one may be added. */
  level: Length = 0;
  size = 0;
  #current: Item[] = [];
  readonly #later = new Map<Length, Item[]>();
  readonly #heap: Length[] = [];

  add(length: Length, item: Item): void {
    this.size++;
    const items = length === this.level ? this.#current : this.#later.get(length);
    if (items) {
      items.push(item);
      return;
    }
    this.#later.set(length, [item]);
    const heap = this.#heap;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1] > length; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = length;
  }

  /** The newest of the shortest items. */
  take(): Item | undefined {
    if (this.size === 0) return undefined;
    if (this.#current.length === 0) this.#advance();
    this.size--;
    return this.#current.pop();
  }

  #advance(): void {
    const heap = this.#heap;
    this.level = heap[0];
    this.#current = this.#later.get(this.level) as Item[];
    this.#later.delete(this.level);
    const last = heap.pop() as Length;
    if (heap.length === 0) return;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
      if (last <= heap[child]) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
  }
}
