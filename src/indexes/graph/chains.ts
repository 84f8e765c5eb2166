import { widened } from "../../support/collections.js";

/** The array itself if it has this length, and otherwise a copy with room to grow. */
export const roomy = (values: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> =>
  length <= values.length ? values : widened(values, length + (length >>> 2) + 16);

/** Entries, numbered from 0 as they are added, in a linked list for each key. Keys are small whole numbers. */
export class Chains {
  /** Both hold an entry's number plus one, so that 0 ends a list. */
  #first: Int32Array<ArrayBuffer> = new Int32Array(0);
  #next: Int32Array<ArrayBuffer> = new Int32Array(0);
  #count = 0;

  /** Makes room, so that adding entries up to these bounds cannot fail. */
  reserve(keys: number, entries: number): void {
    this.#first = roomy(this.#first, keys);
    this.#next = roomy(this.#next, entries);
  }

  /** Adds the next entry, for which there must be room. */
  add(key: number): void {
    this.#next[this.#count] = this.#first[key];
    this.#first[key] = ++this.#count;
  }

  /** The key's first entry, or -1. */
  first(key: number): number {
    return key < this.#first.length ? this.#first[key] - 1 : -1;
  }

  /** The next entry with the same key, or -1. */
  next(entry: number): number {
    return this.#next[entry] - 1;
  }
}
