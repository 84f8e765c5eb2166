/** A Map or a WeakMap. */
interface Store<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value at `key`, made and stored first if there is none. */
export function getOrInsert<K, V>(map: Store<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) getOrInsert(groups, keyOf(value), () => []).push(value);
  return groups;
}

/** The roots and all that they lead to, in breadth-first order. */
export function reachable<T>(roots: Iterable<T>, successorsOf: (node: T) => Iterable<T>): Set<T> {
  const reached = new Set(roots);
  for (const node of reached) for (const next of successorsOf(node)) reached.add(next);
  return reached;
}

export const concatenate = (parts: readonly Uint32Array[]): Uint32Array => joined(parts, Uint32Array);

/** The parts as one array of their kind, which is the part itself if there is only one. */
export function joined<T extends Uint8Array | Uint32Array>(parts: readonly T[], Kind: new (length: number) => T): T {
  if (parts.length === 1) return parts[0];
  const whole = new Kind(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** A longer copy, with zeros after the values. */
export function widened<T extends Uint8Array | Int32Array | Uint32Array>(values: T, length: number): T {
  const wider = new (values.constructor as new (length: number) => T)(length);
  wider.set(values);
  return wider;
}

/** A list of unsigned 32-bit integers that grows. */
export class Uint32List {
  length = 0;
  #values = new Uint32Array(16);

  push(value: number): void {
    if (this.length === this.#values.length) this.#grow(1);
    this.#values[this.length++] = value;
  }

  /** Adds so many values, and returns them to be set before the list grows again. */
  extend(count: number): Uint32Array {
    if (this.length + count > this.#values.length) this.#grow(count);
    this.length += count;
    return this.#values.subarray(this.length - count, this.length);
  }

  #grow(count: number): void {
    this.#values = widened(this.#values, Math.max(2 * this.length, this.length + count));
  }

  /** The values so far, without a copy: valid until the next `push`. */
  view(): Uint32Array {
    return this.#values.subarray(0, this.length);
  }
}
