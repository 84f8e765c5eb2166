// The user's rules as automata with ε-arcs, one for each nonterminal that is called.
//
// A search carries one index, as in `call_i S ret_i`. The first indexed edge binds it, and it is dropped in any state
// outside the sequence that chose it. Events on the arcs record where rules begin and end, for witnesses.ts.
import {
  choosesIndex,
  type Expression,
  type Grammar,
  type GrammarSymbol,
  isIndexed,
  isSymbol,
  type Rule,
} from "../grammar/grammar.js";
import { afterOwnHead, type Place, placeOfBody, placeWithin, type Recursion } from "./recursion.js";

export type Event =
  | { readonly kind: "enter" | "exit" }
  /** `wrap` opens a left-recursive rule around the rule that has just ended. */
  | { readonly kind: "open" | "wrap"; readonly rule: Rule };

/** GLL's grammar slot, a place in a rule: after this many of its symbols, counted as they are written. */
export interface Slot {
  readonly rule: Rule;
  readonly position: number;
}

export interface Arc {
  readonly to: number;
  readonly symbol?: GrammarSymbol;
  readonly event?: Event;
  /** On the arc of a symbol, and on the last arc of a rule. */
  readonly slot?: Slot;
}

export interface State {
  /** Whether a search keeps its index in this state. */
  readonly isBound: boolean;
  readonly arcs: Arc[];
}

/** The rule being written, and the states of the nonterminals that it can jump to. */
interface Writing {
  readonly rule: Rule;
  readonly starts: ReadonlyMap<string, number>;
  position: number;
}

export class Automata {
  readonly states: State[] = [];

  /** Without `recursion`, every nonterminal is called. */
  constructor(
    private readonly grammar: Grammar,
    private readonly recursion?: Recursion,
  ) {}

  addState(isBound: boolean): number {
    return this.states.push({ isBound, arcs: [] }) - 1;
  }

  #addArc(from: number, arc: Arc): void {
    this.states[from].arcs.push(arc);
  }

  /** Writes a nonterminal out between two states. */
  write(name: string, from: number, to: number): void {
    const group = this.recursion?.groupOf(name) ?? [name];
    const starts = new Map(group.map((head) => [head, this.addState(isIndexed(head))]));
    const end = this.addState(isIndexed(name));
    this.#addArc(from, { to: starts.get(name) as number, event: { kind: "enter" } });
    this.#addArc(end, { to, event: { kind: "exit" } });
    for (const [head, start] of starts)
      for (const rule of this.grammar.rulesOf.get(head) ?? []) {
        const rest = this.recursion && afterOwnHead(rule);
        const [first, last] = [this.addState(isIndexed(head)), this.addState(isIndexed(head))];
        const writing = { rule, starts, position: 0 };
        this.#addArc(rest ? end : start, { to: first, event: { kind: rest ? "wrap" : "open", rule } });
        this.#writePart(rest ?? rule.body, first, last, placeOfBody(rule), writing);
        this.#addArc(last, { to: end, slot: { rule, position: writing.position } });
      }
  }

  /** Adds no arc into `from` or out of `to`, so alternatives can share them. */
  #writePart(part: Expression, from: number, to: number, place: Place, writing: Writing): void {
    if (isSymbol(part)) {
      const role = part.kind === "nonterminal" && this.recursion?.roleOf(part.name, place);
      const slot = { rule: writing.rule, position: ++writing.position };
      if (role === "inline") this.write(part.name, from, to);
      else if (role === "jump") this.#addArc(from, { to: writing.starts.get(part.name) as number });
      else this.#addArc(from, { to, symbol: part, slot });
      return;
    }
    const between = (): number => this.addState(place.isBound || choosesIndex(part));
    const writeItem = (item: Expression, at: number, start: number, end: number): number => {
      this.#writePart(item, start, end, placeWithin(part, at, place), writing);
      return end;
    };
    if (part.kind === "choice") for (const [at, item] of part.items.entries()) writeItem(item, at, from, to);
    else if (part.kind === "sequence") {
      const last = part.items.length - 1;
      if (last < 0) this.#addArc(from, { to });
      part.items.reduce((start, item, at) => writeItem(item, at, start, at === last ? to : between()), from);
    } else if (part.kind !== "repeat") throw new Error(`no automaton has this ${part.kind}`);
    else if (part.operator === "?") {
      writeItem(part.item, 0, from, to);
      this.#addArc(from, { to });
    } else {
      const again = between();
      const done = writeItem(part.item, 0, again, part.operator === "*" ? again : between());
      this.#addArc(from, { to: again });
      if (done !== again) this.#addArc(done, { to: again });
      this.#addArc(done, { to });
    }
  }
}
