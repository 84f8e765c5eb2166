// What every reader is given.

import { type Grammar, isIndexed } from "../../grammar/grammar.js";
import { labelsIn, terminalsOf } from "../../grammar/selectors.js";
import type { DeclaredVertices } from "../../graph/declared.js";
import { splitIndex, stemAndIndex } from "../../graph/indices.js";
import { localName } from "../../graph/iris.js";
import { getOrInsert } from "../../support/collections.js";
import type { GraphOptions } from "../options.js";
import type { Asked } from "./table/columns.js";

export interface Reading extends Omit<GraphOptions, "grammar" | "columns"> {
  readonly asked: Asked;
  /** Whether a terminal of the grammar could match a label. Asked only to settle a doubt. */
  readonly isTerminal: (label: string | undefined) => boolean;
  /** Whether there is a grammar, and none of its terminals could match a label. */
  readonly isUnwalked: (label: string) => boolean;
  /** Takes the vertices that the input lists apart from its edges. */
  readonly declared: DeclaredVertices;
  /** Whether they could matter, and so are worth reading a file for. */
  readonly needsDeclared: () => boolean;
  readonly isInFolder?: boolean;
}

/** A name without its namespace or its direction. */
const keyOf = (name: string): string => localName(name.normalize().replace(/_r$/, ""));

interface Keys {
  readonly plain: Set<string>;
  readonly stems: Set<string>;
}

function keysOf({ rules }: Grammar): Keys {
  const keys: Keys = { plain: new Set(), stems: new Set() };
  for (const { name, isExtended } of terminalsOf(rules).flatMap(labelsIn)) {
    if (isIndexed(name)) keys.stems.add(keyOf(name.slice(0, -2)));
    else keys.plain.add(keyOf(name));
    if (isExtended && name === "a") keys.plain.add("type");
  }
  return keys;
}

const keysByGrammar = new WeakMap<Grammar, Keys>();

export function mayMatch(grammar: Grammar, label: string): boolean {
  const keys = getOrInsert(keysByGrammar, grammar, () => keysOf(grammar));
  const written = splitIndex(label).label;
  const stem = stemAndIndex(written)?.stem ?? written;
  return keys.plain.has(keyOf(written)) || keys.stems.has(keyOf(stem));
}

/** The label that a file's name gives: `parent` for `family/parent.csv.gz`. */
export const labelOfFile = (file: string): string =>
  file
    .slice(1 + Math.max(file.lastIndexOf("/"), file.lastIndexOf("\\")))
    .replace(/\.gz$/i, "")
    .replace(/(?<=.)\.[^.]*$/, "");

/** The label of edges that have none, if the user has named their ends and no label, as in `from=caller,to=callee`. */
export function spareLabel({ asked: { names }, file }: Reading): string | undefined {
  const isPairs = names.from !== undefined && names.to !== undefined && names.label === undefined;
  return isPairs && file !== undefined ? labelOfFile(file) : undefined;
}

/** In lower case, and before any `.gz`: `csv` for `parent.CSV.gz`. Empty if there is none. */
export const extensionOf = (file = ""): string => /\.(\w+)(?:\.gz)?$/.exec(file.toLowerCase())?.[1] ?? "";

/** The fewest fields that a table's row of one edge has. */
export const fieldsNeeded = ({ asked, label }: Reading): number => asked.order?.needed ?? (label === undefined ? 3 : 2);
