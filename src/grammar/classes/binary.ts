// A grammar in normal form, indexed to answer "which nonterminals derive these few symbols?" (Cocke, Younger, Kasami).
import { getOrInsert, groupBy, reachable } from "../../support/collections.js";
import { Grammar, isIndexed, type Rule, reachableRules, symbolsOf, type Terminal, terminalKey } from "../grammar.js";
import { normalForm } from "../normal-form.js";
import { productiveHeads } from "../productive.js";

/** `head -> terminal`, `head -> B C` or `head -> epsilon`. */
export interface BinaryRule {
  readonly head: string;
  /** Equal terminals are the same object. */
  readonly terminal?: Terminal;
  readonly parts: readonly string[];
  /** The user's rule that it comes from. */
  readonly source: Rule;
}

/** The nonterminals that derive some stretch of symbols. */
export type Cell = ReadonlySet<string>;

/** Dyck grammars take a few dozen steps a rule. Long chains of unit rules would take their length squared. */
const STEPS_PER_RULE = 100;
const SPARE_STEPS = 1_000_000;

/** Thrown when the analysis has used up its budget of steps, which is linear in the number of rules. */
export class TooTangled extends Error {}

/** Nonterminals with the same rules become one, so that the `S?` of a thousand brackets does not fill every cell. */
function withoutTwins(rules: readonly BinaryRule[], start: string): BinaryRule[] {
  const firstWith = new Map<string, string>();
  const kept = new Map([[start, start]]);
  for (const [head, own] of groupBy(rules, (rule) => rule.head)) {
    const shape = JSON.stringify([isIndexed(head), own.map(({ terminal, parts }) => terminal ?? parts)]);
    kept.set(head, head === start ? head : getOrInsert(firstWith, shape, () => head));
  }
  return rules
    .filter(({ head }) => kept.get(head) === head)
    .map((rule) => ({ ...rule, parts: rule.parts.map((part) => kept.get(part) ?? part) }));
}

export class BinaryGrammar {
  readonly rules: readonly BinaryRule[];
  readonly nullable: ReadonlySet<string>;
  /** The nonterminals that derive each terminal alone. */
  readonly cells = new Map<Terminal, Cell>();
  /** For B, each A with a rule whose other part, beside B, may be empty. */
  readonly #parents = new Map<string, string[]>();
  /** For B and then C, each A with the rule A -> B C. */
  readonly #heads = new Map<string, Map<string, string[]>>();
  #stepsLeft: number;

  constructor(grammar: Grammar) {
    // The normal form keeps each rule's line. Putting the rule's number there leads back to it, even if two share a
    // line.
    const numbered = grammar.rules.map((rule, line) => ({ ...rule, line }));
    const normal = reachableRules(normalForm(new Grammar(numbered, grammar.start)));
    this.nullable = productiveHeads(normal, () => false);
    const terminals = new Map<string, Terminal>();
    const rules = normal.map(({ head, body, line }): BinaryRule => {
      const source = grammar.rules[line];
      if (body.kind !== "terminal") return { head, parts: symbolsOf(body).map(({ name }) => name), source };
      return { head, terminal: getOrInsert(terminals, terminalKey(body), () => body), parts: [], source };
    });
    this.rules = withoutTwins(rules, grammar.start);
    this.#stepsLeft = SPARE_STEPS + STEPS_PER_RULE * rules.length;

    for (const { head, parts } of this.rules) {
      if (parts.length === 0) continue;
      const [left, right] = parts;
      const byRight = getOrInsert(this.#heads, left, () => new Map<string, string[]>());
      getOrInsert(byRight, right, () => []).push(head);
      if (this.nullable.has(right)) getOrInsert(this.#parents, left, () => []).push(head);
      if (this.nullable.has(left)) getOrInsert(this.#parents, right, () => []).push(head);
    }
    for (const [terminal, own] of groupBy(this.rules, (rule) => rule.terminal))
      if (terminal) this.cells.set(terminal, this.above(own.map(({ head }) => head)));
  }

  /** These nonterminals, and all that derive one of them alone. */
  above(names: Iterable<string>): Cell {
    const cell = reachable(names, (name) => this.#parents.get(name) ?? []);
    this.#spend(cell.size);
    return cell;
  }

  /** The nonterminals that derive one member of each cell, in order. */
  deriving(form: readonly Cell[]): Cell {
    // ending[from] is the cell of the stretch from `from` to `to`, and table[to] keeps it for later stretches.
    const table: Cell[][] = [];
    form.forEach((cell, to) => {
      const ending: Cell[] = [];
      ending[to] = cell;
      for (let from = to - 1; from >= 0; from--) {
        const heads = new Set<string>();
        for (let split = from; split < to; split++) this.#join(table[split][from], ending[split + 1], heads);
        ending[from] = this.above(heads);
      }
      table.push(ending);
    });
    return table[form.length - 1][0];
  }

  #spend(steps: number): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft < 0) throw new TooTangled();
  }

  #join(lefts: Cell, rights: Cell, found: Set<string>): void {
    this.#spend(lefts.size);
    for (const left of lefts) {
      const byRight = this.#heads.get(left);
      if (!byRight) continue;
      this.#spend(Math.min(byRight.size, rights.size));
      for (const right of byRight.size < rights.size ? byRight.keys() : rights)
        if (rights.has(right)) for (const head of byRight.get(right) ?? []) found.add(head);
    }
  }
}
