// The items of a search, in one typed array with a hash index. An item says that a call, which began at some vertex,
// can be in `state` at `vertex` with `index`. It remembers the last step of the shortest run that gets there.
import { widened } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import { printBytes } from "../support/print-bytes.js";
import type { Length } from "./length.js";

export const NONE = -1;

/** An item's fields, as offsets from its number. The first four are its key. */
export const CALL = 0;
export const STATE = 1;
export const VERTEX = 2;
export const INDEX = 3;
/** The item that the last step began at, or NONE at the start of a call. */
export const BEFORE = 4;
export const MOVE = 5;
/** The edge that the last step walked, or the last item of the call that it made. */
export const CHILD = 6;
/** Free for the search to use. The parser chains the items that end one call through it. */
export const LINK = 7;
export const FIELD_BITS = 3;

/** Fields, length, hash slots and a place on the agenda. */
const BYTES_PER_ITEM = 64;
/** Whatever the user's limit, a search stops short of what would crash the runtime. */
const MOST_BYTES = 2 ** 31;
const FIRST_CAPACITY = 256;

function hashOf(call: number, state: number, vertex: number, index: number): number {
  const place = Math.imul(Math.imul(call, 0x9e3779b1) ^ vertex, 0x85ebca6b);
  const mixed = (place + Math.imul(state + (index << 11), 0xc2b2ae35)) | 0;
  return mixed ^ (mixed >>> 15);
}

export const mostBytes = (memoryLimit = MOST_BYTES): number => Math.min(memoryLimit, MOST_BYTES);

export function checkMemory(bytes: number, memoryLimit?: number): void {
  const most = mostBytes(memoryLimit);
  if (bytes <= most) return;
  const hint = most < MOST_BYTES ? "raise the memory limit, or " : "";
  const cause = `the search for paths needs more than ${printBytes(most)}`;
  throw new CfpqError("limit", `${cause}; ${hint}keep to fewer vertices or a smaller graph`);
}

export class Items {
  /** Replaced when it grows. */
  fields = new Int32Array(FIRST_CAPACITY << FIELD_BITS);
  /** By `item >> FIELD_BITS`. */
  readonly lengths: Length[] = [];
  /** Item numbers plus one, at most half full. */
  #slots = new Int32Array(2 * FIRST_CAPACITY);

  constructor(private readonly memoryLimit?: number) {}

  #slotOf(call: number, state: number, vertex: number, index: number): number {
    const { fields } = this;
    const slots = this.#slots;
    for (let slot = hashOf(call, state, vertex, index); ; slot++) {
      slot &= slots.length - 1;
      const item = slots[slot] - 1;
      if (item === NONE) return slot;
      if (fields[item + VERTEX] !== vertex || fields[item + CALL] !== call) continue;
      if (fields[item + STATE] === state && fields[item + INDEX] === index) return slot;
    }
  }

  find(call: number, state: number, vertex: number, index: number): number {
    return this.#slots[this.#slotOf(call, state, vertex, index)] - 1;
  }

  /** Adds an item that is not there yet. Its other fields are NONE. */
  add(call: number, state: number, vertex: number, index: number, length: Length): number {
    const item = (this.lengths.push(length) - 1) << FIELD_BITS;
    if (item === this.fields.length) this.#grow();
    const { fields } = this;
    this.#slots[this.#slotOf(call, state, vertex, index)] = item + 1;
    fields[item + CALL] = call;
    fields[item + STATE] = state;
    fields[item + VERTEX] = vertex;
    fields[item + INDEX] = index;
    fields[item + BEFORE] = fields[item + MOVE] = fields[item + CHILD] = fields[item + LINK] = NONE;
    return item;
  }

  lengthOf(item: number): Length {
    return this.lengths[item >> FIELD_BITS];
  }

  #grow(): void {
    const old = this.fields;
    checkMemory(2 * (old.length >> FIELD_BITS) * BYTES_PER_ITEM, this.memoryLimit);
    this.fields = widened(old, 2 * old.length);
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let item = 0; item < old.length; item += 1 << FIELD_BITS)
      this.#slots[this.#slotOf(old[item + CALL], old[item + STATE], old[item + VERTEX], old[item + INDEX])] = item + 1;
  }
}
