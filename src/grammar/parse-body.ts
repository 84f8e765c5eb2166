// The right side of a rule. The plain syntax has no tokens for what is marked †.
//   choice   = both ("|" both)*
//   both     = sequence (("&" | "-") sequence)*                                        †
//   sequence = (repeat "/"†?)*
//   repeat   = "^"* atom ("*" | "+" | "?" | bounds†)*
//   atom     = symbol ("=" index)†? | "(" choice ")" | "."† | test† | "!"† (member | "(" (member ("|" member)*)? ")")
//   member   = "^"? symbol ("=" index)?
// What lies under a "^" is built reversed from the start, so that nested ones cost no more than one.
import { boundsOf } from "./bounded.js";
import { atIndex, fixedName } from "./fixed-index.js";
import {
  compound,
  EMPTY_WORD,
  type Expression,
  type GrammarSymbol,
  type Rule,
  reverse,
  type Terminal,
} from "./grammar.js";
import { selecting } from "./selectors.js";
import type { RuleText } from "./split-rules.js";
import { EMPTY_WORDS, type Fail, type Token } from "./tokens.js";

/** Keeps every walk over an expression well inside the call stack. */
const MAX_NESTING = 200;

const ENDS_SEQUENCE: ReadonlySet<Token["kind"]> = new Set(["|", ")", "&", "-"]);

/** What all the rules of a text share. */
export interface Vocabulary {
  readonly heads: ReadonlySet<string>;
  readonly isExtended: boolean;
  readonly fail: Fail;
}

export class BodyParser {
  readonly #tokens: readonly Token[];
  readonly #fail: Fail;
  #at = 0;
  /** The deepest level of the part being read, which each repetition of that part makes deeper. */
  #deepest = 0;

  constructor(
    private readonly text: RuleText,
    private readonly vocabulary: Vocabulary,
  ) {
    this.#tokens = text.body;
    this.#fail = vocabulary.fail;
  }

