// Numbers names from 0, in order of first appearance, with no string or object for each.
//
// A name is a number, if it is the plain decimal text of one below 10⁹, or else UTF-8 text. `keys[id]` is the number,
// or the complement of the text's offset in `text`, where END follows it. A number below `direct.length` finds its id
// there. Every other name is in `slots`, an open-addressed table of (word, id + 1): the word is the number, or the
// text's hash with the sign bit set.
import { widened } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import { firstVertices } from "./edges.js";
import { MAX_VERTICES } from "./limits.js";
import { checkWellFormed, encode, hashOf, numberIn, SEED, scratch } from "./name-bytes.js";

/** Offsets into the text are signed 32-bit integers. */
const MAX_TEXT_BYTES = 2 ** 31 - 1;
/** Numbers up to this many times the count are dense enough for `direct`, which is then no larger than `slots`. */
const DIRECT_SPREAD = 4;
const DIRECT_MINIMUM = 1024;
/** Decoding costs far more than a look-up, and results repeat their names, so this many are kept once decoded. */
const DECODED_NAMES = 2 ** 20;
/** The hash tables are built only after this many look-ups. Fewer are quicker by linear search. */
const PLAIN_SEARCHES = 8;
/** A byte that UTF-8 never uses. */
export const END = 0xff;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function tooManyNames(): never {
  throw new CfpqError("limit", `the graph exceeds the limit of ${MAX_VERTICES} vertices; query it in parts`);
}

function firstSlot(word: number, slots: Int32Array): number {
  const mixed = Math.imul(word ^ SEED, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b) >>> (Math.clz32(slots.length) + 1)) & ~1;
}

export class Names {
  #count = 0;
  #keys = new Int32Array(16);
  #direct = new Int32Array(16);
  #slots = new Int32Array(16);
  #hashed = 0;
  #text = new Uint8Array(64);
  #textLength = 0;
  /** Names that were adopted have no `direct` and `slots` until they are needed. */
  #hasTables = true;
  #searches = 0;
  #decoded: (string | undefined)[] | undefined;

  /** The names "0" up to `count`, each its own id. */
  static numbered(count: number): Names {
    return Names.adopt(new Int32Array(firstVertices(count).buffer as ArrayBuffer), new Uint8Array(0));
  }

  /** Takes over distinct names that are already laid out as `keys` and `text`. */
  static adopt(keys: Int32Array<ArrayBuffer>, text: Uint8Array<ArrayBuffer>): Names {
    const names = new Names();
    names.#count = keys.length;
    names.#keys = keys;
    names.#text = text;
    names.#textLength = text.length;
    names.#direct = new Int32Array(0);
    names.#hasTables = false;
    return names;
  }

  get count(): number {
    return this.#count;
  }

