// Brings one stratum up to date with the changes to earlier ones, by deleting and deriving again (Gupta, Mumick and
// Subrahmanian, "Maintaining views incrementally", SIGMOD 1993), a set of columns at a time:
//   1. Remove each pair that has some derivation from a lost pair or edge.
//   2. Put back those that one term still gives from what is left.
//   3. Go on from these, and from the gained pairs and edges, as the semi-naive fixpoint does.
// Counting derivations would not do instead, since on a cycle a pair can be its own reason.
import type { Monitor } from "../../support/monitor.js";
import { type Bits, difference, EMPTY } from "../rows/bits.js";
import { addTo, type Delta, type KeptRelation } from "./relation.js";
import type { Operand, Pass, Rule } from "./rules.js";

/** The clock is read once in this many rows. */
const ROWS_A_CHECK = 256;

/** A relation is the union of what its rules derive. */
export interface Equation {
  readonly head: KeptRelation;
  readonly rules: readonly Rule[];
}

/** An equation, with its state during an update. */
interface Member extends Equation {
  /** The operands in this stratum that are its head, each with the member whose rule it belongs to. */
  readonly readers: (readonly [operand: Operand, member: Member])[];
  /** The changes that its readers have yet to follow. */
  readonly pending: Delta;
  /** The pairs that step 1 has found. They stay in the head until it ends. */
  readonly doubted: Delta;
  readonly losing: Pass;
  readonly gaining: Pass;
}

type PassName = "losing" | "gaining";

export class Stratum {
  readonly #members: readonly Member[];
  readonly #heads: ReadonlyMap<KeptRelation, Member>;
  /** The rows that have pending changes, oldest first. */
  #queue: (readonly [member: Member, from: number])[] = [];

  constructor(equations: readonly Equation[]) {
    this.#members = equations.map((equation) => this.#memberOf(equation));
    this.#heads = new Map(this.#members.map((member) => [member.head, member]));
    for (const member of this.#members)
      for (const { operands } of member.rules)
        for (const operand of operands) this.#heads.get(operand.relation)?.readers.push([operand, member]);
  }

  async update(monitor: Monitor): Promise<void> {
    this.#followEarlierStrata("losing");
    if (this.#queue.length > 0) await this.#drain("losing", monitor);
    for (const { head, rules, doubted } of this.#members) {
      for (const [from, columns] of doubted) head.remove(from, columns);
      for (const rule of rules) rule.applyEdits?.();
    }
    for (const { rules, doubted, gaining } of this.#members) {
      for (const [from, columns] of doubted) {
        const underived = rules.reduce((rest, rule) => (rest.length > 0 ? rule.underived(from, rest) : rest), columns);
        gaining.derive(from, difference(columns, underived));
      }
      doubted.clear();
    }
    this.#followEarlierStrata("gaining");
    if (this.#queue.length > 0) await this.#drain("gaining", monitor);
  }

  #memberOf({ head, rules }: Equation): Member {
    const doubted: Delta = new Map();
    const doubt = (from: number, columns: Bits): Bits => {
      const fresh = head.among(from, difference(columns, doubted.get(from) ?? EMPTY));
      if (fresh.length > 0) addTo(doubted, from, fresh);
      return fresh;
    };
    const passOf = (isLosing: boolean): Pass => ({
      isLosing,
      derive: (from, columns) => {
        if (columns.length > 0) this.#enqueue(member, from, isLosing ? doubt(from, columns) : head.add(from, columns));
      },
    });
    const member: Member = {
      head,
      rules,
      readers: [],
      pending: new Map(),
      doubted,
      losing: passOf(true),
      gaining: passOf(false),
    };
    return member;
  }

  #enqueue(member: Member, from: number, columns: Bits): void {
    if (columns.length === 0 || member.readers.length === 0) return;
    if (!member.pending.has(from)) this.#queue.push([member, from]);
    addTo(member.pending, from, columns);
  }

  #followEarlierStrata(pass: PassName): void {
    for (const member of this.#members)
      for (const rule of member.rules) {
        rule.followEdits?.(member[pass]);
        for (const { relation, isNegated = false, follow } of rule.operands) {
          if (this.#heads.has(relation)) continue;
          const delta = (pass === "losing") === isNegated ? relation.gained : relation.lost;
          for (const [from, columns] of delta) follow(from, columns, member[pass]);
        }
      }
  }

  async #drain(pass: PassName, monitor: Monitor): Promise<void> {
    for (let rows = 0; this.#queue.length > 0; ) {
      const round = this.#queue;
      this.#queue = [];
      for (const [{ pending, readers }, from] of round) {
        const columns = pending.get(from) as Bits;
        pending.delete(from);
        for (const [operand, reader] of readers) operand.follow(from, columns, reader[pass]);
        if (++rows % ROWS_A_CHECK === 0 && monitor.due) await monitor.pause();
      }
    }
  }
}
