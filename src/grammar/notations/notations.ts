// The notations that are read, and how a text shows which it is in. Each sign is something that the plain syntax refuses,
// or that no plain grammar has a use for, so a plain grammar is never taken for another.
import { type Draft, splitRules, type Text } from "../split-rules.js";
import { hasArrow, hasPhraseAsHead } from "../tokens.js";
import { isCfpqData, readCfpqData } from "./cfpq-data.js";
import { isExtended, readExtended } from "./extended.js";
import { isNltk, readNltk } from "./nltk.js";
import { hasBoxes, readBoxes } from "./rsm.js";
import { isSvf, readSvf } from "./svf.js";

/** @internal */
export const GRAMMAR_FORMATS = ["plain", "extended", "bnf", "svf", "cfpq-data", "rsm", "nltk"] as const;

export type GrammarFormat = "plain" | "extended" | "bnf" | "svf" | "cfpq-data" | "rsm" | "nltk";

const readPlain = (text: Text): Draft => splitRules(text, text.lines.some(hasArrow) ? "plain" : "arrowless");

/** @internal */
export const READERS: Readonly<Record<GrammarFormat, (text: Text) => Draft>> = {
  plain: readPlain,
  extended: readExtended,
  bnf: (text) => splitRules(text, "bnf"),
  svf: readSvf,
  "cfpq-data": readCfpqData,
  // Without boxes, FLPQ_Data's machines are rules in a subset of the plain syntax.
  rsm: (text) => (hasBoxes(text.lines) ? readBoxes(text) : readPlain(text)),
  nltk: readNltk,
};

/** @internal */
export function notationOf(lines: readonly string[], file = ""): GrammarFormat {
  if (/\.r[eq](\.gz)?$/i.test(file) || isExtended(lines)) return "extended";
  if (hasBoxes(lines)) return "rsm";
  if (isSvf(lines)) return "svf";
  if (isNltk(lines)) return "nltk";
  if (lines.some(hasPhraseAsHead)) return "bnf";
  return isCfpqData(lines) ? "cfpq-data" : "plain";
}
