// The last step of loading: collected edges are sorted by label into a `Graph`.

import { isIndexed } from "../grammar/grammar.js";
import { getOrInsert, groupBy } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import type { IndexedEdges } from "./edges.js";
import { type EdgeRange, type Family, Graph, type GraphParts, NO_INDEX } from "./graph.js";
import { stemAndIndex } from "./indices.js";
import { MAX_EDGES, MAX_LABELS } from "./limits.js";
import type { Names } from "./names.js";

/** What readers add named edges to. */
export interface EdgeSink {
  readonly edgeCount: number;
  add(from: string, label: string, to: string, index?: string): void;
  hasVertex(name: string): boolean;
  build(guessedFromGrammar?: boolean): Graph;
}

/** Edges in input order. Each has a *spelling*: twice its label's id, plus one if it came with a separate index. */
export interface Collected extends Pick<GraphParts, "vertices" | "indices" | "prefixes" | "guessedFromGrammar"> {
  readonly labels: Names;
  /** The number of edges of each spelling. */
  readonly counts: Uint32Array;
  /** A counting sort by spelling, into the positions from `starts`. An edge with no index gets `implied[spelling]`. */
  sort(starts: Uint32Array, implied: Uint32Array | undefined): IndexedEdges;
}

interface Spelling {
  readonly number: number;
  readonly label: string;
  /** An indexed label without its index: `load` for `load_5`. */
  readonly stem: string | undefined;
  /** Spellings with the same group are neighbours. Both spellings of a label have the same one. */
  readonly group: string;
}

/** Readers call this at intervals, to fail early. `assemble` calls it with the final numbers. */
export function checkSize(edgeCount: number, labelCount: number): void {
  const exceeds = (limit: string): CfpqError => new CfpqError("limit", `the graph exceeds the limit of ${limit}`);
  if (edgeCount > MAX_EDGES) throw exceeds(`${MAX_EDGES} edges; query it in parts`);
  if (labelCount > MAX_LABELS)
    throw exceeds(`${MAX_LABELS} labels; check the columns option, or give indices a column of their own`);
}

/** Also notes in `implied` the index that each label holds in itself. */
function spellingsOf({ labels, indices, counts }: Collected, implied: Uint32Array): Spelling[] {
  const spellings: Spelling[] = [];
  for (let number = 0; number < counts.length; number++) {
    if (counts[number] === 0) continue;
    const label = labels.nameOf(number >> 1);
    const held = number & 1 ? undefined : stemAndIndex(label);
    if (held) implied[number] = indices.add(held.index);
    const stem = number & 1 ? (isIndexed(label) ? label.slice(0, -2) : label) : held?.stem;
    const previous = spellings.at(-1);
    spellings.push({ number, label, stem, group: previous?.label === label ? previous.group : (stem ?? label) });
  }
  return spellings;
}

/**
 * Orders a stem's spellings so that both `load` and `load_i` match one contiguous range: `load`, `load 5`, the rest.
 */
const rankOf = ({ label, stem, group }: Spelling): number => (stem === undefined ? 0 : label === group ? 1 : 2);

/** Appends a range to ascending runs, as part of the last one if they touch. */
function extend(runs: EdgeRange[], { start, end }: EdgeRange): void {
  const last = runs.at(-1);
  if (last?.end === start) runs[runs.length - 1] = { start: last.start, end };
  else runs.push({ start, end });
}

const familyOf = (runs: readonly EdgeRange[]): Family =>
  runs.length === 1 ? runs[0] : { start: runs[0].start, end: runs[runs.length - 1].end, runs };

export function assemble(collected: Collected): Graph {
  const { vertices, indices, counts, prefixes, guessedFromGrammar } = collected;
  checkSize(
    counts.reduce((sum, count) => sum + count, 0),
    collected.labels.count,
  );
  const implied = new Uint32Array(counts.length).fill(NO_INDEX);
  const starts = new Uint32Array(counts.length);
  const labels = new Map<string, EdgeRange>();
  const runsByStem = new Map<string, EdgeRange[]>();
  let end = 0;
  for (const spellings of groupBy(spellingsOf(collected, implied), ({ group }) => group).values()) {
    spellings.sort((a, b) => rankOf(a) - rankOf(b));
    for (const { number, label, stem } of spellings) {
      const start = labels.get(label)?.start ?? end;
      starts[number] = end;
      end += counts[number];
      labels.set(label, { start, end });
      if (stem === undefined) continue;
      const runs = getOrInsert(runsByStem, stem, () => []);
      extend(runs, { start: starts[number], end });
    }
  }
  const families = new Map<string, Family>();
  for (const [stem, runs] of runsByStem) families.set(stem, familyOf(runs));
  const edges = collected.sort(starts, families.size > 0 ? implied : undefined);
  return new Graph({ vertices, indices, edges, labels, families, prefixes, guessedFromGrammar });
}
