// From the rules of a text to those that algorithms take, which have no bounds, no fixed indices and every reverse.
import { components } from "../support/components.js";
import { CfpqError } from "../support/errors.js";
import { withoutBounds } from "./bounded.js";
import { familyOf, isIndexedHead, withFixedIndices } from "./fixed-index.js";
import { allParts, type Expression, Grammar, type Rule, type Source, symbolsOf, withReverses } from "./grammar.js";
import { selecting } from "./selectors.js";
import { MAX_TOKENS, tooLarge } from "./split-rules.js";
import { usesOf, writtenHead } from "./uses.js";

/** `X - Y` shrinks as Y grows, so a least fixpoint exists only if Y is complete before the rule's head is begun. */
function checkDifferences(source: Source, file?: string): void {
  const uses = usesOf(source);
  const strata = components(uses.keys(), (head) => uses.get(head) ?? []);
  const stratumOf = new Map(strata.flatMap((heads, stratum) => heads.map((head) => [head, stratum])));
  const fixesIndex = source.rules.some(({ head }) => familyOf(head) !== head);
  for (const { head, body, line } of source.rules)
    for (const part of allParts(body))
      for (const symbol of part.kind === "difference" ? symbolsOf(part.items[1]) : []) {
        if (symbol.kind === "terminal") continue;
        const [own, used] = [head, symbol.name].map((name) => writtenHead(name, source));
        const through = own === used ? "" : `, through "${used}"`;
        const fault =
          stratumOf.get(own) === stratumOf.get(used)
            ? `what follows "-" depends on the rule's head "${own}"${through}; take away only pairs that are defined without it`
            : fixesIndex &&
              isIndexedHead(symbol) &&
              `"${used}" cannot follow "-" where a head fixes an index; choose its index, as in "${used}=1"`;
        if (fault) throw new CfpqError("bad-grammar", fault, { file, line });
      }
}

/** `H -> the edges labelled H`. A family whose heads all fix an index is a terminal with more pairs, so it has one too. */
function edgeRules(source: Source): Rule[] {
  const written = new Set(source.rules.map(({ head }) => head));
  const lines = new Map(source.rules.toReversed().map(({ head, line }) => [writtenHead(head, source), line]));
  return [...lines].reverse().flatMap(([head, line]): Rule[] => {
    if (!written.has(head)) return [{ head, body: { kind: "terminal", name: head, reversed: false }, line }];
    return source.headEdges && !source.isBare ? [{ head, body: selecting({ kind: "head", label: head }), line }] : [];
  });
}

/** @throws {CfpqError} `bad-grammar` or `limit`. */
export function expand(source: Source, start: string, file?: string): Grammar {
  const { isExtended, headEdges } = source;
  let rules = isExtended || headEdges ? [...source.rules, ...edgeRules(source)] : source.rules;
  if (isExtended) {
    checkDifferences(source, file);
    let size = 0;
    const spend = (part: Expression): void => {
      size += allParts(part).length;
      if (size > MAX_TOKENS)
        tooLarge(`${MAX_TOKENS} symbols, once repetitions and fixed indices are written out`, file);
    };
    rules = withoutBounds(withFixedIndices(rules, spend), spend);
  }
  return new Grammar(withReverses(rules), start, file, source);
}

/** The grammar in which an edge whose label heads a rule is a pair of that nonterminal. */
export function withHeadEdges(grammar: Grammar): Grammar {
  const { rules, start, file, source } = grammar;
  if (source) return source.headEdges ? grammar : expand({ ...source, headEdges: true }, start, file);
  const derived = { isExtended: false, isBare: false, isStartGuessed: false, syntax: new Map(), doubts: [] };
  return expand({ ...derived, rules: rules.filter(({ head }) => !head.startsWith("^")), headEdges: true }, start, file);
}