  /** One rule for each alternative. */
  rules(): Rule[] {
    const { head, index } = this.text;
    const name = index ? fixedName(head.text, this.#indexIn(index, head)) : head.text;
    const rules: Rule[] = [];
    // Alternatives may be listed under a bare head, each behind a bar. The first bar then adds no empty word.
    if (this.#tokens[0]?.line > head.line) this.#take("|");
    do {
      const { line } = this.#tokens[this.#at] ?? this.#tokens[this.#at - 1] ?? head;
      rules.push({ head: name, body: this.#both(0, false), line });
    } while (this.#take("|"));
    const stray = this.#tokens[this.#at];
    if (stray) this.#fail(stray.line, '")" closes no "("; quote it if it is a label');
    return rules;
  }

  #take(kind: Token["kind"], other = kind): Token | undefined {
    const next = this.#tokens[this.#at]?.kind;
    return next === kind || next === other ? this.#tokens[this.#at++] : undefined;
  }

  get #isSequenceOver(): boolean {
    return this.#at === this.#tokens.length || ENDS_SEQUENCE.has(this.#tokens[this.#at].kind);
  }

  /** The next token, which the one before it calls for. */
  #operand(): Token {
    const { line, text } = this.#tokens[this.#at - 1] ?? this.text.head;
    return this.#tokens[this.#at++] ?? this.#fail(line, `"${text}" needs a symbol after it`);
  }

  #checkDepth(depth: number, line: number): void {
    this.#deepest = Math.max(this.#deepest, depth);
    if (depth > MAX_NESTING)
      this.#fail(line, `groups nest more than ${MAX_NESTING} deep; give the inner ones rules of their own`);
  }

  #choice(depth: number, isReversed: boolean): Expression {
    const items = [this.#both(depth, isReversed)];
    while (this.#take("|")) items.push(this.#both(depth, isReversed));
    return compound("choice", items);
  }

  /** Read from the left, `A - B & C - D` is `(A & C) - (B | D)`, which stays flat however long the chain is. */
  #both(depth: number, isReversed: boolean): Expression {
    const first = this.#at;
    const kept = [this.#sequence(depth, isReversed)];
    const removed: Expression[] = [];
    for (let sign = this.#take("&", "-"); sign; sign = this.#take("&", "-")) {
      if (this.#at === first + 1 || this.#isSequenceOver)
        this.#fail(sign.line, `"${sign.text}" needs an expression on each side; quote it if it is a label`);
      (sign.kind === "&" ? kept : removed).push(this.#sequence(depth, isReversed));
    }
    const left = compound("intersection", kept);
    return removed.length === 0 ? left : { kind: "difference", items: [left, compound("choice", removed)] };
  }

  #sequence(depth: number, isReversed: boolean): Expression {
    const items: Expression[] = [];
    while (!this.#isSequenceOver) {
      items.push(this.#repeat(depth, isReversed));
      const slash = this.#take("/");
      if (slash && this.#isSequenceOver) this.#fail(slash.line, '"/" needs a symbol after it');
    }
    if (isReversed) items.reverse();
    return compound("sequence", items);
  }

  #repeat(depth: number, isReversed: boolean): Expression {
    let reversed = isReversed;
    while (this.#take("^")) reversed = !reversed;
    const around = this.#deepest;
    this.#deepest = depth;
    let item = this.#starred(this.#atom(depth, reversed));
    for (let token = this.#take("bounds"); token; token = this.#take("bounds")) {
      this.#checkDepth(this.#deepest + 1, token.line);
      const bounds = boundsOf(token, this.#fail);
      item = this.#starred({ kind: "repeat", operator: bounds.least === 0 ? "*" : "+", item, bounds });
    }
    this.#deepest = Math.max(around, this.#deepest);
    return item;
  }

  /** A run of `*`, `+` and `?` is one of them. */
  #starred(item: Expression): Expression {
    let operator: "*" | "+" | "?" | undefined;
    for (;;) {
      const next = (["*", "+", "?"] as const).find((kind) => this.#take(kind));
      if (!next) return operator ? { kind: "repeat", operator, item } : item;
      operator = operator === undefined || operator === next ? next : "*";
    }
  }

  #atom(depth: number, isReversed: boolean): Expression {
    const token = this.#operand();
    const { kind, text, line } = token;
    if (kind === "name" && EMPTY_WORDS.has(text)) return EMPTY_WORD;
    if (kind !== "(") return isReversed ? reverse(this.#leaf(token)) : this.#leaf(token);
    this.#checkDepth(depth + 1, line);
    const group = this.#choice(depth + 1, isReversed);
    if (!this.#take(")")) this.#fail(line, '"(" is never closed; quote it if it is a label');
    return group;
  }

  #leaf(token: Token): Expression {
    const { kind, text, line } = token;
    if (kind === ".") return selecting({ kind: "except", terminals: [] });
    if (kind === "!") return this.#negatedSet(token);
    if (kind === "edges") return selecting({ kind: "head", label: text });
    if (kind !== "test") return this.#symbol(token);
    const [, not, set] = /^\[\s*(!?)\s*([^\s!=]+)\s*\]$/.exec(text) ?? [];
    if (!set) this.#fail(line, `"${text}" is no vertex test, such as "[Set]" or "[!Set]"; an optional part is "(x)?"`);
    return selecting({ kind: "test", set, isNegated: not === "!" });
  }

  #symbol(token: Token): GrammarSymbol {
    const { kind, text: name, line } = token;
    if (kind === "arrow") return this.#fail(line, `a second "${name}": put each rule on a line of its own`);
    if (kind !== "name" && kind !== "quoted")
      return this.#fail(line, `expected a symbol before "${name}"; quote it if it is a label`);
    const { heads, isExtended } = this.vocabulary;
    const symbol: GrammarSymbol =
      kind === "name" && heads.has(name)
        ? { kind: "nonterminal", name }
        : { kind: "terminal", name, reversed: false, isExtended: isExtended || undefined };
    return this.#take("=") ? atIndex(symbol, this.#indexIn(this.#tokens[this.#at++], token)) : symbol;
  }

  #indexIn(token: Token | undefined, { text, line }: Token): string {
    if (text.length < 3 || (token?.kind !== "name" && token?.kind !== "quoted"))
      this.#fail(line, `"${text}=" is no label with an index; write one such as "load_i=5"`);
    return token.text;
  }

  /** As in SPARQL, the plain members limit the edges walked forwards, and the `^` ones those walked backwards. */
  #negatedSet({ line }: Token): Expression {
    const members: [forwards: Terminal[], backwards: Terminal[]] = [[], []];
    const isGroup = this.#take("(");
    if (!isGroup || !this.#take(")")) {
      do {
        const side = members[this.#take("^") ? 1 : 0];
        const token = this.#operand();
        const isLabel = token.kind === "quoted" || (token.kind === "name" && !EMPTY_WORDS.has(token.text));
        const member = isLabel ? this.#symbol(token) : undefined;
        if (member?.kind !== "terminal")
          this.#fail(
            token.line,
            `"!" takes labels, and "${token.text}" is none; quote it if it is, or take pairs away by "X - Y"`,
          );
        side.push(member);
      } while (isGroup && this.#take("|"));
      if (isGroup && !this.#take(")")) this.#fail(line, '"!(" takes labels parted by "|", and then ")"');
    }
    const sides = members.flatMap((terminals, side) =>
      terminals.length > 0 ? [selecting({ kind: "except", terminals }, side === 1)] : [],
    );
    return sides.length > 0 ? compound("choice", sides) : selecting({ kind: "except", terminals: [] });
  }
}
