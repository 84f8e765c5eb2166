// A grammar as its user wrote it: rules whose bodies are regular expressions over symbols.
import { groupBy } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";

export interface Terminal {
  readonly kind: "terminal";
  readonly name: string;
  /** Written `^name`: walks its edges backwards. */
  readonly reversed: boolean;
}

export interface Nonterminal {
  readonly kind: "nonterminal";
  /** A name that starts with `^` is the mirror of the nonterminal after it, and has mirrored rules of its own. */
  readonly name: string;
}

export type GrammarSymbol = Terminal | Nonterminal;

/** Nested sequences are kept apart, because each may choose an index of its own: see `choosesIndex`. */
export type Expression =
  | GrammarSymbol
  | { readonly kind: "sequence"; readonly items: readonly Expression[] }
  | { readonly kind: "choice"; readonly items: readonly Expression[] }
  | { readonly kind: "repeat"; readonly operator: "*" | "+" | "?"; readonly item: Expression };

/** One alternative of a nonterminal. */
export interface Rule {
  readonly head: string;
  readonly body: Expression;
  readonly line: number;
}

export const EMPTY_WORD: Expression = { kind: "sequence", items: [] };

/** A parsed grammar, reusable in any number of queries. */
export class Grammar {
  /** The start symbol, unless a query names another. */
  readonly start: string;
  /** @internal */
  readonly rules: readonly Rule[];
  /** @internal The rules of each nonterminal. */
  readonly rulesOf: ReadonlyMap<string, readonly Rule[]>;
  /** @internal For messages. */
  readonly file?: string;

  /** @internal */
  constructor(rules: readonly Rule[], start: string, file?: string) {
    this.rules = rules;
    this.rulesOf = groupBy(rules, (rule) => rule.head);
    this.start = start;
    this.file = file;
  }

  /** @internal */
  startingAt(start: string): Grammar {
    if (start === this.start) return this;
    if (!this.rulesOf.has(start))
      throw new CfpqError("bad-grammar", unknownStart(start, this.rules), { file: this.file });
    return new Grammar(this.rules, start, this.file);
  }
}

export function unknownStart(start: string, rules: readonly Rule[]): string {
  const heads = [...new Set(rules.map((rule) => rule.head))];
  return `the start symbol "${start}" heads no rule; choose one of ${heads.slice(0, 10).join(", ")}${heads.length > 10 ? ", ..." : ""}`;
}

export const isSymbol = (expression: Expression): expression is GrammarSymbol =>
  expression.kind === "terminal" || expression.kind === "nonterminal";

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

/** Every occurrence of a symbol, from left to right. */
export function symbolsOf(expression: Expression, found: GrammarSymbol[] = []): GrammarSymbol[] {
  if (isSymbol(expression)) found.push(expression);
  for (const part of partsOf(expression)) symbolsOf(part, found);
  return found;
}

export const mirrorName = (name: string): string => (name.startsWith("^") ? name.slice(1) : `^${name}`);

/** The expression that accepts the same paths, walked from their far end. */
export function mirror(expression: Expression): Expression {
  switch (expression.kind) {
    case "terminal":
      return { ...expression, reversed: !expression.reversed };
    case "nonterminal":
      return { kind: "nonterminal", name: mirrorName(expression.name) };
    case "sequence":
      return { kind: "sequence", items: expression.items.map(mirror).reverse() };
    case "choice":
      return { kind: "choice", items: expression.items.map(mirror) };
    case "repeat":
      return { ...expression, item: mirror(expression.item) };
  }
}

/** The rules, followed by mirrored ones for each mirror `^X` that they mention and do not define. */
export function withMirrors(rules: readonly Rule[]): Rule[] {
  const rulesOf = groupBy(rules, (rule) => rule.head);
  const defined = new Set(rulesOf.keys());
  const all = [...rules];
  for (const rule of all)
    for (const { kind, name } of symbolsOf(rule.body)) {
      if (kind === "terminal" || defined.has(name)) continue;
      defined.add(name);
      for (const { body, line } of rulesOf.get(mirrorName(name)) ?? [])
        all.push({ head: name, body: mirror(body), line });
    }
  return all;
}

/** @internal The rules that the start symbol can come to use. */
export function reachableRules({ rulesOf, start }: Grammar): Rule[] {
  const heads = new Set([start]);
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
