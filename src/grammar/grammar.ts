// A grammar as its user wrote it: rules whose bodies are regular expressions over symbols.
import { groupBy } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";

/** What a terminal matches, where that is not simply the label of its name. */
export type Selector =
  /** `!(x|y)`, and with no terminals `.`: every edge that none of them walks forwards. */
  | { readonly kind: "except"; readonly terminals: readonly Terminal[] }
  /** `x_i=k` */
  | { readonly kind: "index"; readonly family: Terminal; readonly index: string }
  /** `[Set]` or `[!Set]`, which walks no edge. */
  | { readonly kind: "test"; readonly set: string; readonly isNegated: boolean }
  /** The edges labelled exactly as a head is. A graph need not have any. */
  | { readonly kind: "head"; readonly label: string };

export interface Terminal {
  readonly kind: "terminal";
  /** With a `selector`, a key that no label has. Either way, terminals of one name match the same edges. */
  readonly name: string;
  readonly selector?: Selector;
  /** Read in the extended syntax, where `a` may stand for `rdf:type`, and more names need quotes. */
  readonly isExtended?: boolean;
  /** Written `^name`: walks its edges backwards. */
  readonly reversed: boolean;
}

export interface Nonterminal {
  readonly kind: "nonterminal";
  /** A name that starts with `^` is the reverse of the nonterminal after it, and has reversed rules of its own. */
  readonly name: string;
}

export type GrammarSymbol = Terminal | Nonterminal;

/** Nested sequences are kept apart, because each may choose an index of its own: see `choosesIndex`. */
export type Expression =
  | GrammarSymbol
  | { readonly kind: "sequence"; readonly items: readonly Expression[] }
  | { readonly kind: "choice"; readonly items: readonly Expression[] }
  | { readonly kind: "intersection"; readonly items: readonly Expression[] }
  /** Of two items. The second does not depend on the rule's head. */
  | { readonly kind: "difference"; readonly items: readonly Expression[] }
  /** Only a `Source` has `bounds`, which narrow the operator: bounded.ts turns `x{2,5}` into plain rules. */
  | {
      readonly kind: "repeat";
      readonly operator: "*" | "+" | "?";
      readonly item: Expression;
      readonly bounds?: Bounds;
    };

export type Compound = Exclude<Expression, GrammarSymbol>;

/** `most` may be `Infinity`. */
export interface Bounds {
  readonly least: number;
  readonly most: number;
}

/** One alternative of a nonterminal. */
export interface Rule {
  readonly head: string;
  readonly body: Expression;
  readonly line: number;
}

export const EMPTY_WORD: Expression = { kind: "sequence", items: [] };

/** What a text said, before expand.ts made plain rules of it. Printing and warnings go by this. */
export interface Source {
  readonly rules: readonly Rule[];
  readonly isExtended: boolean;
  /** An edge whose label heads a rule is a pair of that nonterminal. */
  readonly headEdges: boolean;
  /** The text is one expression, so its only head is not the writer's. */
  readonly isBare: boolean;
  /** Neither the text nor an option named the start symbol. */
  readonly isStartGuessed: boolean;
  /** The first line of each spelling that was read as syntax, such as `(`, `eps` or `a*`. */
  readonly syntax: ReadonlyMap<string, number>;
  /** Warnings that need no graph. */
  readonly doubts: readonly Doubt[];
}

/** A warning about a line of a grammar. */
export interface Doubt {
  readonly line: number;
  readonly message: string;
}

/** A parsed grammar, reusable in any number of queries. */
export class Grammar {
  /** The start symbol, unless a query names another. */
  readonly start: string;
  /** @internal The nonterminals that a query asks for. The first is `start`. */
  readonly outputs: readonly string[];
  /** @internal */
  readonly rules: readonly Rule[];
  /** @internal The rules of each nonterminal. */
  readonly rulesOf: ReadonlyMap<string, readonly Rule[]>;
  /** @internal For messages. */
  readonly file?: string;
  /** @internal A grammar that was derived from another has none. */
  readonly source?: Source;

  /** @internal */
  constructor(
    rules: readonly Rule[],
    start: string,
    file?: string,
    source?: Source,
    outputs: readonly string[] = [start],
  ) {
    this.rules = rules;
    this.rulesOf = groupBy(rules, (rule) => rule.head);
    this.start = start;
    this.outputs = outputs;
    this.file = file;
    this.source = source;
  }

  /** @internal The grammar with the start symbol that a caller chose, if any. */
  startingAt(chosen: string | undefined): Grammar {
    const isSame = chosen === this.start && this.outputs.length === 1 && !this.source?.isStartGuessed;
    return chosen === undefined || isSame ? this : this.withOutputs([chosen]);
  }

