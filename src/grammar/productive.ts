import { getOrInsert } from "../support/collections.js";
import { type Expression, partsOf, type Rule, type Terminal } from "./grammar.js";

/** A part of a rule, which derives a word once `missing` more of its own parts do. */
interface Waiting {
  missing: number;
  readonly owner: Waiting | string;
}

/**
 * The nonterminals that derive a word made of `usable` terminals, in time linear in the rules.
 * With no terminal usable, these are the nullable ones. Under `&` and `-`, they are those that may.
 */
export function productiveHeads(rules: readonly Rule[], usable: (terminal: Terminal) => boolean): Set<string> {
  const ready: Waiting[] = [];
  const uses = new Map<string, Waiting[]>();

  function watch(part: Expression, owner: Waiting | string): void {
    const optional = part.kind === "repeat" && part.operator !== "+";
    const given = optional || (part.kind === "terminal" && usable(part));

    const needsAll = part.kind === "sequence" || part.kind === "intersection";
    const waiting = { owner, missing: given ? 0 : needsAll ? part.items.length : 1 };
    if (waiting.missing === 0) ready.push(waiting);
    else if (part.kind === "nonterminal") getOrInsert(uses, part.name, () => []).push(waiting);
    else for (const inner of part.kind === "difference" ? [part.items[0]] : partsOf(part)) watch(inner, waiting);
  }

  for (const { head, body } of rules) watch(body, head);
  const productive = new Set<string>();
  for (const { owner } of ready) {
    if (typeof owner === "string" && productive.has(owner)) continue;
    if (typeof owner === "string") productive.add(owner);
    for (const waiting of typeof owner === "string" ? (uses.get(owner) ?? []) : [owner])
      if (--waiting.missing === 0) ready.push(waiting);
  }
  return productive;
}
