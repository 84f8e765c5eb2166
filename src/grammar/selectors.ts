// The terminals that are more than a label: `.`, `!x`, `x_i=k`, `[Set]`, and a head's own edges.
// graph/match.ts finds their edges, so to every algorithm they are terminals like any other.
import {
  type Grammar,
  type GrammarSymbol,
  isIndexed,
  type Rule,
  reachableRules,
  type Selector,
  symbolsOf,
  type Terminal,
  terminalKey,
} from "./grammar.js";

/** The terminal is indexed only if it stands for the edges of an indexed head. */
export function selecting(selector: Selector, reversed = false): Terminal {
  const suffix = selector.kind === "head" && isIndexed(selector.label) ? "_i" : "";
  return { kind: "terminal", name: `\0${JSON.stringify(selector)}${suffix}`, reversed, selector };
}

/** The terminals without a selector that a terminal is spelt with, such as `x` and `y_i` for `!(x|y_i=1)`. */
export function labelsIn(terminal: Terminal): Terminal[] {
  const { selector } = terminal;
  if (selector?.kind === "except") return selector.terminals.flatMap(labelsIn);
  if (selector?.kind === "index") return labelsIn(selector.family);
  if (selector?.kind === "head") return [{ kind: "terminal", name: selector.label, reversed: false }];
  return selector ? [] : [terminal];
}

/** Every occurrence of a terminal. */
export function terminalsOf(rules: readonly Rule[]): Terminal[] {
  const symbols: GrammarSymbol[] = [];
  for (const { body } of rules) symbolsOf(body, symbols);
  return symbols.filter((symbol) => symbol.kind === "terminal");
}

export const distinctTerminals = (terminals: readonly Terminal[]): Terminal[] => [
  ...new Map(terminals.map((terminal) => [terminalKey(terminal), terminal])).values(),
];

/** The terminals that the outputs can come to use, each once. */
export const usedTerminals = (grammar: Grammar): Terminal[] => distinctTerminals(terminalsOf(reachableRules(grammar)));

/** Whether the grammar has `.` or `!`, and so may walk labels that it does not name. */
export const walksAnyLabel = ({ rules }: Grammar): boolean =>
  terminalsOf(rules).some(({ selector }) => selector?.kind === "except");
