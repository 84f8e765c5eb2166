/** A cache holds at most this many entries, however small, so inputs used only once are freed by a minor collection. */
const MAX_ENTRIES = 128;

/** Forgets the least recently used entries once they weigh too much. The latest stays, whatever its weight. */
export class Cache<V> {
  readonly #entries = new Map<string, { readonly value: V; readonly weight: number }>();
  #weight = 0;

  constructor(private readonly capacity = Infinity) {}

  get(key: string): V | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.value;
  }

  set(key: string, value: V, weight = 0): V {
    this.delete(key);
    while (this.#entries.size >= MAX_ENTRIES || (this.#entries.size > 0 && this.#weight + weight > this.capacity))
      this.delete(this.#entries.keys().next().value as string);
    this.#entries.set(key, { value, weight });
    this.#weight += weight;
    return value;
  }

  delete(key: string): void {
    this.#weight -= this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
  }
}
