// What every reader is given.
import { type Grammar, symbolsOf } from "../grammar/grammar.js";
import { localName } from "../graph/iris.js";
import type { GraphOptions } from "./options.js";
import type { Asked } from "./table/columns.js";

export interface Reading extends Omit<GraphOptions, "grammar" | "columns"> {
  readonly asked: Asked;
  /** The label of every edge that names none. */
  readonly label?: string;
  /** Whether a terminal of the grammar could match a label. Asked only to settle a doubt. */
  readonly isTerminal: (label: string | undefined) => boolean;
}

const stemOf = (label: string): string => localName(label.normalize().replace(/(?:_r)?(?:_i)?(?:[_ ]\d+)?$/, ""));
const stemsByGrammar = new WeakMap<Grammar, Set<string>>();

export function mayMatch(grammar: Grammar, label: string): boolean {
  let stems = stemsByGrammar.get(grammar);
  if (!stems) {
    const terminals = grammar.rules.flatMap(({ body }) => symbolsOf(body)).filter(({ kind }) => kind === "terminal");
    stems = new Set(terminals.map(({ name }) => stemOf(name)));
    stemsByGrammar.set(grammar, stems);
  }
  return stems.has(stemOf(label));
}

/** The label that a file's name gives: `parent` for `family/parent.csv.gz`. */
export const labelOfFile = (file: string): string =>
  file
    .slice(1 + Math.max(file.lastIndexOf("/"), file.lastIndexOf("\\")))
    .replace(/\.gz$/i, "")
    .replace(/(?<=.)\.[^.]*$/, "");