  add(name: string): number {
    const length = encode(name);
    if (length < 0) checkWellFormed(name);
    const value = numberIn(scratch, length);
    if (value >= 0) return this.addNumber(value);
    if (!this.#hasTables) this.#makeTables();
    const word = hashOf(scratch, 0, length);
    const slot = this.#slotOf(word, scratch, 0, length);
    const found = this.#slots[slot + 1];
    return found > 0 ? found - 1 : this.#fill(slot, word, ~this.#store(scratch, length));
  }

  /** Adds the decimal text of a whole number of at most `MAX_DIGITS` digits. */
  addNumber(value: number): number {
    if (value >= this.#direct.length) return this.#addLargeNumber(value);
    const found = this.#direct[value];
    if (found > 0) return found - 1;
    const id = this.#append(value);
    this.#direct[value] = id + 1;
    return id;
  }

  idOf(name: string): number | undefined {
    const length = encode(name);
    if (length < 0) return undefined;
    const value = numberIn(scratch, length);
    if (!this.#hasTables && this.#searches++ < PLAIN_SEARCHES) return this.#search(value, length);
    if (!this.#hasTables) this.#makeTables();
    const found =
      value >= 0 && value < this.#direct.length
        ? this.#direct[value]
        : this.#slots[this.#slotOf(value >= 0 ? value : hashOf(scratch, 0, length), scratch, 0, length) + 1];
    return found > 0 ? found - 1 : undefined;
  }

  nameOf(id: number): string {
    const key = this.#keys[id];
    if (key >= 0) return String(key);
    this.#decoded ??= new Array(Math.min(this.#count, DECODED_NAMES));
    const name = this.#decoded[id] ?? decoder.decode(this.#text.subarray(~key, this.#text.indexOf(END, ~key)));
    if (id < this.#decoded.length) this.#decoded[id] = name;
    return name;
  }

  /** The number that a name is, if it has at most `MAX_DIGITS` digits. */
  numberOf(id: number): number | undefined {
    return this.#keys[id] >= 0 ? this.#keys[id] : undefined;
  }

  /** What `adopt` takes. The arrays are this object's own, and must not be written to. */
  get layout(): { keys: Int32Array<ArrayBuffer>; text: Uint8Array<ArrayBuffer> } {
    return { keys: this.#keys.subarray(0, this.#count), text: this.#text.subarray(0, this.#textLength) };
  }

  copy(): Names {
    const { keys, text } = this.layout;
    return Names.adopt(keys.slice(), text.slice());
  }

  /** Looks through all names for a number, or for the text in `scratch`. */
  #search(value: number, length: number): number | undefined {
    const id =
      value >= 0
        ? this.#keys.indexOf(value)
        : this.#keys.findIndex((key, at) => key < 0 && this.#holds(at, scratch, 0, length));
    return id < 0 ? undefined : id;
  }

  /** Adds each name again, to the same id and text. */
  #makeTables(): void {
    const [keys, text] = [this.#keys, this.#text];
    this.#hasTables = true;
    this.#count = 0;
    for (let id = 0; id < keys.length; id++) {
      const key = keys[id];
      if (key >= 0) this.addNumber(key);
      else {
        const end = text.indexOf(END, ~key);
        const word = hashOf(text, ~key, end);
        this.#fill(this.#slotOf(word, text, ~key, end), word, key);
      }
    }
  }

  #addLargeNumber(value: number): number {
    if (!this.#hasTables) {
      this.#makeTables();
      return this.addNumber(value);
    }
    const covered = this.#direct.length;
    if (value < DIRECT_MINIMUM + DIRECT_SPREAD * this.#count) {
      const direct = widened(this.#direct, 1 << (32 - Math.clz32(value)));
      this.#direct = direct;
      for (let slot = 0; slot < this.#slots.length; slot += 2) {
        const word = this.#slots[slot];
        if (word >= covered && word < direct.length) direct[word] = this.#slots[slot + 1];
      }
      return this.addNumber(value);
    }
    const slot = this.#slotOf(value, scratch, 0, 0);
    const found = this.#slots[slot + 1];
    return found > 0 ? found - 1 : this.#fill(slot, value, value);
  }

  /** The slot that holds a name, or the empty one where it belongs. */
  #slotOf(word: number, bytes: Uint8Array, start: number, end: number): number {
    const slots = this.#slots;
    for (let slot = firstSlot(word, slots); ; slot = (slot + 2) & (slots.length - 1)) {
      const found = slots[slot + 1];
      if (found === 0 || (slots[slot] === word && (word >= 0 || this.#holds(found - 1, bytes, start, end))))
        return slot;
    }
  }

  #holds(id: number, bytes: Uint8Array, start: number, end: number): boolean {
    const text = this.#text;
    let offset = ~this.#keys[id];
    for (let at = start; at < end; at++) if (text[offset++] !== bytes[at]) return false;
    return text[offset] === END;
  }

  #store(bytes: Uint8Array, count: number): number {
    const offset = this.#textLength;
    const length = offset + count + 1;
    if (length > this.#text.length) {
      if (length > MAX_TEXT_BYTES) throw new CfpqError("limit", "the graph's names exceed the limit of 2 GiB in all");
      this.#text = widened(this.#text, Math.min(2 * length, MAX_TEXT_BYTES));
    }
    const text = this.#text;
    for (let at = 0; at < count; at++) text[offset + at] = bytes[at];
    text[length - 1] = END;
    this.#textLength = length;
    return offset;
  }

  #append(key: number): number {
    if (this.#count === this.#keys.length) {
      if (this.#count >= MAX_VERTICES) tooManyNames();
      this.#keys = widened(this.#keys, Math.min(2 * this.#count + 1, MAX_VERTICES));
    }
    this.#keys[this.#count] = key;
    return this.#count++;
  }

  #fill(slot: number, word: number, key: number): number {
    const id = this.#append(key);
    this.#slots[slot] = word;
    this.#slots[slot + 1] = id + 1;
    // At most three quarters of the slots are taken. Each is two numbers long.
    if (8 * ++this.#hashed > 3 * this.#slots.length) this.#rehash();
    return id;
  }

  #rehash(): void {
    const old = this.#slots;
    const slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = firstSlot(old[from], slots);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.#slots = slots;
  }
}