  /** @internal BNF's `<name>` may leave its brackets off. */
  withOutputs(names: readonly string[]): Grammar {
    const { rules, rulesOf, file, source } = this;
    const outputs = names.map((chosen) => {
      const head = [chosen, `<${chosen}>`].find((name) => rulesOf.has(name));
      if (head !== undefined) return head;
      throw new CfpqError("bad-grammar", unknownStart(chosen, source?.rules ?? rules), { file });
    });
    return new Grammar(rules, outputs[0], file, source && { ...source, isStartGuessed: false }, outputs);
  }
}

export function unknownStart(start: string, rules: readonly Rule[]): string {
  const heads = [...new Set(rules.map((rule) => rule.head))];
  return `the start symbol "${start}" heads no rule; choose one of ${heads.slice(0, 10).join(", ")}${heads.length > 10 ? ", ..." : ""}`;
}

export const isSymbol = (expression: Expression): expression is GrammarSymbol =>
  expression.kind === "terminal" || expression.kind === "nonterminal";

/** Equal for terminals that walk the same edges in the same direction. */
export const terminalKey = ({ reversed, name }: Terminal): string => `${reversed} ${name}`;

/** A single item stands for itself. */
export const compound = (kind: "choice" | "sequence" | "intersection", items: readonly Expression[]): Expression =>
  items.length === 1 ? items[0] : { kind, items };

export const isIndexed = (name: string): boolean => name.length > 2 && name.endsWith("_i");

/**
 * Whether an expression chooses an index, when neither an indexed head nor a sequence around it has chosen one.
 * All indexed symbols inside it, at any depth, then share that index.
 */
export function choosesIndex(expression: Expression): boolean {
  if (isSymbol(expression)) return isIndexed(expression.name);
  return expression.kind === "sequence" && expression.items.some((item) => isSymbol(item) && isIndexed(item.name));
}

export function partsOf(expression: Expression): readonly Expression[] {
  if (isSymbol(expression)) return [];
  return expression.kind === "repeat" ? [expression.item] : expression.items;
}

/** The same expression, with each of its parts changed. */
export function mapParts(expression: Expression, change: (part: Expression, at: number) => Expression): Expression {
  if (isSymbol(expression)) return expression;
  return expression.kind === "repeat"
    ? { ...expression, item: change(expression.item, 0) }
    : { ...expression, items: expression.items.map((item, at) => change(item, at)) };
}

/** The expression and all that is inside it, outermost first. */
export function allParts(expression: Expression): Expression[] {
  const found = [expression];
  for (const part of found) for (const inner of partsOf(part)) found.push(inner);
  return found;
}

/** Every occurrence of a symbol, from left to right. */
export function symbolsOf(expression: Expression, found: GrammarSymbol[] = []): GrammarSymbol[] {
  if (isSymbol(expression)) found.push(expression);
  for (const part of partsOf(expression)) symbolsOf(part, found);
  return found;
}

export const reverseName = (name: string): string => (name.startsWith("^") ? name.slice(1) : `^${name}`);

/** The expression that accepts the same paths, walked from their far end. */
export function reverse(expression: Expression): Expression {
  switch (expression.kind) {
    case "terminal":
      return { ...expression, reversed: !expression.reversed };
    case "nonterminal":
      return { kind: "nonterminal", name: reverseName(expression.name) };
    case "sequence":
      return { kind: "sequence", items: expression.items.map(reverse).reverse() };
    default:
      return mapParts(expression, reverse);
  }
}

/** The rules, followed by reversed ones for each reverse `^X` that they mention and do not define. */
export function withReverses(rules: readonly Rule[]): Rule[] {
  const rulesOf = groupBy(rules, (rule) => rule.head);
  const defined = new Set(rulesOf.keys());
  const all = [...rules];
  for (const rule of all)
    for (const { kind, name } of symbolsOf(rule.body)) {
      if (kind === "terminal" || defined.has(name)) continue;
      defined.add(name);
      for (const { body, line } of rulesOf.get(reverseName(name)) ?? [])
        all.push({ head: name, body: reverse(body), line });
    }
  return all;
}

/** @internal The rules that the outputs can come to use. */
export function reachableRules({ rulesOf, outputs }: Grammar): Rule[] {
  const heads = new Set(outputs);
  const rules: Rule[] = [];
  for (const head of heads)
    for (const rule of rulesOf.get(head) ?? []) {
      rules.push(rule);
      for (const { kind, name } of symbolsOf(rule.body)) if (kind === "nonterminal") heads.add(name);
    }
  return rules;
}

export const mentionsIndex = (expression: Expression): boolean =>
  isSymbol(expression) ? isIndexed(expression.name) : partsOf(expression).some(mentionsIndex);
