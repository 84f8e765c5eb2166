// Which format a graph's first lines show. The file's extension only settles a doubt.

import { CfpqError } from "../../support/errors.js";
import type { GraphFormat } from "../options.js";
import { extensionOf } from "./reading.js";

/** This much of the first statement is looked at. */
const OPENING_LENGTH = 4096;
/** Any sign starts with one of these, which spares an edge list the patterns' compiling. */
const SIGN_START = /^[%{[<@_PB]/i;
const SIGNS: readonly (readonly [GraphFormat, RegExp])[] = [
  ["mtx", /^%%?MatrixMarket/i],
  ["json", /^(?:\{\s*(?:"[^"\n]*"\s*:|\}\s*$)|\[\s*(?:\{\s*["}]|\[\s*["\d-]|\]\s*$|"[^\n]*",|-?\d+\s*,[^\]\n]*,))/],
  ["rdfxml", /^<(?:\?xml|!--|!DOCTYPE|[\w:.-]+\s+[\w:.-]+\s*=\s*["'])/],
  ["turtle", /^(?:@prefix\s+\S*:|@base\s*<|PREFIX\s+\S*:\s*<|BASE\s*<[^\s>]*>\s*?[\r\n])/i],
  // A subject and a predicate, and then a long literal or a line that ends in Turtle's punctuation.
  [
    "turtle",
    /^(?:<[^\s>]*>|_:\S+|\[\s*\])\s*(?:<[^\s>]*>|a\s)\s*(?:"""|'''|"[^\r\n]{2000}|[^\r\n]*[.;,[][ \t]*(?:#[^\r\n>]*)?(?:[\r\n]|$))/,
  ],
];
/** Its names may look like anything, as `[1, 2, 3]` does. Only N-Triples has tabs too, and it has a dot at the end. */
const TABBED_ROW = /^[^\t\r\n]*\t[^\r\n]*(?<![\s>"]\.)(?:[\r\n]|$)/;
/** Formats that are not read, by their extensions and their openings. */
const UNREAD: readonly (readonly [extension: RegExp, opening: RegExp, message: string])[] = [
  [
    /^(?:owl|ofn|omn|obo)$/,
    /^(?:(?:Prefix|Ontology)(?:\(|: )|format-version:)/,
    "this syntax of OWL is not read; save the ontology as RDF/XML or Turtle",
  ],
  [
    /^(?:dot|gv|gml|net)$/,
    /^(?:(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"\n]*"))?\s*(?:\{|\[\s)|\*(?:vertices|network)\b)/i,
    "DOT, GML and Pajek are not read; export the edges as CSV or JSON",
  ],
];

export function formatOf(text: string, file = ""): GraphFormat {
  const remark = /\s+|#[^\r\n]*/y;
  let start = 0;
  while (remark.test(text)) start = remark.lastIndex;
  const opening = text.slice(start, start + OPENING_LENGTH);
  const extension = extensionOf(file);
  if (extension === "tsv" && TABBED_ROW.test(opening)) return "table";
  const shown = SIGN_START.test(opening) ? SIGNS.find(([, sign]) => sign.test(opening))?.[0] : undefined;
  if (shown) return shown;
  const unread = UNREAD.find(([extensions, sign]) => extensions.test(extension) && sign.test(opening));
  if (unread) throw new CfpqError("bad-graph", unread[2], { file });
  if (["ttl", "trig", "nt", "nq", "n3"].includes(extension)) return "turtle";
  if (extension === "mtx" && opening !== "") return "mtx";
  return ["json", "jsonl", "ndjson"].includes(extension) && /^[[{/`]/.test(opening) ? "json" : "table";
}
