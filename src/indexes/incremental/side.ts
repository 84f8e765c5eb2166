// The opening or the closing edges of a bracket, found by either vertex or by index, and edited in place.
import type { IndexedEdges } from "../../graph/edges.js";
import { Chains, roomy } from "../graph/chains.js";
import type { Budget } from "./budget.js";

export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly index: number;
}

type Key = keyof Arc;

/** An entry is `from`, `to` and `index`, and then 1 if the edge is deleted. */
const IS_DELETED = 3;
const ENTRY = 4;

export class Side {
  /** The present update's edits. Its bracket applies them when it has looked at the edges as they were. */
  readonly lost: Arc[] = [];
  readonly gained: Arc[] = [];
  readonly #chains = { from: new Chains(), to: new Chains(), index: new Chains() };
  #entries: Int32Array<ArrayBuffer>;
  #count = 0;

  constructor(
    { from, to, index }: IndexedEdges,
    private readonly budget: Budget,
  ) {
    this.#entries = roomy(new Int32Array(0), ENTRY * from.length);
    for (let edge = 0; edge < from.length; edge++) this.#append(from[edge], to[edge], index[edge]);
  }

  /** The edges that have this value for a key. */
  where(key: Key, value: number): Arc[] {
    const arcs: Arc[] = [];
    const entries = this.#entries;
    const chains = this.#chains[key];
    for (let entry = chains.first(value); entry >= 0; entry = chains.next(entry)) {
      const at = ENTRY * entry;
      if (entries[at + IS_DELETED] === 0) arcs.push({ from: entries[at], to: entries[at + 1], index: entries[at + 2] });
    }
    this.budget.spend(1 + 2 * arcs.length);
    return arcs;
  }

  applyEdits(): void {
    for (const arc of this.lost.splice(0)) this.#mark(arc, true);
    for (const arc of this.gained) if (!this.#mark(arc, false)) this.#append(arc.from, arc.to, arc.index);
  }

  /** Whether the edge has an entry. */
  #mark({ from, to, index }: Arc, isDeleted: boolean): boolean {
    const entries = this.#entries;
    const chains = this.#chains.from;
    let isFound = false;
    for (let entry = chains.first(from); entry >= 0; entry = chains.next(entry)) {
      const at = ENTRY * entry;
      this.budget.spend(1);
      if (entries[at + 1] !== to || entries[at + 2] !== index) continue;
      entries[at + IS_DELETED] = Number(isDeleted);
      isFound = true;
    }
    return isFound;
  }

  #append(from: number, to: number, index: number): void {
    const at = ENTRY * this.#count++;
    this.#entries = roomy(this.#entries, at + ENTRY);
    this.#link(this.#chains.from, at, from);
    this.#link(this.#chains.to, at + 1, to);
    this.#link(this.#chains.index, at + 2, index);
  }

  #link(chains: Chains, at: number, value: number): void {
    this.#entries[at] = value;
    chains.reserve(value + 1, this.#count);
    chains.add(value);
  }
}
