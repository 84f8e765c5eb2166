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
    /^(?:gml|net)$/,
    /^(?:graph\s*\[\s|\*(?:vertices|network)\b)/i,
    "GML and Pajek are not read; export the edges as GraphML, CSV or JSON",
  ],
];

const DOT_NAME = String.raw`(?:-?[\w.\u0080-\uffff]+|"(?:[^"\\]|\\[\s\S])*")`;
const DOT_VERTEX = `${DOT_NAME}(?::${DOT_NAME}){0,2}`;
/** A graph's first line, or an edge with an attribute. `a -> b` alone is a table's row, whose label is the arrow. */
const DOT_SIGN = String.raw`^(?:(?:strict\s+)?(?:di)?graph\b\s*(?:${DOT_NAME}\s*)?\{|${DOT_VERTEX}(?:\s*-[->]\s*${DOT_VERTEX})+\s*\[\s*"?\w+"?\s*=)`;
/** Enough in a file whose extension is DOT's. */
const DOT_HINT = /->|\s--\s|[{=]|^\w+--|^\/\*/;
const GRAPHML_ROOT = /^<(?:[\w.-]+:)?graphml[\s>/]/;

const REMARK = /\s+|#[^\r\n]*/y;
const DOT_REMARK = /\s+|(?:#|\/\/)[^\r\n]*|\/\*.*?\*\//sy;
const XML_PROLOGUE = /\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>/sy;

/** The start of a text, after all that a sticky pattern passes. */
function openingOf(text: string, passed: RegExp): string {
  let start = 0;
  while (passed.test(text)) start = passed.lastIndex;
  return text.slice(start, start + OPENING_LENGTH);
}

function isDot(text: string, extension: string): boolean {
  const opening = openingOf(text, DOT_REMARK);
  if ((extension === "dot" || extension === "gv") && DOT_HINT.test(opening)) return true;
  return /[[{]/.test(opening) && new RegExp(DOT_SIGN, "i").test(opening);
}

export function formatOf(text: string, file = ""): GraphFormat {
  const opening = openingOf(text, REMARK);
  const extension = extensionOf(file);
  if (extension === "tsv" && TABBED_ROW.test(opening)) return "table";
  if (opening.startsWith("<") && GRAPHML_ROOT.test(openingOf(text, XML_PROLOGUE))) return "graphml";
  const shown = SIGN_START.test(opening) ? SIGNS.find(([, sign]) => sign.test(opening))?.[0] : undefined;
  if (shown) return shown === "rdfxml" && extension === "graphml" ? "graphml" : shown;
  if (isDot(text, extension)) return "dot";
  const unread = UNREAD.find(([extensions, sign]) => extensions.test(extension) && sign.test(opening));
  if (unread) throw new CfpqError("bad-graph", unread[2], { file });
  if (["ttl", "trig", "nt", "nq", "n3"].includes(extension)) return "turtle";
  if (extension === "mtx" && opening !== "") return "mtx";
  return ["json", "jsonl", "ndjson"].includes(extension) && /^[[{/`]/.test(opening) ? "json" : "table";
}
