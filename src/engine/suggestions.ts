// What the writer of a terminal that matches no edge probably meant.
import type { Problem } from "../algorithms/algorithm.js";
import { isIndexed } from "../grammar/grammar.js";
import { EMPTY_WORDS } from "../grammar/tokens.js";
import { bracketed, localName, localNamesOf } from "../graph/iris.js";
import { nearest } from "../support/nearest.js";

const EXTENDED = 'after a first line "%extended"';

type Signs = readonly (readonly [RegExp, string])[];

/** What the extended syntax takes as operators, and the plain one as part of a name. */
const EXTENDED_SYNTAX: Signs = [
  [/^\[[\d.]+\]$/, 'NLTK\'s probabilities are passed over if the grammarFormat option is "nltk"'],
  [/^\[[^\]]+\]$/, `an optional part is written "(x)?", and a vertex test is read ${EXTENDED}`],
  [/\{\d*,?\d+,?\}$/, `a repetition is written "(x)*" or "(x)+", and one with bounds is read ${EXTENDED}`],
  [/^[^<]*\/(?!\/)(?<!\/\/)|^<.*>\//, `the symbols of a sequence are parted by spaces alone, or by "/" ${EXTENDED}`],
  [/^\.$/, `the symbols of a sequence are parted by spaces alone, and "." is any edge only ${EXTENDED}`],
  [/^!|^[&-]$|._i=./, `it is an operator only ${EXTENDED}`],
];

/** What other notations write, which is part of a name here. */
const FOREIGN_SYNTAX: Signs = [
  [/^$/, 'the empty word is written "epsilon"'],
  [/^\[|\]$/, 'ISO EBNF is not read, and an optional part is written "(x)?"'],
  [/^\{|\}$/, 'ISO EBNF is not read, and a repetition is written "(x)*" or "(x)+"'],
  [/^=$/, 'EBNF and ABNF are not read, and a rule is written "S -> a b"'],
  [/^\/\//, 'a comment starts with "#"'],
  [/;$/, "a rule ends with its line, and needs no semicolon"],
  [/^[‘“].*[’”]$/, "quotes must be straight ones"],
  [/^(?:VAR|TER):/, "a nonterminal is whatever heads a rule, and needs no mark"],
  [/^-1$|⁻/, 'an edge is walked backwards by "^x"'],
  [/∪/, 'a union is written "x | y"'],
  [/,$|^[.·]|[.·]$/, "the symbols of a sequence are parted by spaces alone"],
];

/** For a name such as `a.S.b`, which is several symbols that the graph or the grammar knows. */
function respaced(name: string, { graph, grammar }: Problem): string | undefined {
  const { labels, families } = graph.parts;
  const isKnown = (part: string): boolean =>
    grammar.rulesOf.has(part) ||
    EMPTY_WORDS.has(part) ||
    labels.has(part) ||
    families.has(part.replace(/_i$/, "")) ||
    localNamesOf(labels).has(localName(part));
  const partsBy = (sign: string): string[] | undefined => {
    const parts = name.split(sign).filter((part) => part !== "");
    return parts.length > 1 && parts.every(isKnown) ? parts : undefined;
  };
  for (const sign of [".", "·", ","]) {
    const parts = partsBy(sign);
    if (parts) return `the symbols of a sequence are parted by spaces, not by "${sign}": write "${parts.join(" ")}"`;
  }
  const sign = grammar.source?.isExtended ? ["&", "-"].find(partsBy) : undefined;
  return sign && `"${sign}" stands between spaces, as in "X ${sign} Y"`;
}

function fromSyntax(name: string, problem: Problem): string | undefined {
  if (EMPTY_WORDS.has(name.toLowerCase()) || /^(ϵ|λ|lambda|empty)$/i.test(name))
    return 'the empty word is written "epsilon"';
  const signs = problem.grammar.source?.isExtended ? FOREIGN_SYNTAX : [...EXTENDED_SYNTAX, ...FOREIGN_SYNTAX];
  // The slashes of an IRI are its own.
  return (
    respaced(name, problem) ??
    (name.includes("://") && !name.includes(">/") ? undefined : signs.find(([sign]) => sign.test(name))?.[1])
  );
}

/** Completes the warning about a terminal, or is undefined if nothing comes to mind. */
export function suggestionFor(name: string, problem: Problem): string | undefined {
  const { graph, grammar } = problem;
  const { labels, families, vertices } = graph.parts;
  const syntax = fromSyntax(name, problem);
  if (syntax) return syntax;
  const forwards = name.replace(/_r(_i)?$/, "$1");
  if (grammar.rulesOf.has(forwards) && forwards !== name) return `a nonterminal is walked backwards by "^${forwards}"`;
  if (isIndexed(name) && labels.has(name.slice(0, -2)))
    return `the edges labelled "${name.slice(0, -2)}" have no index`;
  const [, stem, suffix] = /^(.+)bar(_i|)$/.exec(name) ?? [];
  if ((suffix ? families : labels).has(stem)) return `if the graph leaves out reverse edges, write "^${stem}${suffix}"`;
  if (name === "a" && localNamesOf(labels).has("type") && !grammar.source?.isExtended)
    return `it stands for rdf:type only ${EXTENDED}`;
  const [sameName] = localNamesOf(labels).get(localName(name)) ?? [];
  if (sameName !== undefined) return `the nearest label is ${bracketed(sameName)}`;
  if (vertices.idOf(name) !== undefined) return "a vertex has that name, so check the order of the graph's columns";
  const label = nearest(name, [
    ...Array.from(families.keys(), (stem) => `${stem}_i`),
    ...localNamesOf(labels).keys(),
    ...labels.keys(),
  ]);
  if (label !== undefined) return `the nearest label is "${label}"`;
  const head = isIndexed(name) ? undefined : nearest(name, grammar.rulesOf.keys());
  return head && `the nearest nonterminal is "${head}"`;
}
