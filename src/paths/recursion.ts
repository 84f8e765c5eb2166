// Decides how a search treats each use of a nonterminal. A call starts a search of its own, whose results are joined
// with every caller, and that join is what makes parsing cubic. So there are as few calls as possible:
//   X -> X β   left recursion goes round a loop after X
//   X -> α Y   a last symbol that leads back to X in the same way is a jump
//   others     are written out in place, unless they are recursive, large, or would overwrite an index that is in use.
import {
  choosesIndex,
  EMPTY_WORD,
  type Expression,
  type Grammar,
  isIndexed,
  partsOf,
  type Rule,
  reachableRules,
  symbolsOf,
} from "../grammar/grammar.js";
import { groupBy } from "../support/collections.js";
import { components } from "../support/components.js";

/** The most symbols that one use of a nonterminal may become. It also bounds how deep the writing out goes. */
const MOST_SYMBOLS = 64;

/** Where an expression stands in a rule. */
export interface Place {
  readonly head: string;
  /** Nothing of the rule can follow it. */
  readonly isLast: boolean;
  /** An index has been chosen around it. */
  readonly isBound: boolean;
}

interface Use extends Place {
  readonly name: string;
}

export type Role = "jump" | "inline" | "call";

export const placeOfBody = ({ head }: Rule): Place => ({ head, isLast: true, isBound: isIndexed(head) });

/** The place of an expression's part number `at`. */
export function placeWithin(whole: Expression, at: number, { head, isLast, isBound }: Place): Place {
  const ends =
    whole.kind === "sequence" ? at === whole.items.length - 1 : whole.kind !== "repeat" || whole.operator === "?";
  return { head, isLast: isLast && ends, isBound: isBound || choosesIndex(whole) };
}

/** β, if the rule is X -> X β. */
export function afterOwnHead({ head, body }: Rule): Expression | undefined {
  const [first = EMPTY_WORD, ...items] = body.kind === "sequence" ? body.items : [body];
  return first.kind === "nonterminal" && first.name === head ? { kind: "sequence", items } : undefined;
}

function usesIn(expression: Expression, place: Place): Use[] {
  if (expression.kind === "nonterminal") return [{ ...place, name: expression.name }];
  return partsOf(expression).flatMap((part, at) => usesIn(part, placeWithin(expression, at, place)));
}

export class Recursion {
  /** The nonterminals that jump to one another. */
  readonly #groups = new Map<string, readonly string[]>();
  /** Indexed nonterminals whose index is read again after they end. */
  readonly #returnsIndex: Set<string>;
  readonly #inlined = new Map<readonly string[], Set<string>>();

  constructor(grammar: Grammar) {
    const rules = reachableRules(grammar);
    const looping = new Set(rules.filter(afterOwnHead).map(({ head }) => head));
    const uses = rules.flatMap((rule) => usesIn(afterOwnHead(rule) ?? rule.body, placeOfBody(rule)));
    const heads = [...new Set([grammar.start, ...uses.map(({ name }) => name)])];
    const usesByHead = groupBy(uses, ({ head }) => head);
    const usesOf = (head: string): Use[] => usesByHead.get(head) ?? [];

    const followed = [...looping, ...uses.filter(({ isLast }) => !isLast).map(({ name }) => name)];
    this.#returnsIndex = new Set(followed.filter(isIndexed));
    for (const head of this.#returnsIndex)
      for (const { name } of usesOf(head)) if (isIndexed(name)) this.#returnsIndex.add(name);

    const sharing = (head: string): Use[] => usesOf(head).filter((use) => this.#canShare(use.name, use));
    // A jump out of a nonterminal would skip the loop after it.
    const jumpsOf = (head: string): string[] =>
      looping.has(head) ? [] : sharing(head).flatMap(({ name, isLast }) => (isLast ? [name] : []));
    for (const group of components(heads, jumpsOf)) for (const head of group) this.#groups.set(head, group);

    const inside = (group: readonly string[]): string[] =>
      group.flatMap(sharing).flatMap((use) => (this.#jumps(use.name, use) ? [] : [use.name]));
    const groupOf = (head: string): readonly string[] => this.groupOf(head);
    const sizes = new Map<readonly string[], number>();
    // A group that has no size yet is one that the search is still inside: using it is recursion.
    const sizeOf = (name: string): number => sizes.get(groupOf(name)) ?? Infinity;
    for (const group of components(heads.map(groupOf), (its) => inside(its).map(groupOf)).flat()) {
      const inlined = inside(group).filter((name) => sizeOf(name) <= MOST_SYMBOLS);
      const own = group.flatMap((head) => grammar.rulesOf.get(head) ?? []).flatMap(({ body }) => symbolsOf(body));
      const size = inlined.reduce((sum, name) => sum + sizeOf(name), own.length);
      this.#inlined.set(group, new Set(inlined));
      sizes.set(group, size);
    }
  }

  groupOf(head: string): readonly string[] {
    return this.#groups.get(head) as readonly string[];
  }

  roleOf(name: string, place: Place): Role {
    if (!this.#canShare(name, place)) return "call";
    if (this.#jumps(name, place)) return "jump";
    return this.#inlined.get(this.groupOf(place.head))?.has(name) ? "inline" : "call";
  }

  /**
   * Whether a nonterminal may overwrite the search's one index: it takes the same index, or the rule no longer needs
   * it.
   */
  #canShare(name: string, { head, isLast, isBound }: Place): boolean {
    return isIndexed(name) || !isBound || (isLast && !this.#returnsIndex.has(head));
  }

  #jumps(name: string, { head, isLast }: Place): boolean {
    return isLast && this.groupOf(name) === this.groupOf(head);
  }
}
