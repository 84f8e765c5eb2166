// The right side of a rule:
//   choice   = sequence ("|" sequence)*
//   sequence = repeat*
//   repeat   = "^"* (symbol | "(" choice ")") ("*" | "+" | "?")*
// What lies under a "^" is built mirrored from the start, so that nested ones cost no more than one.
import { EMPTY_WORD, type Expression, mirrorName, type Rule } from "./grammar.js";
import { EMPTY_WORDS, type Fail, type Token } from "./tokens.js";

/** Keeps every walk over an expression well inside the call stack. */
const MAX_NESTING = 200;

export class BodyParser {
  readonly #tokens: readonly Token[];
  readonly #heads: ReadonlySet<string>;
  readonly #fail: Fail;
  #at = 0;

  constructor(tokens: readonly Token[], heads: ReadonlySet<string>, fail: Fail) {
    this.#tokens = tokens;
    this.#heads = heads;
    this.#fail = fail;
  }

  /** One rule for each alternative. */
  rules(head: Token): Rule[] {
    const rules: Rule[] = [];
    // Alternatives may be listed under a bare head, each behind a bar. The first bar then adds no empty word.
    if (this.#tokens[0]?.line > head.line) this.#take("|");
    do {
      const { line } = this.#tokens[this.#at] ?? this.#tokens[this.#at - 1] ?? head;
      rules.push({ head: head.text, body: this.#sequence(0, false), line });
    } while (this.#take("|"));
    const stray = this.#tokens[this.#at];
    if (stray) this.#fail(stray.line, '")" closes no "("; quote it if it is a label');
    return rules;
  }

  #take(kind: Token["kind"]): boolean {
    if (this.#tokens[this.#at]?.kind !== kind) return false;
    this.#at++;
    return true;
  }

  #choice(depth: number, isMirrored: boolean): Expression {
    const items = [this.#sequence(depth, isMirrored)];
    while (this.#take("|")) items.push(this.#sequence(depth, isMirrored));
    return items.length === 1 ? items[0] : { kind: "choice", items };
  }

  #sequence(depth: number, isMirrored: boolean): Expression {
    const items: Expression[] = [];
    while (this.#at < this.#tokens.length && !["|", ")"].includes(this.#tokens[this.#at].kind))
      items.push(this.#repeat(depth, isMirrored));
    if (isMirrored) items.reverse();
    return items.length === 1 ? items[0] : { kind: "sequence", items };
  }

  #repeat(depth: number, isMirrored: boolean): Expression {
    let reversed = isMirrored;
    while (this.#take("^")) reversed = !reversed;
    const item = this.#atom(depth, reversed);
    let operator: "*" | "+" | "?" | undefined;
    for (;;) {
      const next = (["*", "+", "?"] as const).find((kind) => this.#take(kind));
      if (!next) return operator ? { kind: "repeat", operator, item } : item;
      operator = operator === undefined || operator === next ? next : "*";
    }
  }

  #atom(depth: number, isMirrored: boolean): Expression {
    const token = this.#tokens[this.#at++];
    if (!token) return this.#fail(this.#tokens[this.#at - 2].line, '"^" needs a symbol after it');
    const { kind, text, line } = token;
    if (kind === "quoted") return { kind: "terminal", name: text, reversed: isMirrored };
    if (kind === "name") {
      if (EMPTY_WORDS.has(text)) return EMPTY_WORD;
      return this.#heads.has(text)
        ? { kind: "nonterminal", name: isMirrored ? mirrorName(text) : text }
        : { kind: "terminal", name: text, reversed: isMirrored };
    }
    if (kind === "arrow") return this.#fail(line, `a second "${text}": put each rule on a line of its own`);
    if (kind !== "(") return this.#fail(line, `expected a symbol before "${text}"; quote it if it is a label`);
    if (depth === MAX_NESTING)
      this.#fail(line, `groups nest more than ${MAX_NESTING} deep; give the inner ones rules of their own`);
    const group = this.#choice(depth + 1, isMirrored);
    if (!this.#take(")")) this.#fail(line, '"(" is never closed; quote it if it is a label');
    return group;
  }
}
