import type { PathEdge } from "./edge-names.js";
import { type Length, lengthInJson } from "./length.js";

/** One use of one of the grammar's rules. Equal derivations are one object, so this is a DAG, and it may be very deep. */
export interface Derivation {
  /** The rule's head. `^X` is the reverse of `X`. */
  readonly symbol: string;
  /** The rule's text, such as `S -> a S b`. */
  readonly rule: string;
  /** The rule's line in the grammar. */
  readonly line: number;
  readonly from: string;
  readonly to: string;
  readonly length: Length;
  /** What the rule's symbols matched, in order: an edge for each terminal, and a derivation for each nonterminal. */
  readonly children: readonly (Derivation | PathEdge)[];
}

/** A straight-line program, ready for JSON. Its last step is the whole path. */
export interface StraightLineProgram {
  readonly version: 1;
  readonly steps: readonly (Omit<Derivation, "length" | "children"> & {
    /** A decimal string above `Number.MAX_SAFE_INTEGER`. */
    readonly length: number | string;
    /** Edges, and the numbers of earlier steps. */
    readonly body: readonly (number | PathEdge)[];
  })[];
}

/** @internal */
export const isEdge = (part: object): part is PathEdge => Array.isArray(part);

/** An accepted path. It is held compressed, and may be far too long to list: see `length` first. */
export class Path implements Iterable<PathEdge> {
  readonly from: string;
  readonly to: string;
  /** The number of edges. */
  readonly length: Length;
  readonly derivation: Derivation;

  /** @internal */
  constructor(derivation: Derivation) {
    this.from = derivation.from;
    this.to = derivation.to;
    this.length = derivation.length;
    this.derivation = derivation;
  }

  /** The edges in the order that they are walked, each found only when it is asked for. */
  *[Symbol.iterator](): IterableIterator<PathEdge> {
    const stack: (Derivation | PathEdge)[] = [this.derivation];
    for (let part = stack.pop(); part; part = stack.pop()) {
      if (isEdge(part)) yield part;
      // The derivation of an empty word can be exponentially large too.
      else if (part.length > 0) for (let at = part.children.length - 1; at >= 0; at--) stack.push(part.children[at]);
    }
  }

  /** The derivation as a flat list, with each shared part once. */
  program(): StraightLineProgram {
    const numbers = new Map<Derivation, number>();
    const steps: StraightLineProgram["steps"][number][] = [];
    for (const stack = [this.derivation]; stack.length > 0; ) {
      const top = stack[stack.length - 1];
      const missing = top.children.filter((child): child is Derivation => !isEdge(child) && !numbers.has(child));
      for (const child of missing.toReversed()) stack.push(child);
      if (missing.length > 0 || numbers.has(stack.pop() as Derivation)) continue;
      const { children, length, ...named } = top;
      const body = children.map((child) => (isEdge(child) ? child : (numbers.get(child) as number)));
      numbers.set(top, steps.push({ ...named, length: lengthInJson(length), body }) - 1);
    }
    return { version: 1, steps };
  }
}
