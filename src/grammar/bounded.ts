// Bounded repetition as plain rules, by repeated squaring. With P(k) a nonterminal for x{k}, where P(2k) = P(k) P(k):
//   x{n}      is the product of P(k) for each bit k of n
//   x{0,n}    is  x? (x x){0,(n-1)/2}  for an odd n, and  (x x{0,n-1})?  for an even one
//   x{m,n}    is  x{m} x{0,n-m}
// So the rules grow with the logarithm of the bound, and each count of repetitions has exactly one derivation.
import {
  type Bounds,
  choosesIndex,
  compound,
  EMPTY_WORD,
  type Expression,
  isIndexed,
  isSymbol,
  mapParts,
  mentionsIndex,
  type Nonterminal,
  type Rule,
} from "./grammar.js";
import { printBounds, printExpression } from "./print.js";
import type { Fail, Token } from "./tokens.js";

const MAX_BOUND = 10 ** 9;
/** Up to this many copies are written out. Multiplying by sparse edges that often beats squaring their fuller powers. */
const WRITTEN_OUT = 8;
/** A helper is named after what it repeats, unless that is longer than this. */
const LONGEST_NAME = 60;

export function boundsOf({ text, line }: Token, fail: Fail): Bounds {
  const [, low, comma, high] = /^\{\s*(\d*)\s*(,?)\s*(\d*)\s*\}$/.exec(text) ?? [];
  if (!(low || high) || (low && high && !comma))
    fail(line, `"${text}" is no repetition, such as "x{3}", "x{2,5}" or "x{2,}"; any number of times is "(x)*"`);
  const [least, last] = [Number(low), Number(high || low)];
  if (last < least) fail(line, `"${text}" has its bounds the wrong way round; write "{${high},${low}}"`);
  if (last > MAX_BOUND) fail(line, `"${text}" exceeds the limit of ${MAX_BOUND} repetitions; "*" has no limit`);
  return { least, most: comma && !high ? Infinity : last };
}

const optional = (item: Expression): Expression => ({ kind: "repeat", operator: "?", item });

function spelledOut({ least, most }: Bounds, power: (count: number) => Expression): Expression {
  const exactly = (count: number, unit: number): Expression[] =>
    count === 0 ? [] : [...(count % 2 === 1 ? [power(unit)] : []), ...exactly(Math.floor(count / 2), 2 * unit)];
  function upTo(count: number, unit: number): Expression[] {
    if (count === 0) return [];
    if (count === Infinity) return [{ kind: "repeat", operator: "*", item: power(1) }];
    if (count % 2 === 1 && count * unit > WRITTEN_OUT)
      return [optional(power(unit)), ...upTo((count - 1) / 2, 2 * unit)];
    return [optional(compound("sequence", [power(unit), ...upTo(count - 1, unit)]))];
  }
  const required = least <= WRITTEN_OUT ? Array.from({ length: least }, () => power(1)) : exactly(least, 1);
  return most === 0 ? EMPTY_WORD : compound("sequence", [...required, ...upTo(most - least, 1)]);
}

/** The rules without bounds, followed by those of their helpers. `spend` is told of each part that is added. */
export function withoutBounds(rules: readonly Rule[], spend: (part: Expression) => void): Rule[] {
  const heads = new Set(rules.map(({ head }) => head));
  const helpers = new Map<string, Rule>();
  const stems = new Map<string, string>();

  function helpersFor(item: Expression, bounds: Bounds, isShared: boolean, line: number): Nonterminal {
    const spelling = printExpression(item, heads);
    const shown = spelling.length > LONGEST_NAME ? `…${stems.size}` : spelling;
    if (!stems.has(spelling)) stems.set(spelling, isSymbol(item) && /^[^^…]/.test(shown) ? shown : `(${shown})`);
    // Alone in a choice, an indexed symbol chooses its own index, where a sequence would make all copies share one.
    const once: Expression = !isShared && choosesIndex(item) ? { kind: "choice", items: [item] } : item;
    function helper(own: Bounds, define: () => Expression): Nonterminal {
      const head = `${stems.get(spelling)}${printBounds(own)}${isShared ? "_i" : ""}`;
      if (!helpers.has(head)) {
        const rule = { head, body: define(), line };
        spend(rule.body);
        helpers.set(head, rule);
      }
      return { kind: "nonterminal", name: head };
    }
    const power = (count: number): Expression =>
      count === 1
        ? once
        : helper({ least: count, most: count }, () => compound("sequence", [power(count / 2), power(count / 2)]));
    const isPower =
      bounds.least === bounds.most && bounds.least > WRITTEN_OUT && Number.isInteger(Math.log2(bounds.least));
    return isPower ? (power(bounds.least) as Nonterminal) : helper(bounds, () => spelledOut(bounds, power));
  }

  /** `isBound` says that an index has been chosen around the part, which its helpers must then take. */
  function rewrite(part: Expression, isBound: boolean, line: number): Expression {
    const isBoundInside = isBound || choosesIndex(part);
    const plain = mapParts(part, (inner) => rewrite(inner, isBoundInside, line));
    if (plain.kind !== "repeat" || !plain.bounds) return plain;
    return helpersFor(plain.item, plain.bounds, isBound && mentionsIndex(plain.item), line);
  }

  const rewritten = rules.map((rule) => ({ ...rule, body: rewrite(rule.body, isIndexed(rule.head), rule.line) }));
  return [...rewritten, ...helpers.values()];
}
